"""A depth-first search on propagation alone. It learns nothing, so it soon gives up when it keeps failing."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from itertools import islice
from random import Random
from typing import NamedTuple

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem.problem import Infeasible, Problem
from fzn_linenc.propagation.stepwise import Stepwise
from fzn_linenc.search.guide import Phase
from fzn_linenc.thresholds import LIMITS


class Plan(NamedTuple):
    phases: Sequence[Phase]  # they must name every variable that matters
    targets: Mapping[int, int] = {}  # values to try before the phase's choice
    prices: Mapping[int, Mapping[int, int]] = {}  # or else the cheapest value, if these are known
    limits: Mapping[int, Domain] = {}  # for this dive alone


class _Choice(NamedTuple):
    mark: int  # on the trail
    variable: int
    others: Domain
    deadline: int  # in work; a dive that fails back to here later is given up


def _nth(domain: Domain, position: int) -> int:
    return (
        next(islice(domain, position, None))
        if domain.has_holes and domain.size < LIMITS.most_listed_choices
        else domain.ceil(domain.lo + position)
    )


# Each takes a domain and the failures that its variable has had. The least is chosen.
_VARIABLE_CHOICES: dict[str, Callable[[Domain, int], float]] = {
    "first_fail": lambda domain, _: domain.size,
    "most_constrained": lambda domain, _: domain.size,
    "anti_first_fail": lambda domain, _: -domain.size,
    "smallest": lambda domain, _: domain.lo,
    "largest": lambda domain, _: -domain.hi,
    "max_regret": lambda domain, _: domain.lo - domain.ceil(domain.lo + 1),
    "dom_w_deg": lambda domain, failures: min(domain.size, 1 << 30) / (1 + failures),
}
_VALUE_CHOICES: dict[str, Callable[[Domain, Random], int]] = {
    **dict.fromkeys(("indomain_max", "indomain_reverse_split", "outdomain_min"), lambda domain, _: domain.hi),
    **dict.fromkeys(
        ("indomain_random", "indomain_split_random", "outdomain_random"),
        lambda domain, random: _nth(domain, random.randrange(domain.size)),
    ),
    "indomain_median": lambda domain, _: _nth(domain, (domain.size - 1) // 2),
    "indomain_middle": lambda domain, _: domain.ceil((domain.lo + domain.hi) // 2),
}


class Diver:
    def __init__(self, problem: Problem, random: Random) -> None:
        """Raises `Infeasible` if there is nothing to dive for."""
        self.network = Stepwise(problem)
        self.store = self.network.store
        self.failures = Counter[int]()  # by the variable that was decided last
        self._random = random
        self.store.work += self.network.size
        self.network.run(LIMITS.propagation_rounds * self.network.size + LIMITS.propagation_spare_work * 10)
        self.pass_work = self.store.work - self.network.size  # of visiting every constraint
        self._longest_run = 3 * self.pass_work + LIMITS.dive_spare_work
        self._root = len(self.store.trail)
        self._places: dict[int, tuple[int, int]] = {}  # the phase and rank of each variable
        self._keys: list[Callable[[Domain, int], float] | None] = []
        self._queue: list[tuple[int, float, int, int]] = []

    def dive(self, plan: Plan, spare: int, work: int, most: int = INFINITY) -> list[int] | None:
        """Values that propagation has no objection to.

        It may do `most` work, or only `work` once it has failed. `spare` is the part that it may waste.
        """
        try:
            for variable, domain in plan.limits.items():
                self.store.keep(variable, domain)
            if self.network.run(5 * self._longest_run):
                self._line_up(plan.phases)
                return self._search(plan, spare, self.store.work + min(work, most), self.store.work + most)
        except Infeasible:
            pass
        finally:
            self.network.undo(self._root)
        return None

    def _search(self, plan: Plan, spare: int, limit: int, last: int) -> list[int] | None:
        store, network = self.store, self.network
        path: list[_Choice] = []
        refuted: set[int] = set()
        seen, variable, values = len(store.trail), 0, None
        while store.work < (limit if refuted else last):
            try:
                if values is None:
                    self._requeue(store.trail[seen:], is_undone=False)
                    seen = len(store.trail)
                    if not (variable := self._next()):
                        return [domain.lo for domain in store.domains[:-1]]
                    values = self._decide(variable, plan, variable in refuted)
                    if (others := store.domains[variable] - values).size:
                        path.append(_Choice(len(store.trail), variable, others, store.work + spare))
                store.keep(variable, values)
                values = None
                if not network.run(self._longest_run):
                    raise Infeasible  # bounds that creep mostly end that way
            except Infeasible:
                self.failures[variable] += 1
                if not path or (spare := path[-1].deadline - store.work) < 0:
                    return None
                seen, variable, values, _ = path.pop()
                undone = store.trail[seen:]
                network.undo(seen)
                self._requeue(undone, is_undone=True)
                refuted.add(variable)
        return None

    def _decide(self, variable: int, plan: Plan, has_failed: bool) -> Domain:
        """The values to try first."""
        store, choice = self.store, plan.phases[self._places[variable][0]].value_choice
        pick = _VALUE_CHOICES.get(choice, lambda domain, _: domain.lo)
        store.work += 10
        domain = store.domains[variable]
        if (target := plan.targets.get(variable)) is not None and target in domain:
            return Domain.span(target, target)
        if prices := plan.prices.get(variable):
            store.work += domain.size // 4
            return Domain.of([min(domain, key=lambda value: prices.get(value, INFINITY))])
        value = pick(domain, self._random)
        if variable in self.network.origins:
            step = -1 if value == domain.hi else 1
            self.network.fit(variable, step)
            domain = store.domains[variable]
            value = domain.lo if step > 0 else domain.hi
        if domain.size > (1 if "split" in choice else LIMITS.dive_splits_from if has_failed else INFINITY):
            middle = (domain.lo + domain.hi) // 2
            return Domain.span(domain.lo, middle) if value <= middle else Domain.span(middle + 1, domain.hi)
        return Domain.span(value, value)

    def _line_up(self, phases: Sequence[Phase]) -> None:
        self._keys = [_VARIABLE_CHOICES.get(phase.variable_choice) for phase in phases]
        self._places = {}
        for number, phase in enumerate(phases):
            for rank, variable in enumerate(phase.variables):
                is_open = self.store.domains[variable].size > 1 and variable not in self.network.skipped
                if is_open and variable not in self._places:
                    self._places[variable] = number, rank
        self._queue = list(map(self._entry, self._places))
        heapify(self._queue)
        self.store.work += 3 * len(self._queue)

    def _entry(self, variable: int) -> tuple[int, float, int, int]:
        phase, rank = self._places[variable]
        key = self._keys[phase]
        return phase, key(self.store.domains[variable], self.failures[variable]) if key else 0, rank, variable

    def _requeue(self, changes: list[tuple[int, Domain, Domain]], is_undone: bool) -> None:
        """Every change gets a new entry, and the old one is dropped when it comes up."""
        domains, places = self.store.domains, self._places
        self.store.work += 2 * len(changes)
        for variable in {change[0] for change in changes}:
            if (
                variable in places
                and domains[variable].size > 1
                and (is_undone or self._keys[places[variable][0]])
            ):
                heappush(self._queue, self._entry(variable))

    def _next(self) -> int:
        queue, domains = self._queue, self.store.domains
        while queue:
            variable = queue[0][3]
            if domains[variable].size > 1 and self._entry(variable) <= queue[0]:
                return variable
            heappop(queue)
        return 0
