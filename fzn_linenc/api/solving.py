"""Solving FlatZinc from Python."""

import os
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from math import prod
from typing import Any, Literal

from fzn_linenc.api.keywords import options_from
from fzn_linenc.errors import LinencError
from fzn_linenc.export.destinations import Destinations
from fzn_linenc.flatzinc import output
from fzn_linenc.run.inputs import Input
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.progress import Progress
from fzn_linenc.run.supervisor import Supervisor
from fzn_linenc.search.events import Note, Solution

Status = Literal["optimal", "all_solutions", "satisfied", "unsatisfiable", "unbounded", "unknown"]


@dataclass(frozen=True)
class Result:
    status: Status
    solutions: list[dict[str, Any]]
    """The output variables of each solution. An array is a list, nested if it has several dimensions."""
    objective: int | float | None
    bound: int | float | None
    """No solution has a better objective than this."""
    statistics: dict[str, int | float | str]
    messages: list[str]
    """Warnings, and the lines of `report` and `explain_unsat`."""
    goals: list[int | float] = field(default_factory=list)
    """In a model with several goals, their values in the last solution."""
    core: list[str] = field(default_factory=list)
    """The model's assumptions that the verdict rests on."""
    conflict: dict[str, Any] | None = None
    """With `explain_unsat`, the constraints that cannot all be met."""


def solve(
    path: str | os.PathLike[str] | None = None,
    *,
    text: str | bytes | None = None,
    on_solution: Callable[[Result], object] | None = None,
    **options: Any,
) -> Result:
    """Solve text or JSON FlatZinc, from a file or from `text`. The options are those of the command line.

    `on_solution` gets a `Result` for each solution as it is found, and stops the search by returning True.
    Raises `LinencError` for bad input, and for a failure before any solution was found.
    """
    started, source = time.monotonic(), _input(path, text)
    if on_solution is not None and not callable(on_solution):
        raise LinencError(f"on_solution must be a function, not {on_solution!r}")
    for name, default in ("statistics", True), ("intermediate", on_solution is not None):
        options[name] = default if options.get(name) is None else options[name]
    if client := _client(options.get("cluster")):
        options["cluster"] = client.scheduler.address
    collector = _Collector(on_solution)
    outcome = Outcome(options_from(options), collector, started)
    with Supervisor(outcome, source, Destinations(outcome.options, source.file), client).run():
        if outcome.error and not collector.solutions:
            raise LinencError(outcome.error)
    messages = collector.messages + [line for lines in outcome.comments.values() for line in lines]
    messages += [outcome.error] if outcome.error else []
    return _result(outcome, _status(outcome), collector.solutions, messages)


def _input(path: Any, text: Any) -> Input:
    if (path is None) == (text is None):
        raise LinencError("solve takes either the path of a FlatZinc file, or its `text`")
    if isinstance(text, str | bytes):
        data = text.encode(errors="replace") if isinstance(text, str) else text
        return Input("text", None, lambda: data)
    if text is not None:
        raise LinencError(f"text must be a string or bytes, not {text!r}")
    if not isinstance(path, str | bytes | os.PathLike) or "\0" in (name := os.fsdecode(path)):
        raise LinencError(f"path must name a file, unlike {path!r}")
    if ";" in name and "solve" in name and not os.path.exists(name):
        raise LinencError("this looks like FlatZinc, not a path; use solve(text=...)")
    return Input.of_path(name)


def _client(cluster: Any) -> Any:
    """The caller's own Dask client, if that is what this is."""
    distributed = sys.modules.get("distributed")
    if not (distributed and isinstance(cluster, distributed.Client)):
        return None
    if cluster.asynchronous or cluster.status != "running":
        raise LinencError("cluster must be an address, or a Dask Client that is running and not asynchronous")
    return cluster


def _result(outcome: Outcome, status: Status, solutions: list[dict[str, Any]], messages: list[str]) -> Result:
    objective, bound = outcome.objective_of(outcome.best), outcome.objective(outcome.bound)
    goals = outcome.goal_values(outcome.best)
    return Result(
        status,
        solutions,
        objective,
        bound,
        outcome.statistics(),
        messages,
        goals,
        outcome.core or [],
        outcome.conflict,
    )


def _status(outcome: Outcome) -> Status:
    if outcome.verdict in ("unsatisfiable", "unbounded"):
        return outcome.verdict
    if outcome.verdict == "complete":
        return "optimal" if outcome.is_optimising else "all_solutions"
    return "satisfied" if outcome.shown else "unknown"


class _Collector(Progress):
    def __init__(self, on_solution: Callable[[Result], object] | None) -> None:
        super().__init__()
        self.solutions: list[dict[str, Any]] = []
        self.messages: list[str] = []
        self._on_solution = on_solution

    def solution(self, outcome: Outcome, solution: Solution) -> None:
        self.solutions.append(
            {
                shape.name: _nested(output.values(shape, counts), shape.index_sets or ())
                for shape, counts in output.cells(outcome.shapes, solution.row)
            }
        )
        if self._on_solution:
            so_far = _result(outcome, "satisfied", self.solutions[-1:], list(self.messages))
            if self._on_solution(so_far) is True:
                outcome.is_declined = True

    def note(self, outcome: Outcome, note: Note) -> None:
        self.messages.append(note.text)
        if outcome.options.verbose:
            super().note(outcome, note)


def _nested(values: list[Any], index_sets: tuple[tuple[int, int], ...]) -> Any:
    if not index_sets:
        return values[0]
    (lo, hi), inner = index_sets[0], index_sets[1:]
    size = prod(last - first + 1 for first, last in inner)
    return [_nested(values[i * size : (i + 1) * size], inner) for i in range(hi - lo + 1)]
