"""Support (Sugar): an order-encoded variable for each partial sum.

Its clauses are those of a decision diagram that is not reduced: every partial sum that can occur
has a node of its own, even where two behave alike. On Booleans this is Bailleux's diagram.

Size: O(n d a0). Propagation: domain consistent.
In the paper: Section 5.5.
"""

from collections.abc import Iterable, Sequence

from fzn_linenc.linear.encoders.mdd import Mdd


class Support(Mdd):
    name = "support"

    @staticmethod
    def width_bound(sums_above: int, sums_below: int) -> int:
        return sums_above

    def round_down(self, layer: int, rooms: Iterable[int]) -> dict[int, int]:
        return {room: room for room in rooms}

    def share(self, literals: Sequence[int], rows: list[tuple[int, ...]]) -> list[int]:
        return self.new_nodes(literals, rows)
