"""What a float literal means.

MiniZinc computes with doubles and prints 16 digits, so 1/3 arrives as 0.3333333333333333 and
1000.2 - 1000.1 as 0.1000000000000227. A short literal is the decimal that it spells. A long one is
the simple number that it is a rounding of, if there is one, and otherwise the decimal too.
"""

from fractions import Fraction
from functools import cache
from itertools import count, pairwise
from math import isfinite, lcm, ldexp
from typing import Any

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import Constraint

_ALWAYS_TYPED, _NEVER_TYPED = 12, 15  # significant digits
_ROUNDING = 2e-15  # the relative error of a few operations
_CANCELLATION = 1e-10  # that of a difference between large numbers
_COARSEST_PLACE = 21  # binary places that doubles keep up to 2^32
_SPARE_DIGITS = 4  # between the last of a decimal and the error of the difference that stands for it
_SIMPLE = 10**10  # numerator times denominator; about one number in 50,000 is that near by chance
_RESIDUE = 1e-12  # of a constraint's least weight: what is left of 0.1 + 0.2 - 0.3
_MOST_RESIDUE = 1e-6
_DOUBT = 1e-6  # of a unit: a long literal as near as this to a multiple may be meant as that
_LAST_DIGIT = Fraction(1, 10**15)
_COMMON_DENOMINATOR_BITS = 128
_NO_BOUND = 1e300
FAR = 10**30  # a bound beyond this only stands for none
BOUND_ERROR = Fraction(1, 10**13)  # MiniZinc computes bounds in doubles, and may round them inwards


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
        """In fractions. `float_dom` gets a third argument: the ends of its holes."""
        name, args = constraint.name, constraint.args
        if name == "float_in":
            name, args = "float_dom", [args[0], args[1:]]
        if name == "float_dom":
            bounds = [max(-_NO_BOUND, min(bound, _NO_BOUND)) for bound in args[1]]
            args = [args[0], bounds, self._holes(bounds)]
        elif name.startswith("float_lin_") and type(args[2]) is float and is_long(args[2]):
            residue = min(_RESIDUE * min(filter(None, map(abs, args[0])), default=0), _MOST_RESIDUE)
            args = [*args[:2], 0 if abs(args[2]) < residue else args[2], *args[3:]]
        try:
            return constraint._replace(name=name, args=self.value(args))
        except InputError as error:
            raise InputError(error.cause, constraint.line) from None

    def _holes(self, bounds: list[float]) -> list[Fraction]:
        """What stays out of a domain, however the ends of its ranges are read or give way.

        MiniZinc states `x != 4.5` as two ranges that end at the doubles beside 4.5.
        Those are printed as roundings of 4.5, or as 4.5 itself.
        """
        if len(bounds) <= 2 or bounds != sorted(bounds):
            return []
        ends: list[Fraction] = []
        for (first, below), (above, last) in pairwise(zip(bounds[::2], bounds[1::2])):
            if first < below or above < last:
                lo, hi = Fraction(str(below)), Fraction(str(above))
                middle = (lo + hi) / 2
                reach = max((hi - lo) / 6, abs(middle) * _LAST_DIGIT)
                ends += middle - reach, middle + reach
                if hi - lo <= 2 * reach:
                    ends += [self.value(float(f"{float(middle):.16g}"))] * 2
                    ends += sorted(self.value([below, above]))
        return ends


def is_long(number: float | Fraction) -> bool:
    """Whether it has so many digits that it must have been computed."""
    return not _fits(float(number), _NEVER_TYPED - 1)


def is_rounded(number: Fraction | int) -> bool:
    """Whether it is a long literal behind which no simple number was found."""
    return -FAR < number < FAR and is_long(number) and number == Fraction(repr(float(number)))


def given_way(bound: Fraction | int) -> Fraction | int:
    """An upper bound that the compiler has computed, raised by what rounding may have taken from it."""
    return bound + abs(Fraction(bound)) * BOUND_ERROR if is_rounded(bound) else bound


def as_printed(number: float) -> Fraction:
    """What a constant of this value would be read as, once the compiler has printed it."""
    return _decimal(float(f"{number:.16g}"))


def is_doubtful(number: Fraction | int, unit: Fraction) -> bool:
    """Whether only digits that look like rounding keep it from being a multiple of `unit`."""
    if _fits(float(number), _ALWAYS_TYPED):
        return False
    return 0 < abs(number - round(number / unit) * unit) < _DOUBT * min(float(unit), 1.0)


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
    if not _fits(literal, _ALWAYS_TYPED) and (difference := _difference(literal)):
        return difference
    return Fraction(repr(literal))


def _difference(literal: float) -> Fraction | None:
    """The decimal behind a difference of large numbers, as in 1250000.15 - 1250000.10.

    That has no more binary places than they had, and the last of those shows its error.
    """
    for bits in count(_COARSEST_PLACE):
        error = ldexp(2, -bits)
        if error < _ROUNDING * abs(literal):
            return None
        if float(f"{ldexp(round(ldexp(literal, bits)), -bits):.16g}") == literal:
            break
    places = len(str(1 << bits - 1)) - 1 - _SPARE_DIGITS
    decimal = round(Fraction(literal), places)
    return decimal if abs(decimal - Fraction(literal)) <= error else None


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
