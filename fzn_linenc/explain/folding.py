"""Writes sets of loop values or indices briefly: (1,2), (1,3), (2,2), (2,3) is 1..2 by 2..3."""

from collections.abc import Callable, Iterable, Sequence

from fzn_linenc.domain import Domain

Value = int | str
Box = tuple[tuple[Value, ...], ...]  # stands for every way to take one value from each side


def boxes(points: Iterable[Sequence[Value]]) -> list[Box]:
    """Boxes that hold exactly these points, which have one length."""
    folded: list[Box] = [tuple((value,) for value in point) for point in sorted(set(points), key=_order)]
    for axis in reversed(range(len(folded[0]) if folded else 0)):
        sides: dict[Box, list[Value]] = {}
        for box in folded:
            sides.setdefault(box[:axis] + box[axis + 1 :], []).extend(box[axis])
        folded = [(*rest[:axis], tuple(side), *rest[axis:]) for rest, side in sides.items()]
    return folded


def runs(values: Sequence[Value], spell: Callable[[int], str] = str) -> str:
    """`3`, `1..4` or `{1..3,7}`."""
    ranges = Domain.of(value for value in values if isinstance(value, int)).ranges
    pieces = [spell(lo) if lo == hi else f"{spell(lo)}..{spell(hi)}" for lo, hi in ranges]
    pieces += [value for value in values if isinstance(value, str)]
    return pieces[0] if len(pieces) == 1 else f"{{{','.join(pieces)}}}"


def _order(point: Sequence[Value]) -> list[tuple[bool, Value]]:
    return [(isinstance(value, str), value) for value in point]
