"""Prints a run: solutions and verdicts on standard output, and progress on standard error."""

import sys
from typing import TextIO

from fzn_linenc.flatzinc import output
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.search.events import Note, Solution

_ROW = "{:>8}  {:>14}  {:>14}  {:>7}  {}"
_QUIET_SECONDS = 0.25  # between rows that only move the bound
_VERDICTS = {"complete": output.COMPLETE, "unsatisfiable": output.UNSATISFIABLE}


class Printer:
    def __init__(self, stream: TextIO) -> None:
        """`stream` takes the solutions. It is standard error when an export has standard output."""
        self._stream = stream
        self._last_row: tuple[float, Solution | None] | None = None

    def solution(self, outcome: Outcome, solution: Solution) -> None:
        text = output.assignments(outcome.shapes, solution.row)
        if outcome.options.statistics and outcome.sense:
            text += output.statistics(outcome.objective_statistics(solution))
        write(text + output.SEPARATOR, self._stream)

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
        gap = (
            "-" if best is None or bound is None else f"{(best - bound) / max(abs(best), abs(bound), 1):.1%}"
        )
        shown = ["-" if cost is None else outcome.sense * cost for cost in (best, bound)]
        print(_ROW.format(f"{outcome.elapsed:.2f}", *shown, gap, strategy), file=sys.stderr)

    def note(self, outcome: Outcome, note: Note) -> None:
        if note.is_warning:
            print(f"fzn-linenc: warning: {note.text}", file=sys.stderr)
        elif outcome.options.verbose:
            print(f"{outcome.elapsed:8.2f}  {note.text}", file=sys.stderr)

    def finish(self, outcome: Outcome) -> None:
        text = "".join([output.comments(lines) for lines in outcome.comments.values()])
        if (
            outcome.options.explain_unsat
            and outcome.verdict == "unsatisfiable"
            and "explanation" not in outcome.comments
        ):
            text += output.comments(["the run stopped before the conflict was explained"])
        if outcome.options.statistics and (outcome.shown or not outcome.error):
            text += output.statistics(outcome.statistics())
        is_filter = self._stream is sys.stderr and outcome.options.encode_only
        nothing = "" if outcome.shown or outcome.error or is_filter else output.UNKNOWN
        write(text + _VERDICTS.get(outcome.verdict or "", nothing), self._stream)


def write(text: str, stream: TextIO | None = None) -> None:
    buffer = (stream or sys.stdout).buffer
    buffer.write(text.encode("utf-8", "backslashreplace"))
    buffer.flush()
