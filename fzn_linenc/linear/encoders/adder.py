"""Adder: put each bit in the columns of its weight, and reduce each column with full and half adders.

The result is the sum in binary, so one circuit serves every bound.

Size: O(n log d log amax). Propagation: none promised.
In the paper: Sections 3.1 and 4.1.
"""

from collections import defaultdict, deque
from collections.abc import Sequence

from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Heights, Staircase, total
from fzn_linenc.sat import gates
from fzn_linenc.sat.formula import FALSE, Escape, Formula


class Adder(Encoder):
    name = "adder"
    on_bits = True
    groups = False

    def __init__(self, formula: Formula, terms: list[Staircase], limit: int, settings: Settings) -> None:
        super().__init__(formula, terms, limit, settings)
        self.bits = self.add_up()

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        return 14 * sum([heights[0].bit_count() for heights in shapes]) + limit.bit_length()

    def add_up(self) -> list[int]:
        columns = defaultdict[int, deque[int]](deque)
        for (weight,), (literal,) in self.terms:
            for position in range(weight.bit_length()):
                if weight >> position & 1:
                    columns[position].append(literal)
        bits: list[int] = []
        for position in range(total(self.terms).bit_length() - 1):
            column = columns.pop(position, deque([FALSE]))
            while len(column) > 1:
                a, b = column.popleft(), column.popleft()
                low, carry = gates.full_adder(self.formula, a, b, column.popleft() if column else FALSE)
                column.append(low)
                columns[position + 1].append(carry)
            bits.append(column[0])
        # The sum is too small for two bits of the top column to be true, so that one needs no adders.
        return [*bits, gates.any_of(self.formula, columns[len(bits)])]

    def at_most(self, bound: int, unless: Escape = ()) -> None:
        for clause in gates.bits_at_most(self.bits, bound):
            self.formula.add(*clause, *unless)
