"""BDD: a binary decision diagram over the integers' bits, smallest weight first (Bartzis and Bultan).

Size: O(n a0 log d). Propagation: none promised, as bounds on an integer may fix none of its bits.
In the paper: Section 5.6.2.
"""

from fzn_linenc.linear.encoders.mdd import Mdd
from fzn_linenc.linear.staircase import Staircase


class Bdd(Mdd):
    name = "bdd"
    on_bits = True
    groups = False

    @classmethod
    def arrange(cls, terms: list[Staircase]) -> list[Staircase]:
        return sorted(terms, key=lambda term: term.heights[0])
