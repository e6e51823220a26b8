"""Where the values of a saved array belong in an output, whose size may have changed since."""

from collections.abc import Mapping
from itertools import product
from math import prod

from fzn_linenc.answers.grids import Axis, Grid
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import IndexSets


class Placement:
    """Rows are matched by their indices where the file has them, and otherwise from the first."""

    def __init__(self, grid: Grid, index_sets: IndexSets, members: Mapping[str, int]) -> None:
        self._grid, self._members = grid, members
        if len(index_sets) == 1 and index_sets[0][0] == 1:  # as later compilers give every array
            index_sets = self._unflattened(index_sets[0][1]) or index_sets
        self._index_sets = index_sets
        self._sizes, self._given = [hi - lo + 1 for lo, hi in index_sets], list(map(len, grid.axes))

    @property
    def is_certain(self) -> bool:
        if len(self._sizes) != len(self._given):
            return prod(self._sizes) == len(self._grid.cells)
        return all(
            size == len(axis) or self._numbers(axis) for size, axis in zip(self._sizes, self._grid.axes)
        )

    @property
    def mismatch(self) -> str:
        return f"has {_size(self._given)}, and the FlatZinc {_size(self._sizes)}"

    def cells(self) -> list[int | None]:
        """For each value, its position in the output if it still has one."""
        if len(self._sizes) == len(self._given):
            offsets = [self._offsets(axis, *ends) for axis, ends in zip(self._grid.axes, self._index_sets)]
            return list(map(self._position, product(*offsets)))
        if not self.is_certain:
            raise InputError(f"it {self.mismatch}; write _ for each value that is missing")
        return list(range(len(self._grid.cells)))

    def _unflattened(self, length: int) -> IndexSets | None:
        """The grid's own index sets, if they have this many cells. One enum may have grown or shrunk."""
        axes = self._grid.axes
        sizes = list(map(len, axes))
        named = [at for at, axis in enumerate(axes) if any(index in self._members for index in axis)]
        if len(named) == 1 and all(sizes):
            sizes[named[0]] = length * sizes[named[0]] // prod(sizes)
        if not axes or prod(sizes) != length:
            return None
        ends = [
            max([size, *self._numbers(axis)]) if at in named else max(self._numbers(axis), default=size)
            for at, (axis, size) in enumerate(zip(axes, sizes))
        ]
        return tuple([(end - size + 1, end) for end, size in zip(ends, sizes)])

    def _numbers(self, axis: Axis) -> list[int]:
        return [number for number in map(self._number, axis) if number is not None]

    def _number(self, index: int | str | None) -> int | None:
        return self._members.get(index) if isinstance(index, str) else index

    def _offsets(self, axis: Axis, lo: int, hi: int) -> list[int | None]:
        indices = map(self._number, axis if self._numbers(axis) else range(lo, lo + len(axis)))
        return [index - lo if index is not None and lo <= index <= hi else None for index in indices]

    def _position(self, offsets: tuple[int | None, ...]) -> int | None:
        position = 0
        for offset, size in zip(offsets, self._sizes):
            if offset is None:
                return None
            position = position * size + offset
        return position


def _size(sizes: list[int]) -> str:
    return f"{' x '.join(map(str, sizes))} values" if sizes else "a single value"
