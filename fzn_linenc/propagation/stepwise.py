"""A network for dives, in which fixing one variable of a long constraint does not revisit all the others.

It may accept an assignment that a constraint forbids, so whatever it leads to must be checked.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem import kinds
from fzn_linenc.problem.problem import Problem
from fzn_linenc.propagation import functions, permutations
from fzn_linenc.propagation.network import Network
from fzn_linenc.propagation.placement import Floor, Resource, Timetable
from fzn_linenc.propagation.store import Store
from fzn_linenc.thresholds import LIMITS


class Stepwise(Network):
    def __init__(self, problem: Problem) -> None:
        super().__init__([*problem.domains, Domain.span(1, 1)])
        self._one = len(problem.domains)
        self._resources: list[Resource] = []
        self.origins = defaultdict[int, list[tuple[Resource, int]]](list)  # where each start or corner counts
        self.lengths: dict[int, int] = {}  # the variable of a duration or size, for each of those
        relations = problem.relations()
        self._shifts = _shifts(problem, relations)
        self.skipped = self._shifts.keys()  # these take no part, and get no values
        for constraint in relations:
            if not (isinstance(constraint, kinds.Linear) and constraint.names in self.skipped):
                _STEPWISE.get(type(constraint), Network.add)(self, constraint)

    def undo(self, mark: int) -> None:
        super().undo(mark)
        for resource in self._resources:
            resource.undo(mark)

    def fit(self, variable: int, step: int) -> None:
        """Raise an origin's least value to where it may fit, or if `step` is -1 lower its greatest."""
        store, settled = self.store, None
        while (domain := store.domains[variable]) is not settled:
            value, settled = domain.lo if step > 0 else domain.hi, domain
            for resource, member in self.origins[variable]:
                value = resource.fit(store, member, variable, value, step)
            store.bound(variable, *((value, INFINITY) if step > 0 else (-INFINITY, value)))

    def _all_different(self, constraint: kinds.AllDifferent) -> None:
        items = [self._shifts.get(item, (item, 0)) for item in constraint.items]
        for position, (variable, _) in enumerate(items):
            self.watch_fixed(_take_value, (items, position, constraint.exempt), [variable], 1)

    def _inverse(self, constraint: kinds.Inverse) -> None:
        for here, there in (
            (constraint.forward, constraint.backward),
            (constraint.backward, constraint.forward),
        ):
            self._all_different(kinds.AllDifferent(list(here.values()), Domain(())))
            for index, item in here.items():
                self.watch_fixed(_point_back, (item, index, there), [item], 1)

    def _single_cycle(self, constraint: kinds.SingleCycle) -> None:
        self.watch_fixed(permutations.single_cycle, constraint, constraint.items, len(constraint.items))

    def _extremum(self, function: kinds.Extremum) -> None:
        if len(function.items) <= LIMITS.long_sum:
            self.add(function)
            return
        for item in function.items:
            self.watch(_cover, (function.result, item, function.sign), [item], 1)
        self.watch_fixed(functions.extremum, function, [function.result], len(function.items))

    def _cumulative(self, constraint: kinds.Cumulative) -> None:
        self._share(Timetable(constraint.tasks, constraint.capacity), [0])

    def _no_overlap(self, constraint: kinds.NoOverlap) -> None:
        if all(len(box) == 1 for box in constraint.boxes):
            self._share(Timetable([(*box[0], self._one) for box in constraint.boxes], self._one), [0])
        else:
            self._share(Floor(constraint.boxes), [0, 2])

    def _share(self, resource: Resource, origins: list[int]) -> None:
        self._resources.append(resource)
        for member, variables in enumerate(resource.members):
            self.watch_fixed(resource.place, member, variables, 2)
            for position in origins:
                self.origins[variables[position]].append((resource, member))
                self.lengths[variables[position]] = variables[position + 1]


def _shifts(problem: Problem, relations: list[kinds.Constraint]) -> dict[int, tuple[int, int]]:
    """The x and c of each `y = x + c` that only `all_different` reads. Passing holes on to y is slow."""
    if not any(isinstance(constraint, kinds.AllDifferent) for constraint in relations):
        return {}
    uses = Counter([x for c in relations if not isinstance(c, kinds.AllDifferent) for x in c.variables()])
    costs = problem.objective.terms if problem.objective else {}
    sums = [f for f in problem.definitions if isinstance(f, kinds.Sum) and f.needs and len(f.terms) == 1]
    return {
        f.result: (x, f.constant)
        for f in sums
        for x, scale in f.terms.items()
        if scale == uses[f.result] == 1
        and f.result not in costs
        and problem.domains[x].size == problem.domains[f.result].size
    }


def _take_value(store: Store, subject: tuple[Sequence[tuple[int, int]], int, Domain]) -> None:
    items, position, exempt = subject
    variable, shift = items[position]
    domain = store.domains[variable]
    if domain.size == 1 and (taken := domain.lo + shift) not in exempt:
        store.work += len(items)
        for other, its_shift in (*items[:position], *items[position + 1 :]):
            store.remove(other, taken - its_shift)


def _point_back(store: Store, subject: tuple[int, int, Mapping[int, int]]) -> None:
    item, index, there = subject
    if store.domains[item].size == 1:
        store.bound(there[store.domains[item].lo], index, index)


def _cover(store: Store, subject: tuple[int, int, int]) -> None:
    result, item, sign = subject
    if sign > 0:
        store.bound(result, store.domains[item].lo, INFINITY)
    else:
        store.bound(result, -INFINITY, store.domains[item].hi)


_STEPWISE: dict[type[kinds.Constraint], Callable[[Stepwise, Any], None]] = {
    kinds.AllDifferent: Stepwise._all_different,
    kinds.Inverse: Stepwise._inverse,
    kinds.SingleCycle: Stepwise._single_cycle,
    kinds.Extremum: Stepwise._extremum,
    kinds.Cumulative: Stepwise._cumulative,
    kinds.NoOverlap: Stepwise._no_overlap,
}
