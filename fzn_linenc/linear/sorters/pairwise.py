"""Parberry's pairwise sorting network.

Compare neighbours, sort the winners and the losers apart, and merge the two, knowing that each
winner is at least its loser. Only comparators that lead to a wanted output are built.

Size: O(n log^2 n). Propagation: domain consistent on Booleans; on integers it detects conflicts.
In the paper: Section 3.2.2.
"""

from collections.abc import Sequence
from itertools import chain

from fzn_linenc.linear.sorters.base import UP, Run, Sorter, larger, smaller
from fzn_linenc.sat.formula import Formula


class Pairwise(Sorter):
    def add(self, formula: Formula, runs: Sequence[Run], limit: int, flow: int = UP) -> Run:
        wires = list(chain.from_iterable(runs))
        needed = set(range(min(limit, len(wires))))
        rows = []
        for row in reversed(_network(len(wires))):
            row = [(top, bottom) for top, bottom in row if top in needed or bottom in needed]
            rows.append((row, [pair for pair in row if pair[1] in needed]))
            needed.update(*row)
        for row, with_lower in reversed(rows):
            highs = larger(formula, [wires[i] for i, _ in row], [wires[j] for _, j in row], flow)
            lows = smaller(
                formula, [wires[i] for i, _ in with_lower], [wires[j] for _, j in with_lower], flow
            )
            for (top, _), high in zip(row, highs):
                wires[top] = high
            for (_, bottom), low in zip(with_lower, lows):
                wires[bottom] = low
        return wires[:limit]

    def size(self, lengths: Sequence[int], limit: int) -> int:
        depth = max(sum(lengths) - 1, 0).bit_length()
        return 3 * sum(lengths) * (depth * depth - depth + 4) // 4


def _network(width: int) -> list[list[tuple[int, int]]]:
    """Rows of independent comparators. Wires beyond `width` would be false, so theirs are left out."""
    strides = [1 << power for power in range(max(width - 1, 0).bit_length())]
    rows = [[(i, i + stride) for i in range(width - stride) if not i & stride] for stride in strides]
    for stride in reversed(strides[:-1]):
        for reach in reversed([far for far in strides if far > stride]):
            distance = reach - stride
            rows.append([(i, i + distance) for i in range(width - distance) if i & stride])
    return rows
