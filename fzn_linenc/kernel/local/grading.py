"""Grades a clause by how far its nearest literal is from true, so that `b -> sum <= k` has a slope.

Only the size of a violation comes from here. Whether there is one depends on the literals alone.
"""

from collections.abc import Iterable, Sequence

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.local.builder import Builder
from fzn_linenc.kernel.local.functions import Definition
from fzn_linenc.kernel.local.graph import Kind, Output
from fzn_linenc.kernel.local.slacks import clause_row
from fzn_linenc.problem.kinds import Clause, Linear, Lookup, Member, Reified, Terms
from fzn_linenc.problem.problem import span
from fzn_linenc.thresholds import LIMITS

_GUIDE_STEPS = 4000  # thousandths of a condition's cost, at its greatest distance


class Grading:
    def __init__(self, builder: Builder, definitions: Iterable[Definition]) -> None:
        self._builder = builder
        self._reified = {d.result: d for d in definitions if isinstance(d, Reified)}
        self._amounts = {d.result for d in definitions}
        self._distances: dict[int, int] = {}

    def require(self, literals: Sequence[int]) -> None:
        terms, bound = clause_row(literals)
        distances = self._graded(literals, 0)
        kind = Kind.CLAUSE if distances else Kind.AT_MOST
        self._builder.node(kind, terms=terms, constant=-bound, operands=distances)

    def guide(self, costs: Terms) -> int:
        """For a cost that only counts graded conditions, such as bins in use: a slope on its plateaus.

        It is concave in each distance, so it favours emptying one bin to lightening two. Else it is 0.
        """
        builder, parts = self._builder, {}
        if not costs or not costs.keys() <= self._reified.keys():
            return 0
        distances = [self._distance(-x if cost > 0 else x, 0) for x, cost in costs.items()]
        if not all(1 < builder.domains[distance].hi <= LIMITS.local_fused_values for distance in distances):
            return 0
        for distance, cost in zip(distances, costs.values()):
            far = builder.domains[distance].hi
            table = {d: _GUIDE_STEPS * d * (2 * far - d) // far**2 for d in range(far + 1)}
            part = builder.variable(Domain.span(0, _GUIDE_STEPS))
            builder.define(Lookup(part, distance, table), part)
            parts[part] = abs(cost)
        return builder.sum(parts, 0)

    def _graded(self, literals: Iterable[int], depth: int) -> list[int]:
        return [distance for literal in literals if (distance := self._distance(literal, depth))]

    def _distance(self, literal: int, depth: int) -> int:
        """A variable that is 0 if the literal is true. Or 0, if it would say no more than the literal."""
        reified = self._reified.get(abs(literal))
        if not reified or depth > LIMITS.local_grading_depth:
            return 0
        if literal not in self._distances:
            body, is_wanted = reified.body, literal == reified.literal
            if isinstance(body, Clause):
                of_clause = self._of_disjunction if is_wanted else self._of_conjunction
                self._distances[literal] = of_clause(body.literals, depth + 1)
            elif isinstance(linear := self._as_linear(body) if isinstance(body, Member) else body, Linear):
                self._distances[literal] = self._of_linear(linear if is_wanted else linear.negated())
        return self._distances.get(literal, 0)

    def _as_linear(self, member: Member) -> Linear | None:
        """A bound on a computed amount. The values of a decision variable may be mere labels."""
        x, domain = member.variable, self._builder.domains[member.variable]
        inside = domain & member.values
        if x not in self._amounts or not inside.size or len(member.values.ranges) > 1:
            return None
        if inside.lo == domain.lo:
            return Linear({x: 1}, "<=", inside.hi)
        if inside.hi == domain.hi:
            return Linear({x: -1}, "<=", -inside.lo)
        return Linear({x: 1}, "=", inside.lo) if inside.size == 1 else None

    def _of_linear(self, linear: Linear) -> int:
        least, most = span(self._builder.domains, linear.terms, -linear.bound)
        farthest = most if linear.relation == "<=" else max(most, -least)
        is_identity = linear.relation == "=" and len(linear.terms) == 2  # most often of labels
        if linear.relation == "!=" or farthest <= 1 or is_identity:
            return 0
        kind = Kind.AT_MOST if linear.relation == "<=" else Kind.EQUAL
        result = self._builder.variable(Domain.span(0, farthest))
        return self._builder.node(kind, Output.VALUE, result, terms=linear.terms, constant=-linear.bound)

    def _of_disjunction(self, literals: Sequence[int], depth: int) -> int:
        builder = self._builder
        if not (distances := self._graded(literals, depth)):
            return 0
        terms, bound = clause_row(literals)
        result = builder.variable(Domain.span(0, max([1, *[builder.domains[x].hi for x in distances]])))
        return builder.node(
            Kind.CLAUSE, Output.VALUE, result, terms=terms, constant=-bound, operands=distances
        )

    def _of_conjunction(self, literals: Sequence[int], depth: int) -> int:
        """Of their negations: the sum of those distances."""
        distances = {literal: self._distance(-literal, depth) for literal in literals}
        terms, bound = clause_row([-literal for literal, distance in distances.items() if not distance])
        plain = sum([not distance for distance in distances.values()])
        terms = {**terms, **dict.fromkeys(filter(None, distances.values()), 1)}
        return (
            self._builder.sum(terms, plain - 1 - bound) if len(literals) > 2 or plain < len(literals) else 0
        )
