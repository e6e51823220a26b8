"""MiniZinc's `on_restart`: the model's own constraints say what each run of the kernel searches."""

from collections.abc import Iterable
from itertools import count
from typing import TYPE_CHECKING

from fzn_linenc.flatzinc.model import Operand, Variable, value_of
from fzn_linenc.flatzinc.on_restart import Status
from fzn_linenc.presolve.pipeline import presolve
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.events import Verdict
from fzn_linenc.search.record import Record
from fzn_linenc.search.statistics import publish
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS

if TYPE_CHECKING:
    from fzn_linenc.kernel.kernel import Kernel


def search_with_restarts(task: Task) -> Verdict | None:
    """None if the kernel cannot take the model."""
    exact = [x for x in task.model.on_restart.operands() if isinstance(x, Variable)]
    problem, assumed, _ = presolve(task.model, task.request(exact))
    if assumed or problem is None:
        return None if assumed else "unsatisfiable"
    bounds = Bounds(task, Record(task), problem, is_whole=True)
    return _Runs(task, bounds, bounds.kernel).search() if bounds.kernel else None


class _Runs:
    """Each run fixes the results of the restart functions in a scope, and follows the annotation."""

    def __init__(self, task: Task, bounds: Bounds, kernel: "Kernel") -> None:
        self._task, self._bounds, self._kernel, self._calls = task, bounds, kernel, task.model.on_restart
        self._solution: list[int] = []
        self._last_values: dict[Operand, int] = {}  # by the result of each `last_val`
        self._is_over = False

    def search(self) -> Verdict:
        """Only a refutation that holds for every restart is a proof. `complete` merely ends the search."""
        kernel, restarts, status = self._kernel, self._task.hints.restarts, Status.START
        for number in count(1):
            kernel.solver.assume(kernel.costs_at_most(self._bounds.cutoff))
            if not kernel.solver.is_consistent():
                return "complete" if self._solution else "unsatisfiable"
            if self._is_over or kernel.solver.has_given_up:
                break
            kernel.solver.open_scope()
            status = self._run(status, restarts and restarts.cutoff(number))
            kernel.solver.close_scope()
            kernel.counters["restarts"] += 1
            publish(self._task, None)
        return "open"

    def _run(self, status: Status, conflicts: int | None) -> Status:
        kernel, calls, task = self._kernel, self._calls, self._task
        draws = [(result, task.random.randint(lo, hi)) for lo, hi, result in calls.uniform]
        # In two steps, so that what the model computes from the first is noted even if the second fails.
        self._fix([*[(x, int(status)) for x in calls.status], *self._last_values.items(), *draws])
        self._fix(
            [(result, value_of(source, self._solution)) for source, result in calls.sol if self._solution]
        )
        kernel.annotation.prepare(kernel.choices)
        answer, stop = None, kernel.solver.conflicts + (conflicts or 1 << 60)
        while answer is None and kernel.solver.conflicts < stop and not kernel.solver.has_given_up:
            answer = kernel.run(kernel.annotation, stop - kernel.solver.conflicts, LIMITS.enumeration_turn)
            self._bounds.spend(LIMITS.first_turn)
        self._note_values()
        if not answer:
            return Status.UNKNOWN if answer is None else Status.UNSAT
        self._solution = kernel.incumbent()
        if task.sense:
            self._bounds.strategy = "on_restart"
            self._bounds.take(self._solution)
        else:
            task.announce(self._solution, "on_restart")
        return Status.SAT

    def _fix(self, values: Iterable[tuple[Operand, int]]) -> None:
        for operand, value in values:
            self._kernel.fix(self._number(operand), value)
        self._kernel.solver.is_consistent()
        self._note_values()

    def _note_values(self) -> None:
        bounds = self._kernel.solver.bounds
        self._is_over |= any(bounds(self._number(flag))[0] for flag in self._calls.complete)
        for source, result in self._calls.last_val:
            lo, hi = bounds(self._number(source))
            if lo == hi:
                self._last_values[result] = lo

    def _number(self, operand: Operand) -> int:
        if isinstance(operand, Variable):
            return self._bounds.presolved.representative[operand.number]
        return self._kernel.loader.constant(int(operand))
