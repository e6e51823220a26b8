"""Prints a run: solutions and verdicts on standard output, and progress on standard error."""

import sys
from typing import TextIO

from fzn_linenc.cli.backlog import Backlog
from fzn_linenc.explain.caller import comment_ending
from fzn_linenc.flatzinc import output
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.progress import Progress
from fzn_linenc.search.events import Solution

_VERDICTS = {
    "complete": output.COMPLETE,
    "unsatisfiable": output.UNSATISFIABLE,
    "unbounded": output.UNBOUNDED,
}


class Printer(Progress):
    def __init__(self, stream: TextIO, shows_objective: bool = False) -> None:
        """`stream` takes the solutions. It is standard error when an export has standard output."""
        super().__init__()
        self._stream, self._shows_objective = stream, shows_objective
        self._backlog = Backlog(stream)

    def is_behind(self, outcome: Outcome) -> bool:
        return self._backlog.is_long(outcome.elapsed)

    def solution(self, outcome: Outcome, solution: Solution) -> None:
        text = output.assignments(outcome.shapes, solution.row)
        if self._shows_objective and outcome.objective_of(solution) is not None:
            text += output.comments([f"objective = {outcome.objective_of(solution)}"])
        if outcome.options.statistics and (outcome.sense or outcome.goals):
            text += output.statistics(outcome.objective_statistics(solution))
        write(text + output.SEPARATOR, self._stream)

    def finish(self, outcome: Outcome) -> None:
        lines = self._remarks(outcome)
        ending = comment_ending() if lines else ""
        text = output.comments([line + ending for line in lines])
        if outcome.options.statistics and (outcome.shown or not outcome.error):
            text += output.statistics(outcome.statistics() | _conflict_statistic(outcome))
        if outcome.core is not None:
            text += output.core(outcome.core)
        nothing = "" if outcome.shown or self._says_nothing(outcome) else output.UNKNOWN
        write(text + _VERDICTS.get(outcome.verdict or "", nothing), self._stream)

    def exit_status(self, outcome: Outcome) -> int:
        return 0

    def _remarks(self, outcome: Outcome) -> list[str]:
        topics = sorted(outcome.comments, key=lambda topic: topic != "sizes")
        lines = [line for topic in topics for line in outcome.comments[topic]]
        is_explained = {"explanation", "draft explanation"} & outcome.comments.keys()
        if outcome.options.explain_unsat and outcome.verdict == "unsatisfiable" and not is_explained:
            lines.append("the run stopped before the conflict was explained")
        return lines

    def _says_nothing(self, outcome: Outcome) -> bool:
        """Not even that the answer is unknown: the run has failed, or has only written to a pipe."""
        is_filter = self._stream is sys.stderr and outcome.options.encode_only
        return not outcome.shown and bool(outcome.error or is_filter)


def _conflict_statistic(outcome: Outcome) -> dict[str, str]:
    """Statistics are the one way by which data gets through MiniZinc. This is JSON within a JSON string."""
    if outcome.conflict is None:
        return {}
    import json

    return {"conflict": json.dumps(json.dumps(outcome.conflict))[1:-1]}


def write(text: str, stream: TextIO | None = None) -> None:
    buffer = (stream or sys.stdout).buffer
    buffer.write(text.encode("utf-8", "backslashreplace"))
    buffer.flush()
