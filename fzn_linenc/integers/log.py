"""The log encoding: the binary digits of `x - lo`. It suits wide arithmetic."""

from itertools import pairwise

from fzn_linenc.domain import Domain
from fzn_linenc.integers.base import Integer
from fzn_linenc.sat import gates
from fzn_linenc.sat.formula import TRUE, Formula


class LogInteger(Integer):
    wide = True

    def __init__(self, formula: Formula, domain: Domain) -> None:
        super().__init__(formula, domain)
        self._digits = formula.new_literals((domain.hi - domain.lo).bit_length())
        self._thresholds: dict[int, int] = {}
        formula.extend(gates.bits_at_most(self._digits, domain.hi - domain.lo))
        for (_, below), (above, _) in pairwise(domain.ranges):
            self._forbid(below + 1, above)

    def weighted_literals(self) -> tuple[int, list[tuple[int, int]]]:
        return self.domain.lo, [(1 << position, digit) for position, digit in enumerate(self._digits)]

    def pin(self, value: int) -> list[int]:
        value -= self.domain.lo
        return [digit if value >> position & 1 else -digit for position, digit in enumerate(self._digits)]

    def _forbid(self, first: int, stop: int) -> None:
        """A hole falls into blocks of values that share their leading digits. Each takes one clause."""
        lo = self.domain.lo
        while first < stop:
            start = first - lo
            free = min((start & -start).bit_length(), (stop - first).bit_length()) - 1
            self.formula.add(*[-digit for digit in self.pin(first)[free:]])
            first += 1 << free

    def _bit(self, position: int) -> int:
        return self._digits[position]

    def _threshold(self, value: int) -> int:
        if value not in self._thresholds:
            reached = TRUE  # by the digits seen so far, from the lowest
            for wanted in self.pin(value):
                gate = gates.all_of if wanted > 0 else gates.any_of
                reached = gate(self.formula, (abs(wanted), reached))
            self._thresholds[value] = reached
        return self._thresholds[value]

    def _ladder(self) -> list[int]:
        rungs = super()._ladder()
        self.formula.extend([(-high, low) for low, high in pairwise(rungs)])
        return rungs
