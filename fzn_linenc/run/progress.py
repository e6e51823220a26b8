"""Warnings, and the table that `-v` asks for, on standard error."""

import sys

from fzn_linenc.run.outcome import Outcome
from fzn_linenc.search.events import Note, Solution

_ROW = "{:>8}  {:>14}  {:>14}  {:>7}  {}"
_QUIET_SECONDS = 0.25  # between rows that only move the bound


class Progress:
    def __init__(self) -> None:
        self._last_row: tuple[float, Solution | None] | None = None

    def is_behind(self, outcome: Outcome) -> bool:
        return False

    def progress(self, outcome: Outcome, strategy: str) -> None:
        if not outcome.options.verbose:
            return
        best, bound = outcome.best and outcome.best.cost, outcome.bound
        if self._last_row is None:
            print(_ROW.format("time", "best", "bound", "gap", "strategy"), file=sys.stderr)
        elif (
            self._last_row[1] is outcome.best
            and outcome.elapsed < self._last_row[0] + _QUIET_SECONDS
            and best != bound
        ):
            return
        self._last_row = outcome.elapsed, outcome.best
        gap = "-" if outcome.gap is None else f"{outcome.gap:.1%}"
        shown = ["-" if cost is None else outcome.objective(cost) for cost in (best, bound)]
        shown[0] = ",".join(map(str, outcome.goal_values(outcome.best))) or shown[0]
        print(_ROW.format(f"{outcome.elapsed:.2f}", *shown, gap, strategy), file=sys.stderr)

    def note(self, outcome: Outcome, note: Note) -> None:
        if note.is_warning:
            print(f"fzn-linenc: warning: {note.text}", file=sys.stderr)
        elif outcome.options.verbose:
            print(f"{outcome.elapsed:8.2f}  {note.text}", file=sys.stderr)
