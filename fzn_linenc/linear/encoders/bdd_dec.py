"""BDD-Dec: BDD after splitting each weight into powers of two.

Below the layers of weight 2^k, only multiples of 2^(k+1) remain. A node therefore only has to
remember a carry, which is less than the number of terms.

Size: O(n^2 log d log amax m), where m is the smaller of the two logarithms, as that many bits of
one term can share a weight. Propagation: none promised.
In the paper: Section 5.6.2.
"""

from fzn_linenc.linear.encoders.bdd import Bdd
from fzn_linenc.linear.staircase import Staircase


class BddDec(Bdd):
    name = "bdd-dec"

    @classmethod
    def arrange(cls, terms: list[Staircase]) -> list[Staircase]:
        return super().arrange(
            [
                Staircase((1 << power,), literals)
                for (weight,), literals in terms
                for power in range(weight.bit_length())
                if weight >> power & 1
            ]
        )
