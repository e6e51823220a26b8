"""Large neighbourhood search: hold most variables as the incumbent has them, and search the rest briefly.

Neighbourhoods are nested. All but a region is held once, and then several are searched inside it, so each
costs only as much as its region. Bandits choose the kind and the brancher. A kind grows when its searches
are exhausted, and shrinks when they run out of conflicts. To cross plateaus, some steps accept an equal
cost, and after a stall a slightly worse one.
"""

from dataclasses import dataclass
from random import Random

from fzn_linenc.kernel.bandit import Bandit
from fzn_linenc.kernel.branching.base import Brancher, Variables
from fzn_linenc.kernel.branching.simple import CheapTerms, RandomValues
from fzn_linenc.kernel.kernel import TICKS, Kernel
from fzn_linenc.kernel.neighbourhoods.table import Kind, kinds_for
from fzn_linenc.thresholds import LIMITS

_REGION_RATIO = 4  # variables of a region, for each of a neighbourhood
_SIDEWAYS = 1 / 3  # of the steps, which accept an equal cost
_WORSENING = 1 / 4  # of those, after a stall
_RETURN = 1 / 20  # of the regions, which begin at the best solution
_MOST_STRIDES = 6
_MOST_PATIENCE = 8
_STEP_TICKS = 120 * TICKS  # for this module's own time


@dataclass(eq=False)
class _Arm:
    kind: Kind
    size: float
    steps: int = 0

    def adapt(self, answer: bool | None) -> None:
        """Quickly at first."""
        haste = 1 / (5 + self.steps)
        self.steps += 1
        if answer is False and not self.kind.size:
            self.size = min(len(self.kind.pool), self.size * (1.02 + haste) + 0.1)
        elif answer is None and not self.kind.size:
            self.size = max(2, self.size / (1.05 + haste))


class NeighbourhoodSearch:
    def __init__(self, kernel: Kernel, random: Random) -> None:
        self._kernel, self._solver, self._engine = kernel, kernel.solver, kernel.engine
        self._random = random
        arms = [_Arm(kind, kind.size or LIMITS.first_freed) for kind in kinds_for(kernel)]
        self.is_possible = bool(arms)
        self._arms = Bandit(arms, random, [arm.kind.favour for arm in arms])
        leads = [
            kernel.activity,
            kernel.greedy,
            RandomValues(kernel.domains, kernel.seed()),
            CheapTerms(kernel.domains, kernel.seed(), kernel.structure.objective),
        ]
        self._leads = Bandit([*leads, kernel.annotation] if kernel.annotated else leads, random)
        self._fruitless = 0  # steps since the best cost fell
        self._typical_gain = 0.0

    def search(self, work: int) -> None:
        trail = self._solver.trail
        stop = trail.ticks + TICKS * work
        self._solver.reset()
        self._kernel.free.follows_incumbent = True
        while trail.ticks < stop and not self._solver.has_given_up and self._solver.is_consistent():
            if self._engine.cost > self._engine.best_cost and self._random.random() < _RETURN:
                self._engine.return_to_best()
            self._search_region(self._arms.choose(), stop + TICKS * work)

    def _search_region(self, arm: _Arm, stop: int) -> None:
        kind, solver = arm.kind, self._solver
        self._kernel.free.lets_times_follow = kind.lets_times_follow
        size = max(LIMITS.smallest_region, int(_REGION_RATIO * arm.size))
        if not kind.nests or size >= len(kind.pool):
            self._step(arm, kind.pool, solver.trail.ticks)
            return
        started = solver.trail.ticks
        region = kind.neighbourhood.select(kind.pool, size)
        solver.open_scope()
        kind.holder.hold(kind.pool, region)
        if solver.is_consistent():
            self._engine.focus()
            for _ in range(LIMITS.region_steps):
                self._step(arm, region, started)
                if (started := solver.trail.ticks) >= stop:
                    break
            self._engine.unfocus()
        solver.close_scope()

    def _step(self, arm: _Arm, region: Variables, started: int) -> None:
        kind, solver, engine = arm.kind, self._solver, self._engine
        cost, best = engine.cost, engine.best_cost
        freed = kind.neighbourhood.select(region, int(arm.size))
        lead = self._leads.choose()
        is_sideways = lead is not self._kernel.activity and self._random.random() < _SIDEWAYS
        solver.open_scope()
        kind.holder.hold(region, freed)
        answer = self._descend(lead, freed, cost + self._tolerance() if is_sideways else cost - 1)
        solver.close_scope()
        solver.trail.spend(_STEP_TICKS)
        if not is_sideways:
            arm.adapt(answer)
        reward = self._reward(cost - engine.cost, engine.best_cost < best)
        self._arms.learn(reward, solver.trail.ticks - started)
        self._leads.learn(reward, solver.trail.ticks - started)

    def _descend(self, lead: Brancher, freed: Variables, bound: int) -> bool | None:
        """After each better solution, ask for twice that gain. Returns the last answer."""
        kernel, solver, engine = self._kernel, self._solver, self._engine
        patience = min(1 + self._fruitless / LIMITS.neighbourhood_patience, _MOST_PATIENCE)
        conflicts = int(LIMITS.neighbourhood_conflicts * patience)
        answer: bool | None = False
        for stride in range(_MOST_STRIDES):
            before = engine.cost
            solver.require(kernel.costs_at_most(bound))
            if not solver.is_consistent():
                return False
            lead.prepare(freed)
            answer = engine.search(lead, conflicts, TICKS * LIMITS.neighbourhood_work)
            if not answer or engine.cost >= before:
                break
            solver.restart()
            least = solver.bounds(kernel.loaded.cost)[0]
            bound = min(engine.cost - 1, max(least, engine.cost - 2 * (before - engine.cost) * bool(stride)))
        return answer

    def _tolerance(self) -> int:
        if self._fruitless > LIMITS.worsening_from and self._random.random() < _WORSENING:
            return int(self._random.expovariate(2) * self._typical_gain)
        return 0

    def _reward(self, gain: int, is_best: bool) -> float:
        """Gains shrink as a search goes on, so each is weighed against recent ones."""
        if not is_best:
            self._fruitless += 1
            return 0.1 * (gain > 0)
        self._fruitless = 0
        self._typical_gain += (gain - self._typical_gain) * (0.2 if self._typical_gain else 1)
        return 1 + min(3, gain / self._typical_gain)
