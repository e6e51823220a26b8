"""A constraint on bits, as a comparison of two binary sums: the positive terms and the negative ones.

Neither side then needs inverted bits, so carries are false where values are small, which is what an
engine tries first. A sum and its negation also get the same gates.
"""

from itertools import zip_longest

from fzn_linenc.linear import short
from fzn_linenc.linear.encoders.adder import Adder
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Staircase, total
from fzn_linenc.linear.terms import Term, staircases
from fzn_linenc.sat.formula import FALSE, TRUE, Escape, Formula


class Sides:
    def __init__(self, formula: Formula, terms: list[Term], adder: type[Adder], settings: Settings) -> None:
        self._formula, self._adder, self._settings = formula, adder, settings
        self._left, added = staircases([(a, x) for a, x in terms if a > 0], True)
        self._right, taken = staircases([(-a, x) for a, x in terms if a < 0], True)
        self._constant = added - taken

    def at_most(self, bound: int, unless: Escape) -> None:
        left, right = self._aligned(self._left, self._right)
        room = bound - self._constant + (1 << len(right)) - 1
        short.binary_sum_at_most(self._formula, left, [-bit for bit in right], room, unless)

    def equal(self, bound: int, unless: Escape) -> None:
        for mine, theirs in self._balanced(bound):
            self._formula.add(-mine, theirs, *unless)
            self._formula.add(mine, -theirs, *unless)

    def different(self, bound: int, unless: Escape) -> None:
        pairs = self._balanced(bound)
        witnesses = self._formula.new_literals(len(pairs))
        self._formula.add(*witnesses, *unless)
        for witness, (mine, theirs) in zip(witnesses, pairs):
            self._formula.add(-witness, mine, theirs)
            self._formula.add(-witness, -mine, -theirs)

    def _balanced(self, bound: int) -> list[tuple[int, ...]]:
        """Pairs of bits that all agree exactly when the sum is `bound`."""
        gap = bound - self._constant
        filler = [Staircase((abs(gap),), (TRUE,))] if gap else []
        sides = (self._left, self._right + filler) if gap > 0 else (self._left + filler, self._right)
        return list(zip(*self._aligned(*sides)))

    def _aligned(self, *sides: list[Staircase]) -> list[list[int]]:
        sums = [self._adder(self._formula, s, total(s), self._settings).bits if s else [FALSE] for s in sides]
        return [list(bits) for bits in zip(*zip_longest(*sums, fillvalue=FALSE))]
