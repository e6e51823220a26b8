"""Prints a run as the pseudo-Boolean competition and the MaxSAT Evaluation expect."""

from typing import TextIO

from fzn_linenc.cli.printer import Printer, write
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.search.events import Solution

_EXIT_STATUSES = {"UNKNOWN": 0, "SATISFIABLE": 10, "UNSATISFIABLE": 20, "OPTIMUM FOUND": 30}
_LITERALS_A_LINE = 20


class CompetitionPrinter(Printer):
    def __init__(self, stream: TextIO, in_bits: bool) -> None:
        """With `in_bits`, a solution is one word with a 0 or a 1 for each variable."""
        super().__init__(stream)
        self._in_bits = in_bits
        self._announced: Solution | None = None
        self._solutions: list[Solution] = []  # their `v` lines follow the `s` line

    def progress(self, outcome: Outcome, strategy: str) -> None:
        super().progress(outcome, strategy)
        if outcome.best and (not self._announced or self._announced.cost != outcome.best.cost):
            self._announced = outcome.best
            write(f"o {outcome.objective_of(outcome.best)}\n", self._stream)

    def solution(self, outcome: Outcome, solution: Solution) -> None:
        if outcome.is_optimising and not solution.tie:
            self._solutions.clear()
        self._solutions.append(solution)

    def finish(self, outcome: Outcome) -> None:
        lines = [f"c {line}" for line in self._remarks(outcome)]
        if outcome.options.statistics and (outcome.shown or not outcome.error):
            lines += [f"c {name}={value}" for name, value in outcome.statistics().items()]
        if not self._says_nothing(outcome):
            lines.append(f"s {_answer(outcome)}")
        lines += [f"v {line}" for solution in self._solutions for line in self._values(outcome, solution)]
        write("".join([f"{line}\n" for line in lines]), self._stream)

    def exit_status(self, outcome: Outcome) -> int:
        return _EXIT_STATUSES[_answer(outcome)]

    def _values(self, outcome: Outcome, solution: Solution) -> list[str]:
        if self._in_bits:
            return ["".join(map(str, solution.row))]
        words = [
            shape.name if value else f"-{shape.name}" for shape, value in zip(outcome.shapes, solution.row)
        ]
        return [" ".join(words[at : at + _LITERALS_A_LINE]) for at in range(0, len(words), _LITERALS_A_LINE)]


def _answer(outcome: Outcome) -> str:
    if outcome.verdict == "unsatisfiable":
        return "UNSATISFIABLE"
    if outcome.verdict == "complete" and outcome.sense:
        return "OPTIMUM FOUND"
    return "SATISFIABLE" if outcome.shown else "UNKNOWN"
