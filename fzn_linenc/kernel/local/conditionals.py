"""Finds the variables that implications define, as in `(b -> y = x) and (not b -> y = 0)`.

That is how MiniZinc states a conditional. The conditions must cover every case, which truth tables decide.
A truth table is an integer with a bit for each row.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from operator import and_, or_

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.kernel.local.functions import Branch, Conditional, Definition
from fzn_linenc.presolve.passes.inline import solved_for
from fzn_linenc.problem.kinds import Clause, Linear, Member, Reified, Sum, Terms
from fzn_linenc.problem.problem import Draft
from fzn_linenc.thresholds import LIMITS


def find_conditionals(problem: Draft, defining: Mapping[int, Definition]) -> list[Conditional]:
    """An equation of two variables defines only one: the later, as that more likely names a result."""
    branches = defaultdict[int, dict[Clause, Branch]](dict)
    clauses = [c for c in problem.constraints if isinstance(c, Clause)]
    for clause in [c for c in clauses if len(c.literals) - 1 <= LIMITS.local_conditions]:
        for literal in clause.literals:
            if isinstance(test := defining.get(abs(literal)), Reified):
                escapes = [other for other in clause.literals if other != literal]
                for x, terms, constant in _solutions(problem, test, literal):
                    branches[x][clause] = Branch(escapes, terms, constant)
    conditionals, used = [], set[Clause]()
    for x in sorted(branches.keys() - defining.keys(), reverse=True):
        left = [branch for clause, branch in branches[x].items() if clause not in used]
        if len(left) > 1 and problem.domains[x].size > 1 and _Cover(problem, defining).holds(x, left):
            conditionals.append(Conditional(x, left))
            used.update(branches[x])
    return conditionals


def _solutions(problem: Draft, test: Reified, literal: int) -> Iterator[tuple[int, Terms, int]]:
    """Each variable that the literal fixes, and its value."""
    body, holds = test.body, literal == test.literal
    if isinstance(body, Member):
        values = problem.domains[body.variable] & (body.values if holds else body.values.complement())
        if values.size == 1:
            yield body.variable, {}, values.lo
    elif isinstance(body, Linear) and body.relation == ("=" if holds else "!="):
        yield from ((x, *solved_for(x, body)) for x, a in body.terms.items() if abs(a) == 1)


class _TooLarge(Exception):
    pass


class _Cover:
    """The rows are the combinations of values of the variables under the conditions."""

    def __init__(self, problem: Draft, defining: Mapping[int, Definition]) -> None:
        self._domains, self._defining = problem.domains, defining
        self._strides: dict[int, int] = {}
        self._rows, self._visits = 1, 0

    def holds(self, result: int, branches: Sequence[Branch]) -> bool:
        try:
            for branch in branches:  # the first pass finds the variables
                self._any_of(branch.escapes)
            escaped = [self._any_of(branch.escapes) for branch in branches]
        except _TooLarge:
            return False
        return result not in self._strides and not reduce(and_, escaped)

    def _any_of(self, literals: Sequence[int], depth: int = 0) -> int:
        return reduce(or_, [self._table(literal, depth) for literal in literals], 0)

    def _table(self, literal: int, depth: int) -> int:
        x, definition = abs(literal), self._defining.get(abs(literal))
        self._visits += 1
        if depth > LIMITS.local_conditions or self._visits > LIMITS.local_truth_rows:
            raise _TooLarge
        body, sign = (definition.body, definition.literal) if isinstance(definition, Reified) else (None, x)
        if isinstance(body, Clause):
            table = self._any_of(body.literals, depth + 1)
        elif isinstance(body, Member):
            table = self._where(body.variable, body.values)
        elif isinstance(definition, Sum) and (other := self._negated_by(definition)):
            table = self._table(-other, depth + 1)
        else:
            table, sign = self._where(x, Domain.of([1])), x
        return table if literal == sign else ~table & ((1 << self._rows) - 1)

    def _negated_by(self, definition: Sum) -> int:
        if definition.constant != 1 or [*definition.terms.values()] != [-1]:
            return 0
        [x] = definition.terms
        return x if self._domains[x] == BOOLEAN else 0

    def _where(self, x: int, values: Domain) -> int:
        domain = self._domains[x]
        if x not in self._strides:
            self._strides[x], self._rows = self._rows, self._rows * domain.size
            if self._rows > LIMITS.local_truth_rows:
                raise _TooLarge
        stride = self._strides[x]
        period = sum(
            [((1 << stride) - 1) << (i * stride) for i, value in enumerate(domain) if value in values]
        )
        return period * (((1 << self._rows) - 1) // ((1 << stride * domain.size) - 1))
