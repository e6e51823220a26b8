"""Checks solutions against the float constraints as they were written, in exact fractions.

It shares no code and no tolerance with the reading of literals or the scaling, and has one rule: a number
with more than 12 significant digits is rounded, and may be off by 10^-6 and by 10^-10 of itself, unless it
is the value of a continuous variable.
That may make two sides equal. It never tells equal sides apart, and never lets a value into a hole.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import isfinite, prod
from typing import Any

from fzn_linenc.flatzinc.decimals.formulas import Formulas, Share
from fzn_linenc.flatzinc.model import Constraint, Variable

_EXACT_DIGITS = 12
_ABSOLUTE_ERROR, _RELATIVE_ERROR = Fraction(1, 10**6), Fraction(1, 10**10)
_LAST_DIGIT = Fraction(1, 10**15)  # of the 16 that MiniZinc writes, relative to the first

_LONGEST_PRODUCT = 64  # a higher power is computed in doubles, like any irrational function

_OPPOSITES = {"eq": "ne", "ne": "eq", "le": "gt", "lt": "ge"}

Products = list[tuple[Any, ...]]  # their sum is the left side less the right


class Exact(Fraction):
    """A number that is no rounding, however many digits it has."""


class FloatChecker:
    def __init__(self, constraints: list[Constraint], formulas: Formulas) -> None:
        self._constraints, self.formulas = constraints, formulas
        self._numbers = [[y.number for x in c.variables() for y in formulas.sources(x)] for c in constraints]
        self._accepted: list[list[int] | None] = [None] * len(constraints)

    def __call__(self, values: list[int]) -> str | None:
        """The constraint that `values` violate, if any."""
        for position, (constraint, numbers) in enumerate(zip(self._constraints, self._numbers)):
            seen = [values[number] for number in numbers]
            if seen != self._accepted[position]:
                if not _holds(constraint.name, self._real(constraint.args, values)):
                    return constraint.describe()
                self._accepted[position] = seen
        return None

    def _real(self, item: Any, values: list[int]) -> Any:
        if type(item) is list:
            return [self._real(part, values) for part in item]
        if isinstance(item, Variable):
            value = self.formulas.value(item, values)
            return Exact(value) if isinstance(self.formulas.get(item), Share) else value
        return _spelt(item) if type(item) is float else item


@cache
def _spelt(literal: float) -> Fraction:
    return Fraction(repr(literal) if isfinite(literal) else "1e308" if literal > 0 else "-1e308")


def _holds(name: str, args: list[Any]) -> bool:
    truth = args.pop() if name.endswith("_reif") else True
    match name.removesuffix("_reif").removeprefix("float_"), args:
        case ("eq" | "ne" | "le" | "lt") as relation, [a, b]:
            return _compare([(a,), (-1, b)], relation if truth else _OPPOSITES[relation])
        case ("lin_eq" | "lin_ne" | "lin_le" | "lin_lt") as kind, [weights, xs, constant]:
            products = [term for term in zip(weights, xs) if term[1]] + [(-1, constant)]
            return _compare(products, kind[-2:] if truth else _OPPOSITES[kind[-2:]])
        case ("dom", [x, bounds]) | ("in", [x, *bounds]):
            return _within(x, bounds)
        case "array_float_element" | "array_var_float_element", [index, cells, result]:
            return 1 <= index <= len(cells) and _equals(result, (cells[index - 1],))
        case ("min", [*items, result]) | ("array_float_minimum", [result, items]):
            return _equals(result, (min(items),))
        case ("max", [*items, result]) | ("array_float_maximum", [result, items]):
            return _equals(result, (max(items),))
        case "int2float", [a, result]:
            return bool(a == result) or _equals(result, (a,))
        case "abs", [a, result]:
            return _equals(result, (abs(a),))
        case "plus", [a, b, result]:
            return _equals(result, (a,), (b,))
        case "times", [a, b, result]:
            return _equals(result, (a, b))
        case "div", [a, b, result]:
            return b != 0 and _equals(a, (b, result))
        case "pow", [a, b, result] if b == round(b) and 0 <= b <= _LONGEST_PRODUCT:
            return _equals(result, (a,) * round(b))
    try:
        image = getattr(math, name.removeprefix("float_").replace("ln", "log"))(*args[:-1])
    except (ValueError, OverflowError):
        return False
    return _equals(args[-1], (Fraction(image),))


def _equals(result: Fraction, *products: tuple[Any, ...]) -> bool:
    return _compare([*products, (-1, result)], "eq")


def _compare(products: Products, relation: str) -> bool:
    difference = sum(map(prod, products))
    if not difference or relation == "ne":
        return bool(difference) == (relation in ("ne", "lt", "gt"))
    if relation != "eq" and (difference < 0) == (relation in ("le", "lt")):
        return True
    return bool(abs(difference) <= sum(map(_error, products)))


def _error(factors: tuple[Any, ...]) -> Any:
    """How far the rounding of its factors may have moved a product."""
    return prod([abs(x) + _rounding(x) for x in factors]) - abs(prod(factors))


def _rounding(number: Fraction) -> Fraction | int:
    if isinstance(number, Exact) or number == Fraction(f"{float(number):.{_EXACT_DIGITS}g}"):
        return 0
    return _ABSOLUTE_ERROR + _RELATIVE_ERROR * abs(number)


def _within(x: Fraction, bounds: list[Fraction]) -> bool:
    ranges = list(zip(bounds[::2], bounds[1::2]))
    if len(ranges) > 1 and bounds == sorted(bounds):
        for (first, below), (above, last) in pairwise(ranges):
            # A hole is the middle third of a gap, and no narrower than the last digit of its ends.
            middle, is_gap = Fraction(below + above, 2), first < below or above < last
            if is_gap and abs(x - middle) <= max(Fraction(above - below, 6), abs(middle) * _LAST_DIGIT):
                return False
    return any(lo <= x <= hi for lo, hi in ranges) or any(
        _compare([(lo,), (-1, x)], "le") and _compare([(x,), (-1, hi)], "le") for lo, hi in ranges
    )
