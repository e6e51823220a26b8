"""Narrows domains until no constraint can narrow them further."""

from collections import deque
from collections.abc import Callable
from typing import Any

from fzn_linenc.domain import FINITE, INFINITY, Domain
from fzn_linenc.problem import arithmetic
from fzn_linenc.problem.kinds import (
    AllDifferent,
    Arithmetic,
    Choice,
    Clause,
    Condition,
    Constraint,
    Cumulative,
    Diagram,
    Element,
    Extremum,
    Inverse,
    Linear,
    Lookup,
    Member,
    Parity,
    Reified,
    Table,
)
from fzn_linenc.problem.lower import solutions_of
from fzn_linenc.problem.problem import Infeasible, Problem
from fzn_linenc.propagation.overload import check_overloads
from fzn_linenc.thresholds import LIMITS

_TRUE, _FALSE = Domain.span(1, 1), Domain.span(0, 0)


def propagate(problem: Problem) -> None:
    constraints = list(problem.constraints)
    if (objective := problem.objective) and objective.ceiling < FINITE:
        constraints.append(Linear(objective.terms, "<=", objective.ceiling - objective.constant))
    constraints = [constraint for constraint in constraints if type(constraint) in _RULES]
    readers: list[list[int]] = [[] for _ in problem.domains]
    sizes = []
    for position, constraint in enumerate(constraints):
        size = 0
        for size, variable in enumerate(constraint.variables(), 1):  # noqa: B007
            readers[variable].append(position)
        sizes.append(size + 1)

    store = Store(problem)
    queue, queued = deque(range(len(constraints))), [True] * len(constraints)
    work = LIMITS.propagation_rounds * sum(sizes) + LIMITS.propagation_spare_work
    while queue and work > 0:
        position = queue.popleft()
        queued[position] = False
        work -= sizes[position]
        constraint = constraints[position]
        _RULES[type(constraint)](store, constraint)
        while store.narrowed:
            for reader in readers[store.narrowed.pop()]:
                if not queued[reader]:
                    queued[reader] = True
                    queue.append(reader)
    check_overloads(problem)


class Store:
    """The domains, with one method for each kind of constraint that can narrow them."""

    def __init__(self, problem: Problem) -> None:
        self.domains = problem.domains
        self.span = problem.span
        self.narrowed: list[int] = []

    def keep(self, variable: int, values: Domain) -> None:
        domain = self.domains[variable]
        narrower = domain & values
        if narrower.size < domain.size:
            if not narrower.size:
                raise Infeasible
            self.domains[variable] = narrower
            self.narrowed.append(variable)

    def bound(self, variable: int, lo: int, hi: int) -> None:
        domain = self.domains[variable]
        if lo > domain.lo or hi < domain.hi:
            if lo > hi:
                raise Infeasible
            self.keep(variable, Domain.estimate(lo, hi))

    def truth(self, literal: int) -> bool | None:
        domain = self.domains[abs(literal)]
        return None if domain.size > 1 else (domain.lo == 1) == (literal > 0)

    def assign(self, literal: int) -> None:
        self.keep(abs(literal), _TRUE if literal > 0 else _FALSE)

    def verdict(self, condition: Condition) -> bool | None:
        """Whether the domains alone settle the condition."""
        if isinstance(condition, Member):
            domain = self.domains[condition.variable]
            common = (domain & condition.values).size
            return None if 0 < common < domain.size else common > 0
        if isinstance(condition, Linear):
            lo, hi = self.span(condition.terms)
            if condition.relation == "<=":
                return None if lo <= condition.bound < hi else hi <= condition.bound
            if lo <= condition.bound <= hi and lo < hi:
                return None
            return (lo == hi == condition.bound) == (condition.relation == "=")
        truths = list(map(self.truth, condition.literals))
        if isinstance(condition, Clause) and True in truths:
            return True
        return None if None in truths else truths.count(True) % 2 == 1

    def clause(self, clause: Clause) -> None:
        candidates = [literal for literal in clause.literals if self.truth(literal) is not False]
        if not candidates:
            raise Infeasible
        if len(candidates) == 1:
            self.assign(candidates[0])

    def parity(self, parity: Parity) -> None:
        truths = list(map(self.truth, parity.literals))
        odd = truths.count(True) % 2
        if truths.count(None) == 1:
            literal = parity.literals[truths.index(None)]
            self.assign(-literal if odd else literal)
        elif None not in truths and not odd:
            raise Infeasible

    def member(self, member: Member) -> None:
        self.keep(member.variable, member.values)

    def reified(self, reified: Reified) -> None:
        truth, body = self.truth(reified.literal), reified.body
        if truth is None:
            if (verdict := self.verdict(body)) is not None:
                self.assign(reified.literal if verdict else -reified.literal)
        else:
            for condition in [body] if truth else self.opposite(body):
                _RULES[type(condition)](self, condition)

    @staticmethod
    def opposite(condition: Condition) -> list[Condition]:
        """Conditions that all hold exactly when this one fails."""
        if isinstance(condition, Linear):
            return [condition.negated()]
        if isinstance(condition, Member):
            return [Member(condition.variable, condition.values.complement())]
        if isinstance(condition, Clause):
            return [Clause([-literal]) for literal in condition.literals]
        return [Parity([-condition.literals[0], *condition.literals[1:]])] if condition.literals else []

    def linear(self, linear: Linear) -> None:
        domains, terms = self.domains, linear.terms
        lo, hi = self.span(terms)
        if linear.relation == "!=":
            free = [variable for variable in terms if domains[variable].size > 1]
            if len(free) == 1:
                rest, _ = self.span({x: a for x, a in terms.items() if x != free[0]})
                self.keep(free[0], solutions_of(terms[free[0]], "!=", linear.bound - rest))
            elif not free and lo == linear.bound:
                raise Infeasible
            return
        rise = linear.bound - lo
        fall = hi - linear.bound if linear.relation == "=" else hi - lo
        if rise < 0 or fall < 0:
            raise Infeasible
        room = min(rise, fall)
        for variable, coefficient in terms.items():
            domain, weight = domains[variable], abs(coefficient)
            if weight * (domain.hi - domain.lo) > room:
                up, down = (rise, fall) if coefficient > 0 else (fall, rise)
                self.bound(variable, domain.hi - down // weight, domain.lo + up // weight)
        if len(terms) == 2 and linear.relation == "=":
            (x, a), (y, b) = terms.items()
            self._map_values(x, a, y, b, linear.bound)
            self._map_values(y, b, x, a, linear.bound)

    def _map_values(self, x: int, a: int, y: int, b: int, total: int) -> None:
        """Carry holes from x to y across `a*x + b*y = total`."""
        source = self.domains[x]
        if abs(a) == abs(b) == 1:
            if source.has_holes and source.bounded:
                self.keep(y, source.affine(-a * b, total * b))
        elif source.size <= LIMITS.most_mapped_values:
            self.keep(y, Domain.of([(total - a * v) // b for v in source if (total - a * v) % b == 0]))

    def extremum(self, extremum: Extremum) -> None:
        domains, result = self.domains, extremum.result
        pick = max if extremum.sign > 0 else min
        items = [domains[item] for item in extremum.items]
        self.bound(result, pick([item.lo for item in items]), pick([item.hi for item in items]))
        if any(item.has_holes for item in items):
            self.keep(result, Domain.union({span for item in items for span in item.ranges}))
        lo, hi = domains[result].lo, domains[result].hi
        for item in extremum.items:
            self.bound(item, *((-INFINITY, hi) if extremum.sign > 0 else (lo, INFINITY)))
        able = [item for item in extremum.items if domains[item].hi >= lo and domains[item].lo <= hi]
        if len(able) == 1:
            self.bound(able[0], lo, hi)

    def element(self, element: Element) -> None:
        domains, items = self.domains, element.items
        result = domains[element.result]
        able = [i for i in domains[element.index] if domains[items[i]].meets(result)]
        self.keep(element.index, Domain.of(able))
        self.keep(element.result, Domain.union({r for i in able for r in domains[items[i]].ranges}))
        if len(able) == 1:
            self.keep(items[able[0]], domains[element.result])

    def lookup(self, lookup: Lookup) -> None:
        index, result, table = self.domains[lookup.index], self.domains[lookup.result], lookup.table
        values = {table[i] for i in index}
        allowed = {value for value in values if value in result}
        if len(allowed) < len(values):
            self.keep(lookup.index, Domain.of([i for i in index if table[i] in allowed]))
        if len(allowed) < result.size:
            self.keep(lookup.result, Domain.of(allowed))

    def choice(self, choice: Choice) -> None:
        weights = [weight for literal, weight in choice.weights.items() if self.truth(literal) is not False]
        self.keep(choice.result, Domain.of([0, *weights]))

    def arithmetic(self, function: Arithmetic) -> None:
        x, y = self.domains[function.x], self.domains[function.y]
        self.keep(function.result, arithmetic.image(function.operation, x, y))
        z = self.domains[function.result]
        if function.operation == "times":
            if function.x == function.y:
                self.bound(function.result, 0, INFINITY)
            for factor, other in (function.x, y), (function.y, x):
                if 0 not in other or 0 not in z:
                    self.keep(factor, arithmetic.image("div", z, other))
        elif function.operation == "div":
            largest = (z.magnitude + 1) * y.magnitude
            self.bound(function.x, -largest, largest)
        elif function.operation == "pow" and y.lo > 0:
            self.bound(function.x, -z.magnitude, z.magnitude)

    def all_different(self, constraint: AllDifferent) -> None:
        domains = self.domains
        fixed = [domains[item].lo for item in constraint.items if domains[item].size == 1]
        taken = [value for value in fixed if value not in constraint.exempt]
        if len(set(taken)) < len(taken):
            raise Infeasible
        if taken:
            free = Domain.of(taken).complement()
            for item in constraint.items:
                if domains[item].size > 1:
                    self.keep(item, free)

    def inverse(self, inverse: Inverse) -> None:
        domains = self.domains
        for here, there in (inverse.forward, inverse.backward), (inverse.backward, inverse.forward):
            for i, variable in here.items():
                self.keep(variable, Domain.of([j for j in domains[variable] if i in domains[there[j]]]))

    def table(self, table: Table) -> None:
        for column, item in enumerate(table.items):
            domain, used = self.domains[item], {row[column] for row in table.rows}
            allowed = {value for value in used if value in domain}
            if len(allowed) < len(used):
                table.rows = [row for row in table.rows if row[column] in allowed]
        for column, item in enumerate(table.items):
            used = {row[column] for row in table.rows}
            if len(used) < self.domains[item].size:
                self.keep(item, Domain.of(used))

    def diagram(self, diagram: Diagram) -> None:
        diagram.layers = live_edges(diagram, self.domains)
        for item, edges in zip(diagram.items, diagram.layers):
            self.keep(item, Domain.of([value for _, value, _ in edges]))

    def cumulative(self, cumulative: Cumulative) -> None:
        for _, duration, demand in cumulative.tasks:
            if self.domains[duration].lo > 0:
                self.bound(cumulative.capacity, self.domains[demand].lo, INFINITY)
                self.bound(demand, 0, self.domains[cumulative.capacity].hi)


def live_edges(diagram: Diagram, domains: list[Domain]) -> list[list[tuple[int, int, int]]]:
    """The edges that lie on a full path."""
    layers, reached = [], {diagram.root}
    for item, edges in zip(diagram.items, diagram.layers):
        domain = domains[item]
        layers.append([edge for edge in edges if edge[0] in reached and edge[1] in domain])
        reached = {head for _, _, head in layers[-1]}
    for depth in reversed(range(len(layers))):
        layers[depth] = [edge for edge in layers[depth] if edge[2] in reached]
        reached = {tail for tail, _, _ in layers[depth]}
    return layers


_RULES: dict[type[Constraint], Callable[[Store, Any], None]] = {
    Clause: Store.clause,
    Parity: Store.parity,
    Member: Store.member,
    Linear: Store.linear,
    Reified: Store.reified,
    Extremum: Store.extremum,
    Element: Store.element,
    Lookup: Store.lookup,
    Choice: Store.choice,
    Arithmetic: Store.arithmetic,
    AllDifferent: Store.all_different,
    Inverse: Store.inverse,
    Table: Store.table,
    Diagram: Store.diagram,
    Cumulative: Store.cumulative,
}
