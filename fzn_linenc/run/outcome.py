"""Merges the workers' events into one account of the run, and decides what is shown."""

import time
from typing import Protocol

from fzn_linenc.flatzinc.model import OutputShape
from fzn_linenc.options import Options
from fzn_linenc.search.events import (
    Bound,
    Comments,
    Decided,
    Event,
    Note,
    Solution,
    Started,
    Statistics,
    Verdict,
)


class Display(Protocol):
    def solution(self, outcome: "Outcome", solution: Solution) -> None: ...
    def progress(self, outcome: "Outcome", strategy: str) -> None: ...
    def note(self, outcome: "Outcome", note: Note) -> None: ...


class Outcome:
    def __init__(self, options: Options, display: Display, started: float) -> None:
        self.options = options
        self.shapes: list[OutputShape] = []
        self.sense = 0
        self.best: Solution | None = None
        self.bound: int | None = None  # on the cost
        self.verdict: Verdict | None = None
        self.shown = 0
        self.comments: dict[str, list[str]] = {}
        self.history: list[tuple[float, int | None, int | None]] = []  # time, objective and bound
        self.error: str | None = None
        self.peak_megabytes = 0
        self._display = display
        self._started = started
        self._statistics: dict[str, int | float | str] = {}
        self._held: Solution | None = None  # the best, when only the last is to be shown
        self._rows: set[tuple[int, ...]] = set()  # those shown: a second worker finds them again
        self._notes: set[Note] = set()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def has_enough(self) -> bool:
        options = self.options
        if self.sense and self.lists_optima:
            return 0 < options.optimal_solutions <= len(self._rows)
        default = 0 if self.sense or options.all_solutions else 1
        return 0 < (options.solutions if options.solutions >= 0 else default) <= self.shown

    @property
    def lists_optima(self) -> bool:
        return self.options.all_optimal or self.options.optimal_solutions >= 0

    def take(self, event: Event) -> bool:
        """True if the event is news to the other workers."""
        match event:
            case Started(shapes, sense):
                self.shapes, self.sense = shapes, sense
            case Solution() if not self.has_enough:
                return self._take_solution(event)
            case Bound(cost, strategy) if self.bound is None or cost > self.bound:
                self.bound = cost
                self._progress(strategy)
                return True
            case Decided(verdict) if self.verdict in (None, "open") and not self.has_enough:
                self.verdict = verdict
            case Statistics(entries):
                self._statistics = entries
            case Comments(topic, lines):
                self.comments[topic] = lines
                if "explanation" in self.comments:
                    self.comments.pop("draft explanation", None)
            case Note() if event not in self._notes:
                self._notes.update([event] if event.is_warning else [])
                self._display.note(self, event)
        return False

    def news(self) -> tuple[Event, ...]:
        """What a worker that starts now has missed."""
        best = [self.best] if self.best and self.best.cost is not None else []
        return (*best, *([] if self.bound is None else [Bound(self.bound, "")]))

    def release(self) -> None:
        """Show the best solution, if it has been held back."""
        if held := self._held:
            self._held = None
            self._show(held)

    def objective_statistics(self, solution: Solution | None) -> dict[str, int | float | str]:
        costs = {"objective": solution and solution.cost, "objectiveBound": self.bound}
        return {name: self.sense * cost for name, cost in costs.items() if cost is not None}

    def statistics(self) -> dict[str, int | float | str]:
        solving = self.elapsed - float(self._statistics.get("initTime", 0))
        totals = {
            "solveTime": round(max(solving, 0), 3),
            "nSolutions": self.shown,
            "peakMem": self.peak_megabytes,
        }
        return {**self.objective_statistics(self.best), **self._statistics, **totals}

    def _take_solution(self, solution: Solution) -> bool:
        options, best = self.options, self.best
        if solution.cost is not None and not solution.tie:
            if best and best.cost is not None and best.cost <= solution.cost:
                return False
            self.best = self._held = solution
            self._progress(solution.strategy)
            if options.all_solutions or options.intermediate or options.solutions >= 0:
                self.release()
            return True
        if solution.tie and best and not self._rows:
            self.release()
            self._rows.add(tuple(best.row))
        if tuple(solution.row) not in self._rows and not self.has_enough:
            self._rows.add(tuple(solution.row))
            self.best = solution
            self._show(solution)
        return False

    def _progress(self, strategy: str) -> None:
        costs = self.best and self.best.cost, self.bound
        best, bound = (None if cost is None else self.sense * cost for cost in costs)
        self.history.append((self.elapsed, best, bound))
        self._display.progress(self, strategy)

    def _show(self, solution: Solution) -> None:
        self.shown += 1
        self._display.solution(self, solution)
