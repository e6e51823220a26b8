"""Finds which half of each definition matters.

If the rest of the problem only ever gains from a smaller result, `result >= f` is enough: any
solution of that can be repaired by lowering the result to f. For a Boolean this is half
reification. A definition whose result nothing relies on is not encoded at all.
"""

from fzn_linenc.domain import Domain
from fzn_linenc.problem import arithmetic
from fzn_linenc.problem.kinds import (
    BOTH,
    CEILING,
    FLOOR,
    Arithmetic,
    Choice,
    Clause,
    Constraint,
    Cumulative,
    Element,
    Extremum,
    Function,
    Linear,
    Lookup,
    Member,
    Reified,
    Sum,
    Terms,
)
from fzn_linenc.problem.problem import Draft
from fzn_linenc.thresholds import LIMITS

# A variable that is wanted small needs its FLOOR, and one that is wanted large its CEILING.
_MIRRORED = (0, CEILING, FLOOR, BOTH)


def relax_definitions(problem: Draft) -> None:
    wants = Wants(problem)
    for constraint in problem.constraints:
        wants.to_hold(constraint, CEILING)
    if problem.objective:
        wants.of_sum(problem.objective.terms, FLOOR)
    for position, function in reversed(list(enumerate(problem.definitions))):
        read = needs = wants.needs[function.result]
        if read != BOTH and not isinstance(function, Reified):
            image, allowed = _image(problem, function), problem.domains[function.result]
            needs |= _excluded(image, allowed)
            if needs != BOTH:  # or half a definition could meet the domain at a value that f never takes
                problem.domains[function.result] = allowed & image
        if needs and needs != BOTH and not read and isinstance(function, Sum):
            problem.definitions[position] = function.but(needs=needs, stands_alone=True)
        elif needs != function.needs:
            problem.definitions[position] = function.but(needs=needs)
        if needs:
            wants.of_inputs(function, needs)


class Wants:
    def __init__(self, problem: Draft) -> None:
        self._domains = problem.domains
        self.needs = [0] * len(problem.domains)
        for variable in problem.exact:
            self.needs[variable] = BOTH

    def of_sum(self, terms: Terms, need: int) -> None:
        needs, mirrored = self.needs, _MIRRORED[need]
        for variable, coefficient in terms.items():
            needs[variable] |= need if coefficient > 0 else mirrored

    def to_hold(self, constraint: Constraint, need: int) -> None:
        """`need` is that of the constraint's truth value: CEILING where it is wanted true."""
        needs = self.needs
        if isinstance(constraint, Clause):
            for literal in constraint.literals:
                needs[abs(literal)] |= need if literal > 0 else _MIRRORED[need]
        elif isinstance(constraint, Linear) and constraint.relation == "<=":
            self.of_sum(constraint.terms, _MIRRORED[need])
        elif isinstance(constraint, Member):
            cuts = _excluded(self._domains[constraint.variable], constraint.values)
            needs[constraint.variable] |= (cuts if need & CEILING else 0) | (
                _MIRRORED[cuts] if need & FLOOR else 0
            )
        elif isinstance(constraint, Cumulative):
            needs[constraint.capacity] |= CEILING
            for start, duration, demand in constraint.tasks:
                needs[start] = BOTH
                needs[duration] |= FLOOR
                needs[demand] |= FLOOR
        else:
            for variable in constraint.variables():
                needs[variable] = BOTH

    def of_inputs(self, function: Function, need: int) -> None:
        if isinstance(function, Reified):
            self.to_hold(function.body, need if function.literal > 0 else _MIRRORED[need])
        elif isinstance(function, Sum):
            self.of_sum(function.terms, need)
        elif isinstance(function, Element):
            self.needs[function.index] = BOTH
            self.of_sum(dict.fromkeys(function.items.values(), 1), need)
        else:
            rising = isinstance(function, Extremum) or (
                isinstance(function, Arithmetic)
                and function.operation == "times"
                and min(self._domains[function.x].lo, self._domains[function.y].lo) >= 0
            )
            self.of_sum(dict.fromkeys(function.inputs(), 1), need if rising else BOTH)


def _excluded(values: Domain, allowed: Domain) -> int:
    """What it takes to keep a variable over `values` inside `allowed`."""
    inside = values & allowed
    if inside.size < values.clip(inside.lo, inside.hi).size or not inside.size:
        return BOTH
    return (CEILING if values.lo < inside.lo else 0) | (FLOOR if values.hi > inside.hi else 0)


def _image(problem: Draft, function: Function) -> Domain:
    """At least the values that the function can take."""
    domains = problem.domains
    if isinstance(function, Sum):
        if len(function.terms) == 1:
            [(variable, scale)] = function.terms.items()
            if domains[variable].size <= LIMITS.most_listed_image:
                return domains[variable].affine(scale, function.constant)
        return Domain.span(*problem.span(function.terms, function.constant))
    if isinstance(function, Lookup):
        return Domain.of([function.table[value] for value in domains[function.index]])
    if isinstance(function, Choice):
        return Domain.of([0, *function.weights.values()])
    if isinstance(function, Arithmetic):
        return arithmetic.image(function.operation, domains[function.x], domains[function.y])
    if isinstance(function, Element):
        return Domain.union(
            {span for i in domains[function.index] for span in domains[function.items[i]].ranges}
        )
    assert isinstance(function, Extremum)
    items = [domains[item] for item in function.items]
    pick = max if function.sign > 0 else min
    values = Domain.union({span for item in items for span in item.ranges})
    lo, hi = pick([item.lo for item in items]), pick([item.hi for item in items])
    return values.clip(max(lo, 0) if function.is_absolute else lo, hi)
