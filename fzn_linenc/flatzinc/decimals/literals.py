"""What a float literal means.

MiniZinc computes with doubles and prints 16 digits, so 1/3 arrives as 0.3333333333333333 and
1000.2 - 1000.1 as 0.1000000000000227. A short literal is the decimal that it spells. A long one is
the simple number that it is a rounding of, if there is one, and otherwise the decimal too.
"""

from fractions import Fraction
from functools import cache
from math import isfinite, lcm
from typing import Any

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import Constraint

_ALWAYS_TYPED, _NEVER_TYPED = 12, 15  # significant digits
_ROUNDING = 2e-15  # the relative error of a few operations
_CANCELLATION = 1e-10  # that of a difference between large numbers
_SIMPLE = 10**10  # numerator times denominator; about one number in 50,000 is that near by chance
_RESIDUE = 1e-12  # of a constraint's least weight: what is left of 0.1 + 0.2 - 0.3
_COMMON_DENOMINATOR_BITS = 128
_NO_BOUND = 1e300


class Literals:
    """The meaning of one model's literals."""

    def __init__(self, constraints: list[Constraint]) -> None:
        literals = {
            item
            for constraint in constraints
            for arg in constraint.args
            for item in (arg if type(arg) is list else (arg,))
            if type(item) is float and isfinite(item)
        }
        # Weights such as 1/1, 1/2, ..., 1/1000 have no common denominator of any use.
        common = 1
        for fraction in filter(None, map(_simple_fraction, literals)):
            common = lcm(common, fraction.denominator)
            if common.bit_length() > _COMMON_DENOMINATOR_BITS:
                break
        self._finds_fractions = common.bit_length() <= _COMMON_DENOMINATOR_BITS

    def value(self, item: Any) -> Any:
        """`item`, with fractions in the place of floats."""
        if type(item) is list:
            return list(map(self.value, item))
        if type(item) is not float:
            return item
        if not isfinite(item):
            raise InputError("a float is infinite, or too large for 64 bits")
        return (self._finds_fractions and _simple_fraction(item)) or _decimal(item)

    def constraint(self, constraint: Constraint) -> Constraint:
        name, args = constraint.name, constraint.args
        if name == "float_in":
            name, args = "float_dom", [args[0], args[1:]]
        if name == "float_dom":
            args = [args[0], [max(-_NO_BOUND, min(bound, _NO_BOUND)) for bound in args[1]]]
        elif name.startswith("float_lin_") and is_long(args[2]):
            least = min(filter(None, map(abs, args[0])), default=0)
            args = [*args[:2], 0 if abs(args[2]) < _RESIDUE * least else args[2], *args[3:]]
        try:
            return constraint._replace(name=name, args=self.value(args))
        except InputError as error:
            raise InputError(error.cause, constraint.line) from None


def is_long(number: float | Fraction) -> bool:
    """Whether it has so many digits that it must have been computed."""
    return not _fits(float(number), _NEVER_TYPED - 1)


def _fits(literal: float, digits: int) -> bool:
    return float(f"{literal:.{digits}g}") == literal


@cache
def _decimal(literal: float) -> Fraction:
    if is_long(literal):
        for digits in range(1, _ALWAYS_TYPED + 1):
            # The fewer digits, the less likely it is to be near by chance.
            tolerance = max(_ROUNDING, min(_CANCELLATION, 10.0 ** -(digits + 5)))
            text = f"{literal:.{digits}g}"
            if abs(float(text) - literal) <= tolerance * abs(literal) and not literal.is_integer():
                return Fraction(text)
    return Fraction(repr(literal))


@cache
def _simple_fraction(literal: float) -> Fraction | None:
    """The first convergent of its continued fraction that it is a rounding of."""
    if _fits(literal, _ALWAYS_TYPED):
        return None
    rest, divisor = literal.as_integer_ratio()
    top, bottom, last_top, last_bottom = 1, 0, 0, 1
    while divisor:
        quotient, rest, divisor = rest // divisor, divisor, rest % divisor
        top, last_top = quotient * top + last_top, top
        bottom, last_bottom = quotient * bottom + last_bottom, bottom
        if abs(top) * bottom > _SIMPLE:
            break
        if abs(top / bottom - literal) <= _ROUNDING * abs(literal):
            return Fraction(top, bottom)
    return None
