"""MDD: the reduced decision diagram of the constraint, with one clause for each edge.

A node says "the remaining terms fit in this much room". Amounts of room that admit the same
assignments share a node; they form its interval. Redundant nodes give way to long edges, and an
edge with the same child as the edge before it is subsumed. A new bound reuses the old nodes.

The paper finds the intervals depth first. We go down layer by layer to find the rooms that occur,
each rounded down to a sum that the remaining terms can make, then up again merging nodes with
equal children. The diagram is the same, and there is no recursion.

Size: O(n d a0). Propagation: domain consistent.
In the paper: Section 5.3.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from math import gcd

from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Heights, Staircase, common_step
from fzn_linenc.sat.formula import FALSE, TRUE, Clause, Escape, Formula
from fzn_linenc.thresholds import LIMITS


class Mdd(Encoder):
    name = "mdd"
    clauses_per_edge = 1

    def __init__(self, formula: Formula, terms: list[Staircase], limit: int, settings: Settings) -> None:
        super().__init__(formula, self.arrange(terms), limit, settings)
        shapes = [term.heights for term in self.terms]
        self._reach = [*_from_each_layer([heights[-1] for heights in shapes], int.__add__), 0]
        self._grain = [*_from_each_layer(list(map(common_step, shapes)), gcd), 1]
        self._sums = _suffix_sums(shapes, limit)
        self._nodes: list[dict[int, int]] = [{} for _ in self._reach]

    @classmethod
    def arrange(cls, terms: list[Staircase]) -> list[Staircase]:
        """The order of the layers: large steps first, and the longest staircase last, where it is free."""
        longest = max(range(len(terms)), key=lambda i: (len(terms[i].heights), -terms[i].heights[0]))
        return [*sorted(terms[:longest] + terms[longest + 1 :], key=lambda t: -t.heights[0]), terms[longest]]

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        shapes = [term.heights for term in cls.arrange([Staircase(heights, ()) for heights in shapes])]
        edges = 0
        remaining = sum([heights[-1] for heights in shapes])
        above, below = _sum_counts(shapes, limit), _sum_counts(shapes[::-1], limit)[::-1]
        grains = _from_each_layer(list(map(common_step, shapes)), gcd)
        spent = 0
        for layer, heights in enumerate(shapes[:-1]):
            lowest = 0 if settings.moving_bound else max(limit - spent, 0)
            width = (min(limit, remaining - 1) - lowest) // grains[layer] + 1
            width = min(
                width, cls.width_bound(limit + 1 if settings.moving_bound else above[layer], below[layer])
            )
            edges += max(width, 0) * (len(heights) + 1)
            spent, remaining = spent + heights[-1], remaining - heights[-1]
        return edges * cls.clauses_per_edge + 1

    @staticmethod
    def width_bound(sums_above: int, sums_below: int) -> int:
        return min(sums_above, sums_below)

    def at_most(self, bound: int, unless: Escape = ()) -> None:
        self.formula.add(self.node(0, bound), *unless)

    def node(self, top: int, room: int) -> int:
        """The literal that implies "the terms from layer `top` on add up to at most `room`"."""
        rounded = [self.round_down(top, [room])]
        layers: list[list[int]] = []
        for layer in range(top, len(self.terms)):
            known, reach = self._nodes[layer], self._reach[layer]
            rooms = [room for room in set(rounded[-1].values()) if 0 <= room < reach and room not in known]
            if not rooms:
                break
            layers.append(rooms)
            heights = [0, *self.terms[layer].heights] if layer < len(self.terms) - 1 else []
            rounded.append(
                self.round_down(layer + 1, {room - height for room in rooms for height in heights})
            )
        for layer, rooms in reversed(list(enumerate(layers, top))):
            self._nodes[layer].update(zip(rooms, self._layer(layer, rooms, rounded.pop())))
        return self._literals(top, rounded.pop())[room]

    def round_down(self, layer: int, rooms: Iterable[int]) -> dict[int, int]:
        if sums := self._sums.get(layer):
            return {room: sums[bisect_right(sums, room) - 1] if room >= 0 else -1 for room in rooms}
        grain = self._grain[layer]
        return {room: room - room % grain for room in rooms}

    def _literals(self, layer: int, rounded: dict[int, int]) -> dict[int, int]:
        nodes, reach = self._nodes[layer], self._reach[layer]
        return {
            room: FALSE if room < 0 else TRUE if room >= reach else nodes[to] for room, to in rounded.items()
        }

    def _layer(self, layer: int, rooms: list[int], below: dict[int, int]) -> list[int]:
        heights, literals = self.terms[layer]
        if layer == len(self.terms) - 1:
            return [-literals[bisect_right(heights, room)] for room in rooms]
        child = self._literals(layer + 1, below)
        rows = list(zip(*[[child[room - height] for room in rooms] for height in (0, *heights)]))
        return self.share(literals, rows)

    def share(self, literals: Sequence[int], rows: list[tuple[int, ...]]) -> list[int]:
        """A node for each row of children, reusing any with the same selector and children."""
        table: dict[tuple[int, ...], int] = self.formula.built.setdefault((self.name, *literals), {})
        fresh = [row for row in dict.fromkeys(rows) if row[0] != row[-1] and row not in table]
        table.update(zip(fresh, self.new_nodes(literals, fresh)))
        return [table.get(row, row[0]) for row in rows]

    def new_nodes(self, literals: Sequence[int], rows: list[tuple[int, ...]]) -> list[int]:
        nodes = self.formula.new_literals(len(rows))
        columns = list(zip(*rows)) or [()]
        clauses: list[Clause] = [(-node, child) for node, child in zip(nodes, columns[0]) if child != TRUE]
        for literal, before, children in zip(literals, columns, columns[1:]):
            clauses += [
                (-node, -literal) if child == FALSE else (-node, -literal, child)
                for node, previous, child in zip(nodes, before, children)
                if child != previous
            ]
        self.formula.extend(clauses)
        return nodes


def _from_each_layer(values: list[int], combine: Callable[[int, int], int]) -> list[int]:
    return list(accumulate(reversed(values), combine))[::-1]


def _suffix_sums(shapes: list[Heights], limit: int) -> dict[int, list[int]]:
    """For the last layers, while there are few: the sums that the terms from there on can make."""
    listed, sums, reach, grain = {}, [0], 0, 0
    for layer in reversed(range(len(shapes))):
        reach, grain = reach + shapes[layer][-1], gcd(grain, common_step(shapes[layer]))
        if len(sums) * len(shapes[layer]) > LIMITS.most_listed_sums:
            break
        sums = sorted({low + high for high in (0, *shapes[layer]) for low in sums if low + high <= limit})
        if len(sums) > LIMITS.few_partial_sums and 2 * len(sums) * grain > min(reach, limit):
            break  # so dense that rounding to the grain does as well
        listed[layer] = sums
    return listed


def _sum_counts(shapes: Sequence[Heights], limit: int) -> list[int]:
    """For each prefix of the terms, an upper bound on how many sums up to `limit` it can make."""
    counts, reach, grain = [1], 0, 0
    for heights in shapes:
        reach, grain = reach + heights[-1], gcd(grain, common_step(heights))
        counts.append(min(counts[-1] * (len(heights) + 1), min(reach, limit) // grain + 1))
    return counts
