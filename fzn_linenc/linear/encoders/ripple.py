"""Ripple (FznTini, Picat): multiply by shifting and adding, then add in a tree of ripple-carry adders.

Size: O(n log d log amax). Propagation: none promised.
In the paper: Section 5.6.1.
"""

from collections import deque
from collections.abc import Sequence
from itertools import zip_longest

from fzn_linenc.linear.encoders.adder import Adder
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Heights
from fzn_linenc.sat import gates
from fzn_linenc.sat.formula import FALSE


class Ripple(Adder):
    name = "ripple"

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        return 3 * super().estimate(shapes, limit, settings)  # sparse words need many half adders

    def add_up(self) -> list[int]:
        products = []
        for coefficient, word in self._words():
            shifts = [shift for shift in range(coefficient.bit_length()) if coefficient >> shift & 1]
            products.append(self._total([[FALSE] * shift + word for shift in shifts]))
        return self._total(products)

    def _words(self) -> list[tuple[int, list[int]]]:
        """Neighbouring terms whose weights double are one binary number times a coefficient."""
        words: list[tuple[int, list[int]]] = []
        for (weight,), (literal,) in self.terms:
            if words and weight == words[-1][0] << len(words[-1][1]):
                words[-1][1].append(literal)
            else:
                words.append((weight, [literal]))
        return words

    def _total(self, numbers: list[list[int]]) -> list[int]:
        queue = deque(numbers)
        while len(queue) > 1:
            bits, carry = [], FALSE
            for a, b in zip_longest(queue.popleft(), queue.popleft(), fillvalue=FALSE):
                bit, carry = gates.full_adder(self.formula, a, b, carry)
                bits.append(bit)
            queue.append(bits if carry == FALSE else [*bits, carry])
        return queue[0]
