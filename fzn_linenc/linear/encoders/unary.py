"""Unary (BEE): repeat each literal as often as its weight, and sort them all in one merge tree.

On Booleans with unit coefficients this is the plain sorter or cardinality network.

Size: O(n d a0). Propagation: on unit coefficients, that of the sorter; otherwise it detects conflicts.
In the paper: Section 3.2, and BEE in the opening of Section 5.
"""

from collections.abc import Sequence

from fzn_linenc.linear import short
from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Heights, Staircase, even_heights, increments
from fzn_linenc.sat.formula import Escape, Formula


class Unary(Encoder):
    name = "unary"
    groups = False

    def __init__(self, formula: Formula, terms: list[Staircase], limit: int, settings: Settings) -> None:
        super().__init__(formula, terms, limit, settings)
        runs = [
            [
                literal
                for rise, literal in zip(increments(heights), literals)
                for _ in range(min(rise, limit + 1))
            ]
            for heights, literals in terms
        ]
        if settings.moving_bound:
            sums = [settings.sorter.add(formula, runs, limit + 1)]
        else:
            sums = settings.sorter.add_partly(formula, runs, limit + 1)
        self._sums = [Staircase(even_heights(1, len(run)), run) for run in sums]

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        lengths = [min(heights[-1], limit + 1) for heights in shapes]
        return settings.sorter.size(lengths, limit + 1) + sum(lengths)

    def at_most(self, bound: int, unless: Escape = ()) -> None:
        short.at_most(self.formula, self._sums, bound, unless)
