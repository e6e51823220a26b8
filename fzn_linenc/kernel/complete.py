"""The complete search: runs between restarts, each led by one brancher, under the bound on the cost.

Most runs go by activity. Short ones by the annotation, and until there is a solution by a greedy rule, come
in between, and all share what they learn. The annotation leads more often if its clauses have far less glue.
A fixed search has only the annotation, and restarts only if that says so.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count, cycle
from typing import TYPE_CHECKING, NamedTuple

from fzn_linenc.cached import cached
from fzn_linenc.flatzinc.annotations import luby
from fzn_linenc.kernel.branching.base import Brancher
from fzn_linenc.kernel.kernel import TICKS, UNLIMITED, Kernel
from fzn_linenc.kernel.strides import Strides
from fzn_linenc.thresholds import LIMITS

if TYPE_CHECKING:
    from fzn_linenc.kernel.decomposition import Decomposition

# The annotation's conflicts for each of activity's: at least, before and after a first solution, and at most.
_SEEKING_SHARE, _PROVING_SHARE, _HIGHEST_SHARE = 0.12, 0.05, 1.5
_EVEN_GLUE_RATIO = 4.5  # an annotation with so many times less glue gets as many conflicts as activity
_MOST_HALVINGS = 5
_MEMORY = 0.9995  # of an average, over one conflict


class Run(NamedTuple):
    lead: Brancher
    conflicts: int
    follows_best: bool = True
    lets_times_follow: bool = False
    halvings: int = 0  # of the gap, if it probes for a much better cost


class _Average:
    """Over the recent conflicts."""

    value = _weight = 0.0

    def add(self, total: int, conflicts: int) -> None:
        self._weight = self._weight * _MEMORY**conflicts + conflicts
        self.value += (total - conflicts * self.value) / self._weight


class CompleteSearch:
    def __init__(self, kernel: Kernel) -> None:
        self._kernel, self._solver, self._engine = kernel, kernel.solver, kernel.engine
        self._runs = self._fixed_runs() if kernel.settings.is_fixed else self._free_runs()
        self._run: Run | None = None
        self._run_ends = 0  # at this count of conflicts
        self._kept_at = 0  # the count when a run by activity last paused
        self._next_decomposition = 0
        self._glues = defaultdict[Brancher, _Average](_Average)
        self._levels = _Average()
        self._strides = Strides(-UNLIMITED)
        self._may_stride = bool(kernel.structure.objective) and not kernel.settings.is_fixed

    @property
    def lower(self) -> int:
        """No solution within the last cutoff costs less."""
        return self._strides.lower

    @property
    def depth(self) -> float:
        """The decision level of recent conflicts under activity, or 0 before the first."""
        return self._levels.value

    def search(self, cutoff: int, work: int) -> bool | None:
        """True once there is a solution that costs at most `cutoff`, and False if there is none.

        The cutoff must never rise.
        """
        solver, strides, stop = self._solver, self._strides, self._solver.trail.ticks + TICKS * work
        while not solver.has_given_up:
            run = self._due_run(cutoff)
            self._decompose(cutoff)
            target = strides.target(cutoff) if self._may_stride and cutoff < UNLIMITED else cutoff
            conflicts = min(self._run_ends, self._next_decomposition) - solver.conflicts
            answer = self._resume(run, target) and self._follow(run.lead, conflicts, stop)
            if answer:
                strides.note_solution(cutoff, self._engine.cost)
            elif answer is False and target < cutoff:
                strides.note_refutation(target)
                answer = None
            if answer is not None or solver.trail.ticks >= stop:
                return answer
        return None

    def _due_run(self, cutoff: int) -> Run:
        if self._solver.conflicts >= self._run_ends or not self._run:
            self._kernel.counters["restarts"] += self._run is not None
            self._run = next(self._runs)
            self._run_ends = self._solver.conflicts + self._run.conflicts
            self._strides.start_run(cutoff, self._run.halvings)
            self._solver.restart()
        return self._run

    def _resume(self, run: Run, target: int) -> bool:
        """Whatever else has used the solver since. False if the target is refuted."""
        kernel, solver = self._kernel, self._solver
        solver.assume(kernel.costs_at_most(target))
        if solver.is_at_facts:
            if not solver.is_consistent():
                return False
            self._strides.lower = max(self.lower, solver.bounds(kernel.loaded.cost)[0])
            run.lead.prepare(kernel.choices)
        if self._engine.has_solution:
            self._engine.return_to_best()
        kernel.free.follows_incumbent = run.follows_best and self._engine.has_solution and target < UNLIMITED
        kernel.free.lets_times_follow = run.lets_times_follow
        return True

    def _follow(self, lead: Brancher, conflicts: int, stop: int) -> bool | None:
        """Search on until that tick at most, and note the glue and the levels of the conflicts."""
        solver, is_by_activity = self._solver, lead is self._kernel.activity
        ticks = stop - solver.trail.ticks
        before, glue, levels = solver.conflicts, solver.total_glue, solver.total_levels
        if is_by_activity:
            answer = self._by_activity(conflicts, ticks)
        else:
            answer = self._engine.search(lead, conflicts, ticks)
        if made := solver.conflicts - before:
            self._glues[lead].add(solver.total_glue - glue, made)
            if is_by_activity:
                self._levels.add(solver.total_levels - levels, made)
        return answer

    def _by_activity(self, conflicts: int, ticks: int) -> bool | None:
        """It goes on from its own scores and phases, as those that other searches leave would mislead it."""
        solver, free = self._solver, self._kernel.free
        if self._kept_at not in (0, solver.conflicts):
            solver.restart()
            free.restore_state()
        answer = self._engine.search_by_activity(conflicts, ticks)
        free.keep_state()
        self._kept_at = solver.conflicts
        return answer

    def _decompose(self, cutoff: int) -> None:
        if self._solver.conflicts >= self._next_decomposition:
            percent = self._kernel.settings.decompose_at
            stride = max(1, min(LIMITS.conflicts_between_decompositions, percent * 5))
            self._next_decomposition = self._solver.conflicts + stride
            if self._solver.conflicts:
                self._decomposition.update(cutoff)

    @cached
    def _decomposition(self) -> "Decomposition":
        from fzn_linenc.kernel.decomposition import Decomposition

        return Decomposition(self._kernel)

    def _fixed_runs(self) -> Iterator[Run]:
        kernel, restarts = self._kernel, self._kernel.guide.restarts
        yield from self._warm_start()
        for number in count(1):
            cutoff = restarts.cutoff(number) if restarts else None
            yield Run(kernel.annotation, min(cutoff or UNLIMITED, UNLIMITED))

    def _warm_start(self) -> Iterator[Run]:
        kernel = self._kernel
        if kernel.guide.warm_start and not self._engine.has_solution:
            yield Run(kernel.toward(kernel.guide.warm_start), LIMITS.warm_start_conflicts)

    def _free_runs(self) -> Iterator[Run]:
        kernel, engine, unit = self._kernel, self._engine, LIMITS.restart_conflicts
        yield from self._warm_start()
        if kernel.settings.is_seeded and not kernel.structure.objective:  # or an easy model ignores the seed
            yield Run(kernel.toward_random_values(), LIMITS.seeding_conflicts)
        halvings = cycle(range(1, _MOST_HALVINGS + 1))
        owed = 1.0  # runs of the annotation
        for number in count(1):
            while owed >= 1:
                owed -= 1
                if kernel.annotated:
                    yield Run(kernel.annotation, unit)
                if not engine.has_solution:
                    yield Run(kernel.greedy, unit // 2 + 1, lets_times_follow=True)
            if number % LIMITS.runs_per_target == 0:
                kernel.free.forget_target()
            is_loose = engine.has_solution and number % 2 == 0 and bool(kernel.structure.starts)
            yield Run(kernel.activity, unit * luby(number), number % 4 == 0, is_loose)
            if engine.has_solution and number % LIMITS.runs_per_probe == 0:
                yield Run(kernel.activity, unit, follows_best=False, halvings=next(halvings))
            owed += luby(number) * self._annotation_share()

    def _annotation_share(self) -> float:
        kernel = self._kernel
        least = _PROVING_SHARE if self._engine.has_solution else _SEEKING_SHARE
        if not (kernel.annotated and (glue := self._glues[kernel.annotation].value)):
            return least
        ratio = self._glues[kernel.activity].value / glue
        return min(max(least, (ratio / _EVEN_GLUE_RATIO) ** 4), _HIGHEST_SHARE)
