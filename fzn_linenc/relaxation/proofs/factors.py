"""Sparse Gaussian elimination in fractions, for the bases of the exact simplex method."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import NamedTuple

Number = Fraction | int
Vector = dict[int, Number]  # a missing entry is 0


class _Step(NamedTuple):
    key: int  # of the pivot's row
    column: int
    pivot: Fraction
    rest: Vector  # of that row, as the earlier steps left it
    factors: list[tuple[int, Number]]  # the multiple of it that was taken from each later row


class Factors:
    """A square, invertible matrix, made from any rows at all.

    Rows that depend on others are left out. Each column `j` that the rest leave free gets a *pin*: the row
    that has only a 1 there, under the key `~j`.
    """

    def __init__(self, rows: Mapping[int, Mapping[int, int]], columns: Iterable[int]) -> None:
        active: dict[int, Vector] = {key: dict(row) for key, row in rows.items()}
        readers = defaultdict[int, set[int]](set)
        for key, row in active.items():
            for column in row:
                readers[column].add(key)
        self._steps: list[_Step] = []
        self.work = 0  # in operations on fractions
        shortest = [(len(row), key) for key, row in active.items()]
        heapify(shortest)
        while shortest:
            length, key = heappop(shortest)
            if length and len(active.get(key, ())) == length:
                self._eliminate(key, active, readers)
                for other, _ in self._steps[-1].factors:
                    heappush(shortest, (len(active[other]), other))
        pivoted = {step.column for step in self._steps}
        self._steps += [_Step(~j, j, Fraction(1), {}, []) for j in columns if j not in pivoted]
        self.keys = {step.key for step in self._steps}

    def _eliminate(self, key: int, active: dict[int, Vector], readers: dict[int, set[int]]) -> None:
        """On the row's sparsest column, which causes the least fill."""
        row = active.pop(key)
        for j in row:
            readers[j].remove(key)
        column = min(row, key=lambda j: len(readers[j]))
        step = _Step(key, column, Fraction(row.pop(column)), row, [])
        for other in readers.pop(column):
            target = active[other]
            factor = target.pop(column) / step.pivot
            step.factors.append((other, factor))
            for j, a in row.items():
                if value := target.get(j, 0) - factor * a:
                    target[j] = value
                    readers[j].add(other)
                else:
                    del target[j]
                    readers[j].remove(other)
        self.work += (len(row) + 1) * (len(step.factors) + 1)
        self._steps.append(step)

    def point(self, sides: Mapping[int, Number]) -> Vector:
        """Where the rows have these values."""
        left, point = dict(sides), Vector()
        for key, _, _, _, factors in self._steps:
            if value := left.get(key):
                for other, factor in factors:
                    left[other] = left.get(other, 0) - factor * value
        for key, column, pivot, rest, _ in reversed(self._steps):
            if value := left.get(key, 0) - sum([a * point[j] for j, a in rest.items() if j in point]):
                point[column] = value / pivot
        return point

    def multipliers(self, target: Mapping[int, Number]) -> Vector:
        """Those by which the rows add up to `target`."""
        left, found = dict(target), Vector()
        for key, column, pivot, rest, _ in self._steps:
            if value := left.get(column):
                found[key] = share = value / pivot
                for j, a in rest.items():
                    left[j] = left.get(j, 0) - share * a
        for key, _, _, _, factors in reversed(self._steps):
            if taken := sum([factor * found[other] for other, factor in factors if other in found]):
                found[key] = found.get(key, 0) - taken
        return {key: value for key, value in found.items() if value}
