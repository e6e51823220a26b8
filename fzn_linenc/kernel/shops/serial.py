"""A first schedule for a large project, by the serial generation scheme.

Propagation would move every waiting task after each decision. Here each task is placed once, as early as its
predecessors and the resources allow, and the one with the most work after it goes first.
"""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.kernel.proposals import Exhausted, Proposal, Unrecognised
from fzn_linenc.kernel.shops.profile import Profile
from fzn_linenc.problem import kinds
from fzn_linenc.thresholds import LIMITS


class SerialScheme:
    is_ready = True

    def __init__(self, kernel: Kernel) -> None:
        """Raises `Unrecognised` unless there are many tasks, all of fixed sizes."""
        self._kernel, domains = kernel, kernel.loader.domains
        self._uses = defaultdict[int, list[tuple[Profile, int, int]]](list)  # by start: duration and demand
        self._profiles = []
        for resource in kernel.structure.resources:
            self._profiles.append(profile := Profile(capacity := domains[resource.capacity].hi))
            for start, *sizes in resource.tasks:
                duration, demand = (domains[size] for size in sizes)
                if duration.size > 1 or demand.size > 1 or (duration.lo and demand.lo > capacity):
                    raise Unrecognised
                self._uses[start] += [(profile, duration.lo, demand.lo)] if duration.lo and demand.lo else []
        if len(self._uses) < LIMITS.fewest_serial_tasks:
            raise Unrecognised
        self.summary = f"a project of {len(self._uses)} tasks on {len(self._profiles)} shared resources"
        self._lags = self._precedences()
        self._waiting = self._by_priority()

    def adopt(self) -> None:
        """It has only one schedule to propose."""

    def propose(self, work: int) -> Proposal | None:
        domains, starts = self._kernel.loader.domains, dict[int, int]()
        if not self._waiting:
            raise Exhausted
        earliest = {x: domains[x].lo for x in self._waiting}
        while self._waiting:
            x = self._waiting.pop()
            starts[x] = self._place(x, earliest[x])
            for later, lag in self._lags[x].items():
                earliest[later] = max(earliest[later], starts[x] + lag)
        self._kernel.solver.trail.spend(sum(profile.ticks for profile in self._profiles))
        return Proposal({x: starts[x] for x in sorted(self._uses, key=starts.__getitem__)})

    def _place(self, x: int, start: int) -> int:
        uses = self._uses.get(x, [])
        while (fit := max([p.earliest_fit(start, *size) for p, *size in uses], default=start)) > start:
            start = fit
        for profile, duration, demand in uses:
            profile.take(start, duration, demand)
        return start

    def _precedences(self) -> dict[int, dict[int, int]]:
        """By variable: how much later each of some others must be."""
        lags = defaultdict[int, dict[int, int]](dict, {x: {} for x in self._uses})
        for c in self._kernel.loaded.constraints:
            if isinstance(c, kinds.Linear) and c.relation == "<=" and sorted(c.terms.values()) == [-1, 1]:
                later, first = sorted(c.terms, key=c.terms.__getitem__)
                lags[first][later] = max(-c.bound, lags[first].get(later, -c.bound))
        return lags

    def _by_priority(self) -> list[int]:
        """The most urgent last. Each variable is more urgent than those that follow it."""
        try:
            backwards = list(TopologicalSorter(self._lags).static_order())
        except CycleError:
            raise Unrecognised from None
        remaining: dict[int, int] = {}
        for x in backwards:
            chains = [max(lag, 0) + remaining[later] for later, lag in self._lags[x].items()]
            remaining[x] = max([0, *chains, *[duration for _, duration, _ in self._uses.get(x, ())]])
        return sorted(backwards, key=remaining.__getitem__)
