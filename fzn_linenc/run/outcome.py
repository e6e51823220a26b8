"""Merges the workers' events into one account of the run, and decides what is shown."""

import time
from operator import le
from typing import Any, Protocol

from fzn_linenc.explain.sizes import Sizes
from fzn_linenc.explain.summary import Summary
from fzn_linenc.flatzinc.model import OutputShape, Start
from fzn_linenc.flatzinc.units import Unit, shown
from fzn_linenc.options import OPTIONS, Options
from fzn_linenc.run.protocol import News
from fzn_linenc.search.events import (
    Bound,
    Comments,
    Core,
    Decided,
    Event,
    Narrowed,
    Note,
    Shortlist,
    Solution,
    Started,
    Statistics,
    Verdict,
)

Number = int | float


class Display(Protocol):
    def solution(self, outcome: "Outcome", solution: Solution) -> None: ...
    def progress(self, outcome: "Outcome", strategy: str) -> None: ...
    def note(self, outcome: "Outcome", note: Note) -> None: ...
    def is_behind(self, outcome: "Outcome") -> bool: ...


class Outcome:
    """The supervisor's account of a run. The best solution only improves, and none is shown twice."""

    def __init__(self, options: Options, display: Display, started: float) -> None:
        self.options = options
        self.shapes: list[OutputShape] = []
        self.sense = 0
        self.unit: Unit | None = None  # of the cost
        self.goals: tuple[tuple[int, Unit | None], ...] = ()
        self.ends_at_optimum = False
        self.start: Start | None = None
        self.is_diverse = False
        self.best: Solution | None = None
        self.bound: int | None = None  # on the cost
        self.verdict: Verdict | None = None
        self.core: list[str] | None = None
        self.conflict: dict[str, Any] | None = None
        self.shown = 0
        self.improved_at = 0.0  # seconds
        self.stopped_by: str | None = None  # the rule by which the best solution is good enough
        self.is_declined = False  # the display wants no more solutions
        self.comments: dict[str, list[str]] = {}
        self.history: list[tuple[float, Number | None, Number | None]] = []  # time, objective and bound
        self.sizes: Sizes | None = None
        self.error: str | None = None
        self.peak_megabytes = 0
        self._display = display
        self._started = started
        self._statistics: dict[str, Number | str] = {}
        self._bound_by: str | None = None
        self._held: Solution | None = None  # the best, until it is shown
        self._candidate: Solution | None = None  # under --pareto, the latest that is not yet proved
        self._shortlist: Shortlist | None = None
        self._is_shortlist_final = False
        self._repair: int | None = None  # the changes that made the start a solution
        self._listed: set[tuple[int, ...]] = set()  # a second worker would find these again
        self._narrowed: dict[int, tuple[int, int]] = {}
        self._warnings: set[Note] = set()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def is_optimising(self) -> bool:
        return bool(self.sense or (self.goals and not self.options.pareto))

    @property
    def gap(self) -> float | None:
        """As a share of the best value, as MIP solvers give it. None where that means nothing."""
        cost = self.best and self.best.cost
        if cost is None or self.bound is None:
            return None
        return (cost - self.bound) / abs(cost) if cost else 0.0 if cost == self.bound else None

    @property
    def bounds_meet(self) -> bool:
        return self.best is not None and self.bound is not None and self.best.cost == self.bound

    @property
    def has_enough(self) -> bool:
        options = self.options
        if self.is_declined or self.is_diverse:
            return self.is_declined or self._is_shortlist_final
        if self.is_optimising and (options.all_optimal or options.optimal_solutions >= 0):
            return 0 < options.optimal_solutions <= len(self._listed)
        default = 0 if self.sense or self.goals or options.all_solutions else 1
        return 0 < (options.solutions if options.solutions >= 0 else default) <= self.shown

    def take(self, event: Event | Sizes) -> Event | None:
        """Return as much of the event as is news to the other workers."""
        if isinstance(event, Solution) and event.strategy == "start" and self.start and not self.best:
            self._repair = self.start.changes(event.row)
        match event:
            case Started():
                self.shapes, self.sense, self.unit, self.goals = event[:4]
                self.ends_at_optimum, self.start, self.is_diverse = event[4:]
                self._warn_of_idle_rules()
            case Solution() if self.has_enough:
                pass
            case Solution() if self.is_optimising and not event.tie:
                return event if self._improve(event) else None
            case Solution() if self.options.pareto and not event.tie:
                self._candidate = event
            case Solution() if self.is_diverse:
                self._shortlist = self._shortlist if self.best else Shortlist([event], (1,))
                self.best = event
            case Solution():
                self._list(event)
            case Shortlist():
                self._shortlist = min(event, self._shortlist or event, key=lambda shortlist: shortlist.rank)
                self._is_shortlist_final |= event.is_final and self._is_current(event)
            case Bound(cost, strategy) if self.bound is None or cost > self.bound:
                self.bound, self._bound_by = cost, strategy
                self._progress(strategy)
                return event
            case Sizes():
                self.sizes = event
            case Narrowed(bounds):
                return self._narrow(bounds)
            case Core(entries) if self.core is None or len(entries) <= len(self.core):
                self.core = entries
            case Decided("unsatisfiable") if self.best:
                self.error = "internal error: the workers contradict each other; please report this model"
            case Decided(verdict) if self.verdict in (None, "open") and not self.has_enough:
                self.verdict = verdict
            case Statistics(entries):
                self._statistics = entries
            case Comments(topic, lines, data):
                self.comments[topic] = lines
                if topic == "explanation" or (data and "explanation" not in self.comments):
                    self.conflict = data
            case Note() if event not in self._warnings:
                self._warnings.update([event] if event.is_warning else [])
                self._display.note(self, event)
        return None

    def news(self) -> tuple[News, ...]:
        """What a worker that starts now has missed."""
        return (
            *([self.best] if self.best and self.is_optimising else []),
            *([] if self.bound is None else [Bound(self.bound, "")]),
            *([Narrowed(dict(self._narrowed))] if self._narrowed else []),
        )

    def show_latest(self) -> None:
        """If improving solutions are wanted. Under a time limit, it waits for a slow reader."""
        options = self.options
        if (options.all_solutions or options.intermediate or options.solutions >= 0) and not self.is_diverse:
            may_wait = options.time_limit and options.solutions < 0
            if not (may_wait and self._display.is_behind(self)):
                self._release()

    def close(self) -> None:
        """The run is over."""
        self._show_shortlist()
        self._release()
        if self._candidate and self.verdict != "complete" and not self.has_enough:
            self._list_unproved(self._candidate)
        if self.core is not None and self.verdict is None and not self.has_enough:
            self.verdict = "complete" if self.best else "unsatisfiable"  # a core comes only after the proof
        if self.verdict not in ("complete", "unsatisfiable"):
            self.core = None
        if "explanation" in self.comments:
            self.comments.pop("draft explanation", None)
        if self.start and self.best:
            self.comments["start"] = self._account_of_changes(self.start, self.best)

    def objective(self, cost: int | None) -> Number | None:
        """A cost as the modeller sees it."""
        return None if cost is None else shown(self.sense * cost, self.unit)

    def goal_values(self, solution: Solution | None) -> list[Number]:
        costs = solution.costs if solution else ()
        return [shown(sense * cost, unit) for (sense, unit), cost in zip(self.goals, costs)]

    def objective_of(self, solution: Solution | None) -> Number | None:
        """With several goals it is the model's first, which is the solve item's objective if there is one."""
        changes, values = self.options.changes, self.goal_values(solution)
        own = values[1:] if changes == "first" else values[:-1] if changes == "last" else values
        return next(iter(own), self.objective(solution and solution.cost))

    def objective_statistics(self, solution: Solution | None) -> dict[str, Number | str]:
        values = {
            "objective": self.objective_of(solution),
            "objectiveBound": self.objective(self.bound),
            "solutionBy": solution.strategy if solution and self.is_optimising else None,
            "boundBy": self._bound_by if self.is_optimising else None,
            "changes": self.start.changes(solution.row) if self.start and solution else None,
            **{f"objective{number}": value for number, value in enumerate(self.goal_values(solution), 1)},
        }
        return {name: value for name, value in values.items() if value is not None}

    def statistics(self) -> dict[str, Number | str]:
        solving = self.elapsed - float(self._statistics.get("initTime", 0))
        totals = {
            "solveTime": round(max(solving, 0), 3),
            "nSolutions": self.shown,
            "peakMem": self.peak_megabytes,
        }
        stop = {"stoppedBy": self.stopped_by} if self.stopped_by and self.verdict != "complete" else {}
        return {**self.objective_statistics(self.best), **self._statistics, **totals, **stop}

    def summary(self) -> Summary:
        flags = self.options.flags()
        return Summary(self.verdict or "open", self.elapsed, self.history, self.gap, flags, self.conflict)

    def _warn_of_idle_rules(self) -> None:
        for name in self.options.stopping_rules:
            if not (self.is_optimising if name == "stall_time" else self.sense):
                needs = "an objective or goals in order" if name == "stall_time" else "a single objective"
                self.take(Note(f"{OPTIONS[name].flag} is ignored: it needs {needs}", is_warning=True))

    def _improve(self, solution: Solution) -> bool:
        if self.best and _rank(self.best) <= _rank(solution):
            return False
        self.best = self._held = solution
        self.improved_at = self.elapsed
        self._progress(solution.strategy)
        self.show_latest()
        return True

    def _list(self, solution: Solution) -> None:
        """One of all solutions, of the optimal ones, or of the points of a Pareto front."""
        if solution.tie and self.best and not self._listed:
            self._release()
            self._listed.add(tuple(self.best.row))
        identity = solution.costs if self.options.pareto else tuple(solution.row)
        if identity not in self._listed and not self.has_enough:
            self._listed.add(identity)
            self.best = solution
            if self.options.pareto:
                self._progress(solution.strategy)
            self._show(solution)

    def _list_unproved(self, solution: Solution) -> None:
        if not any(all(map(le, point, solution.costs)) for point in self._listed):
            self._display.note(
                self, Note("the last solution may not be on the Pareto front", is_warning=True)
            )
            self._list(solution)

    def _is_current(self, shortlist: Shortlist) -> bool:
        return not self.best or _rank(shortlist.solutions[-1]) <= _rank(self.best)

    def _show_shortlist(self) -> None:
        """The different solutions, or a repair that the end of the run has cut short."""
        shortlist = self._shortlist
        if shortlist and (
            self._is_current(shortlist) if self.is_diverse else not (self.best or self._candidate)
        ):
            self._held = None
            for self.best in shortlist.solutions:
                self._show(self.best)
        if self.is_diverse and self.best and self.sense and self.best.cost == self.bound:
            self.verdict = "complete"

    def _account_of_changes(self, start: Start, last: Solution) -> list[str]:
        now = (
            f"the last solution changes {start.changes(last.row)} of the start's {len(start.counted)} values"
        )
        if self._repair is None:
            return [now]
        repaired = f"the start is repaired with {self._repair} change{'s' * (self._repair > 1)}"
        return [repaired if self._repair else "the start is still feasible", now]

    def _narrow(self, bounds: dict[int, tuple[int, int]]) -> Narrowed | None:
        tighter = {}
        for variable, (lo, hi) in bounds.items():
            known = self._narrowed.get(variable)
            both = (max(lo, known[0]), min(hi, known[1])) if known else (lo, hi)
            if both != known:
                tighter[variable] = self._narrowed[variable] = both
        return Narrowed(tighter) if tighter else None

    def _progress(self, strategy: str) -> None:
        best = self.objective(self.best and self.best.cost)
        self.history.append((self.elapsed, best, self.objective(self.bound)))
        self._display.progress(self, strategy)

    def _release(self) -> None:
        if held := self._held:
            self._held = None
            self._show(held)

    def _show(self, solution: Solution) -> None:
        self.shown += 1
        self._display.solution(self, solution)


def _rank(solution: Solution) -> tuple[int, ...]:
    return solution.costs if solution.cost is None else (solution.cost,)
