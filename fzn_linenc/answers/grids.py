"""A value of a saved answer, whichever notation it had."""

from typing import Any, NamedTuple

from fzn_linenc.errors import InputError

Scalar = int | float | str | None  # a string names a member of an enum, and None is a cell without a value
Axis = list[int | str | None]  # the index of each row, where the file gives it


class Grid(NamedTuple):
    axes: list[Axis]  # none for a single value
    cells: list[Scalar]  # row by row


def from_nested(value: Any) -> Grid:
    """From a scalar, or from lists in lists."""
    axes: list[Axis] = []
    level = [value]
    while any(type(item) is list for item in level):
        if any(type(item) is not list or len(item) != len(level[0]) for item in level):
            raise InputError("its rows differ in length")
        axes.append([None] * len(level[0]))
        level = [item for row in level for item in row]
    return Grid(axes, level)
