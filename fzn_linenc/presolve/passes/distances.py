"""Restates tests of `|x - y|` against constants as comparisons of x with y.

The difference and its absolute value stay defined, but nothing reads them, so they cost no clauses.
"""

from collections import defaultdict

from fzn_linenc.domain import BOOLEAN, INFINITY, Domain
from fzn_linenc.presolve.passes.inline import solved_for
from fzn_linenc.problem.kinds import (
    Clause,
    Condition,
    Constraint,
    Extremum,
    Linear,
    Member,
    Reified,
    Terms,
    inherit,
)
from fzn_linenc.problem.problem import Draft
from fzn_linenc.thresholds import LIMITS


class _Pair:
    """A sum of two terms and a constant."""

    def __init__(self, problem: Draft, source: Constraint, terms: Terms, constant: int) -> None:
        self._problem, self._source = problem, source
        self._terms, self._constant = terms, constant
        self.span = Domain.span(*problem.span(terms, constant))

    def within(self, values: Domain) -> list[Condition]:
        """For each run of other values, a condition that avoids it."""
        conditions: list[Condition] = []
        for lo, hi in (self.span - values).ranges:
            below = Linear(self._terms, "<=", lo - 1 - self._constant)
            above = Linear(self._terms, "<=", hi - self._constant).negated()
            if lo == self.span.lo or hi == self.span.hi:
                conditions.append(above if lo == self.span.lo else below)
            elif lo == hi:
                conditions.append(Linear(self._terms, "!=", lo - self._constant))
            else:
                conditions.append(Clause([self.literal(below), self.literal(above)]))
        return conditions

    def literal(self, condition: Condition) -> int:
        literal = self._problem.new_variable(BOOLEAN)
        self.add(Reified(literal, condition))
        return literal

    def add(self, constraint: Constraint) -> None:
        self._problem.constraints.append(inherit(constraint, self._source))


def compare_distances(problem: Draft) -> None:
    absolutes = [c for c in problem.constraints if isinstance(c, Extremum) and c.is_absolute]
    users = defaultdict[int, list[Constraint]](list)
    for constraint in problem.constraints if absolutes else ():
        for variable in constraint.variables():
            users[variable].append(constraint)
    costs = problem.objective.terms if problem.objective else {}
    restated: dict[Constraint, Constraint] = {}
    for absolute in absolutes:
        (difference, opposite), result = absolute.items, absolute.result
        pair = _named_pair(problem, difference, [c for c in users[difference] if c not in users[opposite]])
        is_fixed = problem.domains[result].size == 1
        readers = [] if is_fixed else [c for c in users[result] if c is not absolute]
        tests = {
            c: c.body.values
            for c in readers
            if isinstance(c, Reified) and isinstance(c.body, Member) and c.result != result
        }
        if pair and len(tests) == len(readers) and result not in costs:
            restated |= _restated(problem, absolute, pair, tests)
    if restated:
        problem.constraints = [restated.get(c, c) for c in problem.constraints]


def _named_pair(problem: Draft, variable: int, users: list[Constraint]) -> _Pair | None:
    """What the variable stands for, if its one use is to name a bounded sum of two others."""
    match users:
        case [Linear(relation="=", terms=terms) as equation] if len(terms) == 3 and abs(terms[variable]) == 1:
            if all(problem.domains[x].bounded for x in terms if x != variable):
                return _Pair(problem, equation, *solved_for(variable, equation))
    return None


def _restated(
    problem: Draft, absolute: Extremum, pair: _Pair, tests: dict[Reified, Domain]
) -> dict[Constraint, Constraint]:
    domains, (difference, opposite) = problem.domains, absolute.items
    declared = _mirrored(domains[absolute.result]) & domains[difference] & pair.span
    allowed = {test: _mirrored(values) & pair.span for test, values in tests.items()}
    if any(len(values.ranges) > LIMITS.distance_ranges for values in (declared, *allowed.values())):
        return {}
    for condition in pair.within(declared):
        pair.add(condition)
    result = absolute.result
    if domains[result].size == 1:  # a constant may be shared, and must stay one
        result = problem.new_variable(domains[result])
    domains[difference], domains[opposite] = pair.span, pair.span.affine(-1, 0)
    domains[result] = Domain.span(0, pair.span.magnitude)
    restated: dict[Constraint, Constraint] = {absolute: absolute.but(result=result)}
    for test, values in allowed.items():
        breaks = Clause([-pair.literal(condition) for condition in pair.within(values)])
        restated[test] = test.but(literal=-test.literal, body=breaks)
    return restated


def _mirrored(values: Domain) -> Domain:
    """The numbers whose absolute value is among `values`."""
    natural = values & Domain.span(0, INFINITY)
    return Domain.union([*natural.ranges, *natural.affine(-1, 0).ranges])
