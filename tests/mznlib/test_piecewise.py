"""Piecewise linear functions, against interpolation in fractions.

The files are fzn_piecewise_linear.mzn, fzn_piecewise_linear_reif.mzn, fzn_piecewise_linear_non_continuous.mzn
and fzn_piecewise_linear_non_continuous_reif.mzn.
"""

from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest

from tests.mznlib.test_floats import assert_close, rows
from tests.support import minizinc

XS = [Fraction(n, 2) for n in range(-2, 9)]


def drawn(seed):
    """The arguments after x and y, and the segments. Odd seeds give separate intervals."""
    random = Random(seed)
    places = random.sample([Fraction(n, 10) for n in (-5, 0, 7, 10, 21, 30, 35)], 4)
    points = [(x, Fraction(random.choice((0, 10, 11, 35, -7)), 10)) for x in sorted(places)]
    if seed % 2:
        segments = [points[:2], points[2:], [(Fraction(4), Fraction(1)), (Fraction(4), Fraction(2))]]
        columns = [[segment[end][axis] for segment in segments] for axis in (0, 1) for end in (0, 1)]
    else:
        points = random.sample(points, 4) if seed % 4 else points  # a curve may double back
        segments, columns = list(pairwise(points)), list(zip(*points))
    return ", ".join(str(list(map(float, column))) for column in columns), segments


def heights(segments, x):
    return {
        y0 + (y1 - y0) * (x - x0) / (x1 - x0 or 1)
        for (x0, y0), (x1, y1) in segments
        if min(x0, x1) <= x <= max(x0, x1)
    }


def solved(write, items, shown):
    text = f'include "globals.mzn"; var -2..8: n; {items} output ["\\(n) {shown}\\n"];'
    return rows(minizinc("-a", write(text, "m.mzn")))


@pytest.mark.parametrize("seed", range(4))
def test_the_function_is_exact(seed, write):
    args, segments = drawn(seed)
    found = solved(write, f"var float: y; constraint piecewise_linear(n / 2, y, {args});", "\\(y)")
    assert_close(found, [(2 * x, y) for x in XS for y in heights(segments, x)])


@pytest.mark.parametrize("seed", range(4))
def test_it_can_be_reified(seed, write):
    args, segments = drawn(seed)
    items = f"var 0..1: m; var bool: b; constraint b <-> piecewise_linear(n / 2, m, {args});"
    found = solved(write, items, "\\(m) \\(bool2int(b))")
    assert found == [(2 * x, m, m in heights(segments, x)) for x in XS for m in (0, 1)]
