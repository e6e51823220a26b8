"""SN-Opt: the layers of SN-Tare without a tare, so that a new bound costs a few clauses.

Each lower layer's count modulo b is a digit of the sum, and the top layer's count is the rest.
A bound is a lexicographic comparison with those digits.

Size: O(n d log n log d log amax), then O(log amax) clauses for each bound.
Propagation: detects conflicts.
In the paper: Section 5.4.5.
"""

from collections.abc import Sequence

from fzn_linenc.linear.encoders import digits
from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sorters import Run
from fzn_linenc.linear.staircase import Heights, Staircase
from fzn_linenc.sat.formula import FALSE, TRUE, Escape, Formula


class SnOpt(Encoder):
    name = "sn-opt"

    def __init__(self, formula: Formula, terms: list[Staircase], limit: int, settings: Settings) -> None:
        super().__init__(formula, terms, limit, settings._replace(moving_bound=True))
        base = self._base = digits.best_base([term.heights for term in terms], limit, self.settings)[0]
        columns = digits.columns(terms, base)
        self._digits: list[Run] = []  # each in unary, lowest first
        carry: Run = []
        for runs, most in zip(columns, digits.layer_limits(limit, base, len(columns))):
            count = settings.sorter.add(formula, [*runs, carry], most)
            carry = count[base - 1 :: base]
            self._digits.append(count if runs is columns[-1] else self._remainder(count))

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        return digits.best_base(shapes, limit, settings._replace(moving_bound=True))[1]

    def _remainder(self, count: Run) -> Run:
        base = self._base
        remainder = self.formula.new_literals(min(base - 1, len(count)))
        for start in range(0, len(count), base):
            block = count[start : start + base]
            full = block[base - 1 :]
            self.formula.extend([(-reached, *full, digit) for reached, digit in zip(block, remainder)])
        return remainder

    def at_most(self, bound: int, unless: Escape = ()) -> None:
        for position, digit in reversed(list(enumerate(self._digits))):
            allowed, bound = divmod(bound, self._base**position)
            self.formula.add(-_reaches(digit, allowed + 1), *unless)
            unless = (-_reaches(digit, allowed), *unless)


def _reaches(run: Run, count: int) -> int:
    return TRUE if count == 0 else run[count - 1] if count <= len(run) else FALSE
