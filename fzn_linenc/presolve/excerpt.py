"""A neighbourhood as a problem of its own, made in time proportional to what it frees."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from fzn_linenc.domain import Domain
from fzn_linenc.presolve.pipeline import presolve_again
from fzn_linenc.problem.kinds import BOTH, Constraint, Cumulative, Function, Linear, NoOverlap, Sum
from fzn_linenc.problem.problem import Draft, Objective, Problem
from fzn_linenc.problem.recover import sum_of
from fzn_linenc.problem.renaming import renamed
from fzn_linenc.thresholds import LIMITS


class Excerpt(NamedTuple):
    problem: Problem | None  # None if it has no solution
    free: Sequence[int]  # the whole problem's variables that are numbered 1, 2, ... here
    size: int  # the variables and occurrences that were looked at


class Excerpts:
    def __init__(self, problem: Problem, objective: Objective, decisions: Iterable[int]) -> None:
        """Variables that are neither `decisions` nor defined are freed along with their neighbours."""
        self._domains, self._objective = problem.domains, objective
        self._constraints = [*problem.definitions, *problem.constraints]
        self._results = [function.result for function in problem.definitions]
        self._definition = {result: position for position, result in enumerate(self._results)}
        self._readers = defaultdict[int, list[int]](list)
        self._scopes = [[x for x in c.variables() if self._domains[x].size > 1] for c in self._constraints]
        for position, scope in enumerate(self._scopes):
            for variable in scope:
                self._readers[variable].append(position)
        self._held = {source for x in decisions for source in (x, self._source(x))}

    def around(self, values: Sequence[int], freed: Iterable[int], ceiling: int) -> Excerpt:
        """The solutions that cost at most `ceiling`, and differ from `values` only because of `freed`."""
        free, touched = self._spread(freed)
        constraints = [self._constraints[position] for position in sorted(touched)]
        domains = {x: self._domains[x] for x in free}
        for constraint in constraints:
            if isinstance(constraint, Cumulative | NoOverlap):
                _confine(constraint, domains, values)
        constraints = [_trimmed(constraint, domains, values) for constraint in constraints]
        variables = list(dict.fromkeys([*free, *[x for c in constraints for x in c.variables()]]))
        if not all(x in free or values[x] in self._domains[x] for x in variables):
            return Excerpt(None, [], len(variables))  # presolve has seen that no better solution has these
        names = {sign * x: sign * number for number, x in enumerate(variables, 1) for sign in (1, -1)}
        draft = Draft(
            [Domain.span(0, 0), *[domains.get(x) or Domain.span(values[x], values[x]) for x in variables]],
            [0],
            [renamed(constraint, names) for constraint in constraints],
        )
        terms, constant, floor, _ = self._objective
        costs = {x: terms[x] for x in free if x in terms}
        constant += sum_of(terms, values) - sum_of(costs, values)
        draft.objective = Objective({names[x]: a for x, a in costs.items()}, constant, floor, ceiling)
        size = len(variables) + sum([len(self._scopes[position]) for position in touched])
        return Excerpt(presolve_again(draft), list(free), size)

    def _source(self, variable: int) -> int:
        """Past any views."""
        while (position := self._definition.get(variable)) is not None:
            function = self._constraints[position]
            if not isinstance(function, Sum) or len(function.terms) != 1:
                break
            [variable] = function.terms
        return variable

    def _spread(self, freed: Iterable[int]) -> tuple[dict[int, int], set[int]]:
        """The free variables, each with its distance from a freed one, and the constraints on them."""
        free = dict.fromkeys(map(self._source, freed), 0)
        touched: set[int] = set()
        pending, costs = list(free), self._objective.terms
        for variable in pending:
            distance = free[variable]
            if variable in self._definition and not distance:  # a freed test or lookup frees its inputs
                scope = self._scopes[self._definition[variable]]
                if len(scope) <= 2:
                    pending += [x for x in scope if x not in free and not free.setdefault(x, 0)]
            for position in self._readers[variable]:
                if position not in touched:
                    touched.add(position)
                    for other, step in self._followers(position, distance):
                        # One term of the cost would otherwise free all, through the limit on their sum.
                        is_sibling = step and distance and variable in costs and other in costs
                        if other not in free and not is_sibling:
                            free[other] = max(distance, 1) + step
                            pending.append(other)
        return free, touched

    def _followers(self, position: int, distance: int) -> Iterable[tuple[int, int]]:
        if position < len(self._results) and self._domains[self._results[position]].size > 1:
            yield self._results[position], 0
        scope = self._scopes[position]
        if distance <= LIMITS.follower_depth and len(scope) <= LIMITS.widest_link:
            for variable in scope:
                source = self._source(variable)
                if source not in self._held and source not in self._definition:
                    yield source, 1


def _confine(resource: Cumulative | NoOverlap, free: dict[int, Domain], values: Sequence[int]) -> None:
    """On a crowded resource, freed tasks stay within the time that they span now."""
    starts = (
        [task[0] for task in resource.tasks]
        if isinstance(resource, Cumulative)
        else [box[0][0] for box in resource.boxes]
    )
    moving = [values[x] for x in starts if x in free]
    if len(starts) > LIMITS.crowded_resource and len(moving) > 1:
        for variable in filter(free.__contains__, starts):
            if (kept := free[variable].clip(min(moving), max(moving))).size:
                free[variable] = kept


def _trimmed(constraint: Constraint, free: Mapping[int, Domain], values: Sequence[int]) -> Constraint:
    """Without the terms that are held."""
    if isinstance(constraint, Sum):
        constraint = constraint.equation()
    if isinstance(constraint, Linear):
        terms = {x: a for x, a in constraint.terms.items() if x in free}
        held = sum_of(constraint.terms, values) - sum_of(terms, values)
        return constraint.but(terms=terms, bound=constraint.bound - held)
    return constraint.but(needs=BOTH) if isinstance(constraint, Function) else constraint
