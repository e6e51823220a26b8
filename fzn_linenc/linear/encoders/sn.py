"""SN-Tare: layers of sorters, one for each digit of the coefficients.

A constant, the tare, is added so that the bound becomes b^(m+1) - 1, and one output of the top
layer says whether it is exceeded. The tare is never merged: it only shifts which outputs carry.
The top layer's last merge is replaced by clauses on its two inputs.

Size: O(n d log n log d log amax). Propagation: detects conflicts.
In the paper: Sections 5.4.3 and 5.4.6.
"""

from collections.abc import Sequence

from fzn_linenc.linear import short
from fzn_linenc.linear.encoders import digits
from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sorters import Run
from fzn_linenc.linear.staircase import Heights, Staircase, even_heights
from fzn_linenc.sat.formula import Escape, Formula


def tare(bound: int, base: int) -> int:
    """What makes the bound the largest number with as many digits."""
    return int(base ** len(digits.digits(bound, base))) - 1 - bound


class SnTare(Encoder):
    name = "sn"

    def __init__(self, formula: Formula, terms: list[Staircase], limit: int, settings: Settings) -> None:
        super().__init__(formula, terms, limit, self.adjust(settings))
        self._base = (
            self.settings.base or digits.best_base([t.heights for t in terms], limit, self.settings)[0]
        )
        self._columns = digits.columns(terms, self._base)

    @classmethod
    def adjust(cls, settings: Settings) -> Settings:
        return settings._replace(moving_bound=False)  # the tare depends on the bound

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        return digits.best_base(shapes, limit, cls.adjust(settings))[1]

    def at_most(self, bound: int, unless: Escape = ()) -> None:
        base, sorter = self._base, self.settings.sorter
        *lower, top = self._columns
        *limits, top_limit = digits.layer_limits(bound, base, len(self._columns))
        # Above the bound's own digits, the tare's are all b - 1.
        added = tare(bound, base) - base ** len(digits.digits(bound, base))
        carry: Run = []
        for runs, limit in zip(lower, limits):
            added, digit = divmod(added, base)
            carry = sorter.add(self.formula, [*runs, carry], limit - digit)[base - digit - 1 :: base]
        halves = sorter.add_partly(self.formula, [*top, carry], top_limit)
        terms = [Staircase(even_heights(1, len(run)), run) for run in halves]
        short.at_most(self.formula, terms, top_limit - 1, unless)
