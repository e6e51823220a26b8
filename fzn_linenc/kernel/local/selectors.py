"""Selectors: one integer in the place of variables that can only change together.

It says which of some Booleans is true, or what an optional value is. No move can then break the constraint
that ties them, and a Boolean matrix gets the moves of a model with integer cells.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Set
from itertools import permutations
from math import gcd
from typing import NamedTuple

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.kernel.local.functions import Definition
from fzn_linenc.problem.kinds import Clause, Function, Linear, Lookup, Member, Reified
from fzn_linenc.problem.problem import Draft
from fzn_linenc.thresholds import LIMITS


class OneOf(NamedTuple):
    variable: int
    flags: Mapping[int, int]  # the Boolean for each value
    none: int | None  # the value for none of them, if that is allowed
    position: int  # where its row of Booleans begins, among the variables

    def definitions(self) -> Iterator[Function]:
        for value, flag in self.flags.items():
            yield Reified(flag, Member(self.variable, Domain.span(value, value)))

    def value_in(self, values: Mapping[int, int]) -> int | None:
        if chosen := [value for value, flag in self.flags.items() if values.get(flag)]:
            return chosen[0]
        return self.none if all(flag in values for flag in self.flags.values()) else None


class Option(NamedTuple):
    """Unless the literal `occurs` is true, the variable at `position` has its default value."""

    variable: int
    occurs: int
    table: Mapping[int, int]  # the greatest key means absent
    position: int

    def definitions(self) -> Iterator[Function]:
        yield Reified(-self.occurs, Member(self.variable, Domain.of([max(self.table)])))
        yield Lookup(self.position, self.variable, self.table)

    def value_in(self, values: Mapping[int, int]) -> int | None:
        return (
            max(self.table)
            if values.get(abs(self.occurs)) == (self.occurs < 0)
            else values.get(self.position)
        )


Selector = OneOf | Option


def add_options(problem: Draft, defining: Mapping[int, Definition]) -> list[Option]:
    """From each clause `occurs or x = default` whose variables are in no other such clause."""
    found = []
    for clause in problem.constraints:
        if isinstance(clause, Clause) and len(clause.literals) == 2:
            for occurs, literal in permutations(clause.literals):
                test = defining.get(abs(literal))
                if (
                    abs(occurs) not in defining
                    and isinstance(test, Reified)
                    and isinstance(test.body, Member)
                ):
                    x, values = test.body.variable, test.body.values
                    defaults = problem.domains[x] & (
                        values if literal == test.literal else values.complement()
                    )
                    if defaults.size == 1 and x not in defining and problem.domains[abs(occurs)] == BOOLEAN:
                        found.append((occurs, x, defaults.lo))
    uses = Counter([y for occurs, x, _ in found for y in (abs(occurs), x)])
    options = []
    for occurs, x, default in found:
        domain = problem.domains[x]
        if uses[abs(occurs)] == uses[x] == 1 and 0 < domain.hi - domain.lo <= LIMITS.local_fused_values:
            table = {value: value for value in domain} | {domain.hi + 1: default}
            options.append(Option(problem.new_variable(Domain.of(table)), occurs, table, x))
    return options


def add_one_ofs(problem: Draft, defined: Set[int]) -> list[OneOf]:
    """Takes their constraints out of the problem. Exactly-one goes first, and then the model's order."""
    candidates = [c for c in problem.constraints if isinstance(c, Linear) and _is_choice(problem, c)]
    taken, chosen = set(defined), []
    for constraint in sorted(candidates, key=lambda c: c.relation != "="):
        if taken.isdisjoint(constraint.terms):
            taken.update(constraint.terms)
            chosen.append(constraint)
    used = set(chosen)
    problem.constraints = [c for c in problem.constraints if c not in used]

    by_stride = defaultdict[int, list[Linear]](list)
    for constraint in chosen:
        first = min(constraint.terms)
        by_stride[gcd(*[x - first for x in constraint.terms])].append(constraint)
    return [selector for stride, rows in by_stride.items() for selector in _selectors(problem, rows, stride)]


def _is_choice(problem: Draft, constraint: Linear) -> bool:
    is_negated = constraint.relation == "=" and constraint.bound == -1
    return (
        (is_negated or (constraint.relation != "!=" and constraint.bound == 1))
        and len(constraint.terms) > (2 if constraint.relation == "=" else 1)  # or one is the other's negation
        and all(a == constraint.bound and problem.domains[x] == BOOLEAN for x, a in constraint.terms.items())
    )


def _selectors(problem: Draft, rows: list[Linear], stride: int) -> Iterator[OneOf]:
    """A Boolean's value is its column, so that equal values mean the same even in rows that have gaps."""
    origin = min([min(row.terms) for row in rows])
    width = max([(max(row.terms) - min(row.terms)) // stride + 1 for row in rows])
    is_matrix = width <= 2 * max([len(row.terms) for row in rows])
    for row in rows:
        flags = {
            (x - origin) // stride % width if is_matrix else i: x for i, x in enumerate(sorted(row.terms))
        }
        none = None if row.relation == "=" else width if is_matrix else len(flags)
        values = [*flags] if none is None else [*flags, none]
        position = flags[min(flags)] - min(flags) * stride
        yield OneOf(problem.new_variable(Domain.of(values)), flags, none, max(position, 0))
