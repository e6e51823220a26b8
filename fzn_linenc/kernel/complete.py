"""The complete search: runs between restarts, each led by one brancher, under the bound on the cost.

Until there is a solution, the annotation, activity and greedy runs take turns, and share what they learn.
A fixed search has only the annotation, and restarts only if that says so.
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from fzn_linenc.cached import cached
from fzn_linenc.flatzinc.annotations import luby
from fzn_linenc.kernel.branching.base import Brancher
from fzn_linenc.kernel.decomposition import Decomposition
from fzn_linenc.kernel.kernel import TICKS, UNLIMITED, Kernel
from fzn_linenc.thresholds import LIMITS


class Run(NamedTuple):
    name: str
    lead: Brancher
    conflicts: int
    follows_best: bool = True
    lets_times_follow: bool = False


class CompleteSearch:
    def __init__(self, kernel: Kernel) -> None:
        self._kernel, self._solver, self._engine = kernel, kernel.solver, kernel.engine
        self._runs = self._fixed_runs() if kernel.settings.is_fixed else self._free_runs()
        self._run: Run | None = None
        self._run_ends = 0  # at this count of conflicts
        self._next_decomposition = 0
        self.lower = -UNLIMITED  # no solution within the last cutoff costs less

    def search(self, cutoff: int, work: int) -> bool | None:
        """True once there is a solution that costs at most `cutoff`, and False if there is none."""
        solver, stop = self._solver, self._solver.trail.ticks + TICKS * work
        while not solver.has_given_up:
            if solver.conflicts >= self._run_ends or not self._run:
                self._kernel.counters["restarts"] += self._run is not None
                self._run = next(self._runs)
                self._run_ends = solver.conflicts + self._run.conflicts
                solver.restart()
            self._decompose(cutoff)
            if not self._resume(self._run, cutoff):
                return False
            conflicts = min(self._run_ends, self._next_decomposition) - solver.conflicts
            answer = self._engine.search(self._run.lead, conflicts, stop - solver.trail.ticks)
            if answer is not None or solver.trail.ticks >= stop:
                return answer
        return None

    def _resume(self, run: Run, cutoff: int) -> bool:
        """Whatever else has used the solver since. False if the cutoff is refuted."""
        kernel, solver = self._kernel, self._solver
        solver.assume(kernel.costs_at_most(cutoff))
        if solver.is_at_facts:
            if not solver.is_consistent():
                return False
            self.lower = solver.bounds(kernel.loaded.cost)[0]
            run.lead.prepare(kernel.choices)
        if self._engine.has_solution:
            self._engine.return_to_best()
        kernel.free.follows_incumbent = run.follows_best and self._engine.has_solution and cutoff < UNLIMITED
        kernel.free.lets_times_follow = run.lets_times_follow
        return True

    def _decompose(self, cutoff: int) -> None:
        if self._solver.conflicts >= self._next_decomposition:
            percent = self._kernel.settings.decompose_at
            stride = max(1, min(LIMITS.conflicts_between_decompositions, percent * 5))
            self._next_decomposition = self._solver.conflicts + stride
            if self._solver.conflicts:
                self._decomposition.update(cutoff)

    @cached
    def _decomposition(self) -> Decomposition:
        return Decomposition(self._kernel)

    def _fixed_runs(self) -> Iterator[Run]:
        kernel, restarts = self._kernel, self._kernel.guide.restarts
        yield from self._warm_start()
        for number in count(1):
            cutoff = restarts.cutoff(number) if restarts else None
            yield Run("search", kernel.annotation, min(cutoff or UNLIMITED, UNLIMITED))

    def _warm_start(self) -> Iterator[Run]:
        kernel = self._kernel
        if kernel.guide.warm_start and not self._engine.has_solution:
            yield Run("warm start", kernel.toward(kernel.guide.warm_start), LIMITS.warm_start_conflicts)

    def _free_runs(self) -> Iterator[Run]:
        kernel, unit = self._kernel, LIMITS.restart_conflicts
        yield from self._warm_start()
        if kernel.settings.is_seeded and not kernel.structure.objective:  # or an easy model ignores the seed
            yield Run("random", kernel.toward_random_values(), LIMITS.seeding_conflicts)
        for number in count(1):
            if kernel.annotated:
                yield Run("annotation", kernel.annotation, unit)
            if not self._engine.has_solution and number % 2:
                yield Run("greedy", kernel.greedy, unit, lets_times_follow=True)
            is_loose = self._engine.has_solution and number % 2 == 0 and bool(kernel.structure.starts)
            yield Run("activity", kernel.activity, unit * luby(number), number % 4 > 0, is_loose)
