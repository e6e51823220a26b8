"""Solving a FlatZinc file from Python."""

import os
import time
from dataclasses import dataclass
from math import prod
from typing import Any, Literal

from fzn_linenc.errors import LinencError
from fzn_linenc.export.destinations import Destinations
from fzn_linenc.flatzinc.output import cells
from fzn_linenc.options import Options
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.supervisor import Supervisor
from fzn_linenc.search.events import Note, Solution

Status = Literal["optimal", "all_solutions", "satisfied", "unsatisfiable", "unknown"]


@dataclass(frozen=True)
class Result:
    status: Status
    solutions: list[dict[str, Any]]
    """The output variables of each solution. An array is a list, nested if it has several dimensions."""
    objective: int | None
    bound: int | None
    """No solution has a better objective than this."""
    statistics: dict[str, int | float | str]
    messages: list[str]
    """Warnings, and the lines of `report` and `explain_unsat`."""


def solve(path: str | os.PathLike[str], **options: bool | int | str) -> Result:
    """Solve a text or JSON FlatZinc file. The options are those of the command line.

    Raises `LinencError` for bad input, and for a failure before any solution was found.
    """
    collector = _Collector()
    outcome = Outcome(Options(**{"statistics": True, **options}), collector, time.monotonic())
    with Supervisor(outcome, Destinations(outcome.options, os.fspath(path))).run(os.fspath(path)):
        if outcome.error and not collector.solutions:
            raise LinencError(outcome.error)
    messages = collector.messages + [line for lines in outcome.comments.values() for line in lines]
    cost = outcome.best.cost if outcome.best else None
    objective, bound = (None if value is None else outcome.sense * value for value in (cost, outcome.bound))
    messages += [outcome.error] if outcome.error else []
    return Result(_status(outcome), collector.solutions, objective, bound, outcome.statistics(), messages)


def _status(outcome: Outcome) -> Status:
    if outcome.verdict == "unsatisfiable":
        return "unsatisfiable"
    if outcome.verdict == "complete":
        return "optimal" if outcome.sense else "all_solutions"
    return "satisfied" if outcome.shown else "unknown"


class _Collector:
    def __init__(self) -> None:
        self.solutions: list[dict[str, Any]] = []
        self.messages: list[str] = []

    def solution(self, outcome: Outcome, solution: Solution) -> None:
        self.solutions.append(
            {
                shape.name: _nested(
                    list(map(bool, values)) if shape.is_bool else values, shape.index_sets or ()
                )
                for shape, values in cells(outcome.shapes, solution.row)
            }
        )

    def progress(self, outcome: Outcome, strategy: str) -> None:
        pass

    def note(self, outcome: Outcome, note: Note) -> None:
        self.messages.append(note.text)


def _nested(values: list[Any], index_sets: tuple[tuple[int, int], ...]) -> Any:
    if not index_sets:
        return values[0]
    (lo, hi), inner = index_sets[0], index_sets[1:]
    size = prod(last - first + 1 for first, last in inner)
    return [_nested(values[i * size : (i + 1) * size], inner) for i in range(hi - lo + 1)]
