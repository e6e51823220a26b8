"""What a sorter does, and the comparators that networks are made of."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from fzn_linenc.sat.formula import Formula

# A number in unary: `run[i]` means "more than i".
Run = Sequence[int]

# Which way truth flows. UP forces the output to be at least the sum, and DOWN at most the sum.
UP, DOWN, EXACT = 1, 2, 3


class Sorter(ABC):
    @abstractmethod
    def add(self, formula: Formula, runs: Sequence[Run], limit: int, flow: int = UP) -> Run:
        """The sum of `runs`, or `limit` where the sum is larger."""

    @abstractmethod
    def size(self, lengths: Sequence[int], limit: int) -> int:
        """The clauses that `add` makes for one direction of flow."""

    def add_partly(self, formula: Formula, runs: Sequence[Run], limit: int, flow: int = UP) -> list[Run]:
        """At most two runs with the same sum, for a caller that only compares it with a bound."""
        return [self.add(formula, runs, limit, flow)]

    def partial_size(self, lengths: Sequence[int], limit: int) -> tuple[int, list[int]]:
        """The clauses that `add_partly` makes, and the lengths of its runs."""
        return self.size(lengths, limit), [min(sum(lengths), limit)]


def larger(formula: Formula, xs: Run, ys: Run, flow: int) -> list[int]:
    """The upper outputs of a row of comparators."""
    outputs = formula.new_literals(min(len(xs), len(ys)))
    if flow & UP:
        formula.extend([(-x, output) for x, output in zip(xs, outputs)])
        formula.extend([(-y, output) for y, output in zip(ys, outputs)])
    if flow & DOWN:
        formula.extend([(x, y, -output) for x, y, output in zip(xs, ys, outputs)])
    return outputs


def smaller(formula: Formula, xs: Run, ys: Run, flow: int) -> list[int]:
    """The lower outputs of a row of comparators."""
    outputs = formula.new_literals(min(len(xs), len(ys)))
    if flow & UP:
        formula.extend([(-x, -y, output) for x, y, output in zip(xs, ys, outputs)])
    if flow & DOWN:
        formula.extend([(x, -output) for x, output in zip(xs, outputs)])
        formula.extend([(y, -output) for y, output in zip(ys, outputs)])
    return outputs
