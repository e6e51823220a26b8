"""The direct encoding: a literal for `x = v`, exactly one of them true. It suits labels."""

from bisect import bisect_left
from collections.abc import Mapping

from fzn_linenc.domain import Domain
from fzn_linenc.integers.base import Integer
from fzn_linenc.sat import gates
from fzn_linenc.sat.at_most_one import at_most_one
from fzn_linenc.sat.formula import Assignment, Formula


class DirectInteger(Integer):
    direct = True

    def __init__(
        self, formula: Formula, domain: Domain, causes: Mapping[int, list[int]] | None = None
    ) -> None:
        """Given `causes`, this is a view: each value's literals, of which exactly one in all is true."""
        super().__init__(formula, domain)
        if causes is None:
            literals = formula.new_literals(len(self.values))
            formula.add(*literals)
            at_most_one(formula, literals)
            causes = {value: [literal] for value, literal in zip(self.values, literals)}
        self._causes = causes
        self._pairs = [(value, literal) for value in self.values for literal in causes[value]]

    def weighted_literals(self) -> tuple[int, list[tuple[int, int]]]:
        return 0, self._pairs

    def decode(self, model: Assignment) -> int:
        for value, literal in self._pairs:
            if model[abs(literal)] == literal:
                return value
        raise AssertionError("exactly one value is taken")

    def pin(self, value: int) -> list[int]:
        return [self.equals(value)]

    def phases(self, value: int) -> list[int]:
        return [literal if value == its else -literal for its, literal in self._pairs]

    def _equality(self, value: int) -> int:
        return gates.any_of(self.formula, self._causes[value])

    def _threshold(self, value: int) -> int:
        return self.ladder[bisect_left(self.values, value) - 1]

    def _ladder(self) -> list[int]:
        formula = self.formula
        exactly = [self.equals(value) for value in self.values]
        if len(exactly) <= 2:
            return exactly[1:]
        rungs = [-exactly[0], *formula.new_literals(len(exactly) - 3), exactly[-1]]
        for this, reached, passed in zip(exactly[1:], rungs, rungs[1:]):
            formula.extend([(-passed, reached), (-this, reached), (-this, -passed), (-reached, passed, this)])
        return rungs

    def _bit(self, position: int) -> int:
        lo = self.domain.lo
        ones = [self.equals(value) for value in self.values if value - lo >> position & 1]
        zeros = [self.equals(value) for value in self.values if not value - lo >> position & 1]
        bit = gates.any_of(self.formula, ones)
        if len(ones) > 1:
            self.formula.extend([(-bit, -literal) for literal in zeros])
        return bit
