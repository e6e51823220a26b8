"""The best value and the bound over time, as SVG."""

from collections.abc import Sequence

# Seconds, the objective of the best solution, and the bound on it, at each change.
History = Sequence[tuple[float, float | None, float | None]]

_WIDTH, _HEIGHT = 900, 260
_LEFT, _RIGHT, _TOP, _BOTTOM = 100, 880, 14, 230
_TICKS = 4
_SERIES = {"best": 1, "bound": 2}  # the class of each line, and its column in the history


def chart(history: History) -> str:
    """The history must hold a value."""
    values = [value for _, *pair in history for value in pair if value is not None]
    lo, hi = min(values), max(values)
    end = 1.05 * history[-1][0] or 1

    def x(seconds: float) -> str:
        return f"{_LEFT + (_RIGHT - _LEFT) * seconds / end:.1f}"

    def y(value: float) -> str:
        return f"{_BOTTOM - (_BOTTOM - _TOP) * ((value - lo) / (hi - lo) if hi > lo else 0.5):.1f}"

    marks = []
    for tick in range(_TICKS + 1):
        seconds = end * tick / _TICKS
        marks.append(f'<text x="{x(seconds)}" y="{_HEIGHT - 8}" text-anchor="middle">{seconds:.3g} s</text>')
        value = lo + ((hi - lo) * tick // _TICKS if isinstance(lo, int) else (hi - lo) * tick / _TICKS)
        marks.append(f'<path class="grid" d="M{_LEFT} {y(value)}H{_RIGHT}"/>')
        marks.append(f'<text x="{_LEFT - 8}" y="{y(value)}" dy="4" text-anchor="end">{value:.9g}</text>')
    for series, column in _SERIES.items():
        points = [(x(entry[0]), y(level)) for entry in history if (level := entry[column]) is not None]
        if points := list(dict.fromkeys(points)):
            steps = "".join(f"H{across}V{up}" for across, up in points[1:])
            marks.append(f'<path class="{series}" d="M{" ".join(points[0])}{steps}H{_RIGHT}"/>')
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="Best value and bound over time">'
        f"{''.join(dict.fromkeys(marks))}</svg>"
    )
