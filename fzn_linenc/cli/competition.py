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
        self._announced: int | float | None = None
        self._solutions: list[Solution] = []  # their `v` lines follow the `s` line

    def progress(self, outcome: Outcome, strategy: str) -> None:
        super().progress(outcome, strategy)
        self._announce(outcome)

    def solution(self, outcome: Outcome, solution: Solution) -> None:
        if outcome.is_optimising and not solution.tie and not outcome.is_diverse:
            self._solutions.clear()
        self._solutions.append(solution)

    def finish(self, outcome: Outcome) -> None:
        self._announce(outcome)
        lines = [f"c {line}" for line in self._remarks(outcome)]
        if outcome.options.statistics and (outcome.shown or not outcome.error):
            lines += [f"c {name}={value}" for name, value in outcome.statistics().items()]
        if not self._says_nothing(outcome):
            lines.append(f"s {_answer(outcome)}")
        lines += [f"v {line}" for solution in self._solutions for line in self._values(outcome, solution)]
        write("".join([f"{line}\n" for line in lines]), self._stream)

    def exit_status(self, outcome: Outcome) -> int:
        return _EXIT_STATUSES[_answer(outcome)]

    def _announce(self, outcome: Outcome) -> None:
        if (objective := outcome.objective_of(outcome.best)) not in (None, self._announced):
            self._announced = objective
            write(f"o {objective}\n", self._stream)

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
    is_by_cost = outcome.objective_of(outcome.best) is not None and outcome.options.changes != "first"
    if outcome.verdict == "complete" and is_by_cost:
        return "OPTIMUM FOUND"
    return "SATISFIABLE" if outcome.shown else "UNKNOWN"
