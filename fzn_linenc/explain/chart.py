"""Lines that move in steps over time, as SVG with round ticks."""

from collections.abc import Mapping, Sequence
from math import ceil, floor, log10

Steps = Sequence[tuple[float, float]]  # seconds, and the value from then on

WIDTH, HEIGHT = 900, 260
_LEFT, _RIGHT, _TOP, _BOTTOM = 100, 880, 14, 230
_MOST_INTERVALS = 6


def chart(series: Mapping[str, Steps], seconds: float, title: str) -> str:
    """Each key is the class of a line, and each line runs on to `seconds`. One must have a value."""
    values = [value for steps in series.values() for _, value in steps]
    levels = ticks(min(values), max(values), are_whole=all(isinstance(value, int) for value in values))
    times = ticks(0, seconds or 1, are_whole=False)

    def x(time: float) -> str:
        return f"{_LEFT + (_RIGHT - _LEFT) * time / times[-1]:.1f}"

    def y(value: float) -> str:
        share = (value - levels[0]) / (levels[-1] - levels[0]) if levels[1:] else 0.5
        return f"{_BOTTOM - (_BOTTOM - _TOP) * share:.1f}"

    marks = [f'<text x="{x(time)}" y="{HEIGHT - 8}" text-anchor="middle">{time:g} s</text>' for time in times]
    for level in levels:
        marks.append(f'<path class="grid" d="M{_LEFT} {y(level)}H{_RIGHT}"/>')
        marks.append(f'<text x="{_LEFT - 8}" y="{y(level)}" dy="4" text-anchor="end">{level:.12g}</text>')
    for name, steps in series.items():
        if points := list(dict.fromkeys([(x(time), y(value)) for time, value in steps])):
            moves = "".join(f"H{across}V{up}" for across, up in points[1:])
            marks.append(f'<path class="{name}" d="M{" ".join(points[0])}{moves}H{x(seconds)}"/>')
    size = f'viewBox="0 0 {WIDTH} {HEIGHT}" height="{HEIGHT}"'
    return f'<svg {size} role="img" aria-label="{title}">{"".join(marks)}</svg>'


def ticks(lo: float, hi: float, are_whole: bool) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten, from `lo` or below to `hi` or above."""
    if lo == hi:
        return [lo]
    least = (hi - lo) / _MOST_INTERVALS
    power = 10 ** max(floor(log10(least)), 0) if are_whole else 10 ** floor(log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
    first, last = (lo // step, -(-hi // step)) if are_whole else (floor(lo / step), ceil(hi / step))
    return [count * step for count in range(int(first), int(last) + 1)]
