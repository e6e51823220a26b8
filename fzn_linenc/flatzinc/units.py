"""Floats travel through linenc as whole numbers of a unit."""

import re

from fzn_linenc.errors import LinencError

Unit = tuple[int, int]  # a positive fraction: its numerator and denominator
FINEST: Unit = 1, 1 << 1074  # every double is a multiple of it. It serves the floats that have no unit

_STEP = r"(\d{0,30}\.?\d{1,30}|\d{1,30}\.)([eE][-+]?[0-2]?\d)?|\d{1,30}/0{0,30}[1-9]\d{0,30}"


def shown(count: int, unit: Unit | None) -> int | float:
    """The value that users see: the float nearest to `count` units, or the integer itself."""
    return count if unit is None else count * unit[0] / unit[1]


def parse_step(text: str) -> Unit:
    from fractions import Fraction

    if not re.fullmatch(_STEP, text, re.ASCII) or not Fraction(text):
        raise LinencError(f"--float-step takes a positive number such as 0.01 or 1/3, not {text!r}")
    return Fraction(text).as_integer_ratio()
