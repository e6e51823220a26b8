"""Loads a whole problem: what is to be exact, the variables, each constraint by its rule, and the cost."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.loading import (
    arithmetic,
    cells,
    conditions,
    extensional,
    functions,
    permutations,
    scheduling,
)
from fzn_linenc.kernel.loading.loader import Declined, Loader
from fzn_linenc.problem import kinds
from fzn_linenc.problem.kinds import BOTH, FLOOR, Constraint, Function
from fzn_linenc.problem.problem import Objective, Problem
from fzn_linenc.sat.formula import TRUE
from fzn_linenc.thresholds import LIMITS


class Rule(NamedTuple):
    """All that the kernel needs to know of one kind of constraint."""

    post: Callable[[Loader, Any], None]
    labels: Callable[[Any], Iterable[int]] | None = None  # the variables that it reads value by value


def _items(constraint: kinds.OnArray) -> Iterable[int]:
    return constraint.items


def _index(function: kinds.Element | kinds.Lookup) -> Iterable[int]:
    return (function.index,)


RULES: dict[type[Constraint], Rule] = {
    kinds.Clause: Rule(conditions.require),
    kinds.Parity: Rule(conditions.require),
    kinds.Member: Rule(conditions.require),
    kinds.Linear: Rule(conditions.require),
    kinds.Reified: Rule(conditions.reified),
    kinds.Sum: Rule(functions.linear_sum),
    kinds.Extremum: Rule(functions.extremum),
    kinds.Element: Rule(functions.element, _index),
    kinds.Lookup: Rule(functions.lookup, _index),
    kinds.Choice: Rule(functions.choice),
    kinds.Arithmetic: Rule(arithmetic.arithmetic),
    kinds.AllDifferent: Rule(permutations.all_different, _items),
    kinds.Inverse: Rule(permutations.inverse, _items),
    kinds.SingleCycle: Rule(permutations.single_cycle, _items),
    kinds.Table: Rule(extensional.table, _items),
    kinds.Diagram: Rule(extensional.diagram, _items),
    kinds.Cumulative: Rule(scheduling.cumulative),
    kinds.NoOverlap: Rule(scheduling.no_overlap),
}

_ZERO = Domain.span(0, 0)


class Loaded(NamedTuple):
    loader: Loader
    definitions: Sequence[Function]  # with the halves that were loaded
    constraints: Sequence[Constraint]
    live: set[int]  # the problem's variables that matter. Any other is 0 here
    cost: int  # a variable


def load(problem: Problem, exact: Iterable[int], keeps_sums: bool = False) -> Loaded:
    """The `exact` variables and the cost have their true values in every solution. Raises `Declined`."""
    objective = problem.objective or Objective({}, 0)
    live = {*exact, *problem.exact, *objective.terms}
    definitions, ranges = _needed(problem, set(live))
    constraints = [*problem.constraints, *ranges]
    relations = [*definitions, *constraints]
    for relation in relations:
        live.update(relation.variables())
    domains = [domain if x in live else _ZERO for x, domain in enumerate(problem.domains)]
    subscripted = cells.subscripted(domains, relations)
    relations = [relation for relation in relations if relation not in subscripted]
    subscripts = [x for index in subscripted.values() for x in index.terms]
    to = Loader(domains, _labelled(domains, relations).union(subscripts), keeps_sums)
    # The problem's own Booleans become the equality literals, before any rule can ask for one.
    relations = sorted(relations, key=lambda relation: not isinstance(kinds.body_of(relation), kinds.Member))
    try:
        for relation in relations:
            RULES[type(relation)].post(to, relation)
        for lookup, index in subscripted.items():
            cells.cell_lookup(to, lookup, index)
        cost = _cost(to, problem, objective)
    except OverflowError:
        raise Declined("a sum could overflow") from None
    to.reserve(0)
    return Loaded(to, definitions, constraints, live, cost)


def _needed(problem: Problem, exact: set[int]) -> tuple[list[Function], list[Constraint]]:
    """The definitions that matter, and an inequality for each sum of which only the range does."""
    definitions: list[Function] = []
    ranges: list[Constraint] = []
    for function in reversed(problem.definitions):
        if function.result in exact:
            exact.update(function.inputs())
            definitions.append(function if function.needs == BOTH else function.but(needs=BOTH))
        elif isinstance(function, kinds.Sum) and function.stands_alone:
            domain = problem.domains[function.result]
            end = domain.hi if function.needs == FLOOR else domain.lo - 1
            under = kinds.Linear(function.terms, "<=", end - function.constant)
            ranges.append(under if function.needs == FLOOR else under.negated())
        elif function.needs:
            definitions.append(function)
    return definitions[::-1], ranges


def _labelled(domains: Sequence[Domain], relations: Iterable[Constraint]) -> set[int]:
    labelled: set[int] = set()
    for relation in relations:
        if labels := RULES[type(relation)].labels:
            labelled.update(labels(relation))
        elif isinstance(body := kinds.body_of(relation), kinds.Member) and body.variable not in labelled:
            is_named = conditions.named_value(domains[body.variable], body.values)
            labelled.update([body.variable] if is_named else [])
    return {x for x in labelled if domains[x].size <= LIMITS.most_labelled_values}


def _cost(to: Loader, problem: Problem, objective: Objective) -> int:
    lo, hi = problem.span(objective.terms, objective.constant)
    lo, hi = max(lo, objective.floor), min(hi, objective.ceiling)
    cost = to.new_variable(Domain.span(lo, hi) if lo <= hi else _ZERO)
    to.clause([TRUE] if lo <= hi else [])
    to.compare({**objective.terms, cost: -1}, -objective.constant, TRUE, BOTH)
    return cost
