"""Checks solutions against the float constraints, in exact fractions. It shares no code with the scaling."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from fzn_linenc.flatzinc.model import Constraint, FloatVariable, Variable

_BOUND_ERROR = Fraction(1, 10**13)


class FloatChecker:
    def __init__(self, constraints: list[Constraint]) -> None:
        self._constraints = constraints
        self._numbers = [[x.number for x in constraint.variables()] for constraint in constraints]
        self._accepted: list[list[int] | None] = [None] * len(constraints)

    def __call__(self, values: list[int]) -> str | None:
        """The constraint that `values` violate, if any."""
        for position, (constraint, numbers) in enumerate(zip(self._constraints, self._numbers)):
            seen = [values[number] for number in numbers]
            if seen != self._accepted[position]:
                if not _holds(constraint.name, _real(constraint.args, values)):
                    return constraint.describe()
                self._accepted[position] = seen
        return None


def _real(item: Any, values: list[int]) -> Any:
    if type(item) is list:
        return [_real(part, values) for part in item]
    if isinstance(item, FloatVariable):
        count, (numerator, denominator) = values[item.number], item.unit
        return count and Fraction(count * numerator, denominator)
    return values[item.number] if isinstance(item, Variable) else item


def _holds(name: str, args: list[Any]) -> bool:
    truth = bool(args.pop()) if name.endswith("_reif") else True
    name = name.removesuffix("_reif")
    if name.startswith("float_lin_"):
        weights, xs, constant = args
        name, args = name.replace("_lin", ""), [sum([w * x for w, x in zip(weights, xs) if x]), constant]
    return bool(_MEANINGS[name](*args)) == truth


def _within(x: Fraction, bounds: list[Fraction]) -> bool:
    return any(
        lo <= x <= hi or (lo < hi and lo - abs(lo) * _BOUND_ERROR <= x <= hi + abs(hi) * _BOUND_ERROR)
        for lo, hi in zip(bounds[::2], bounds[1::2])
    )


def _element(index: int, array: list[Fraction], result: Fraction) -> bool:
    return 1 <= index <= len(array) and array[index - 1] == result


_MEANINGS: dict[str, Callable[..., object]] = {
    **{f"float_{name}": getattr(operator, name) for name in ("eq", "ne", "le", "lt")},
    "int2float": operator.eq,
    "float_dom": _within,
    "float_plus": lambda a, b, r: a + b == r,
    "float_times": lambda a, b, r: a * b == r,
    "float_div": lambda a, b, r: b != 0 and a == b * r,
    "float_pow": lambda a, b, r: a ** int(b) == r,
    "float_abs": lambda a, r: abs(a) == r,
    "float_min": lambda a, b, r: min(a, b) == r,
    "float_max": lambda a, b, r: max(a, b) == r,
    "array_float_minimum": lambda r, xs: min(xs) == r,
    "array_float_maximum": lambda r, xs: max(xs) == r,
    "array_float_element": _element,
    "array_var_float_element": _element,
}
