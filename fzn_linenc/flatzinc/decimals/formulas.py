"""The exact values of the floats that are no count of a unit, as functions of a solution."""

from fractions import Fraction
from functools import partial
from math import isqrt
from typing import NamedTuple

from fzn_linenc.flatzinc.decimals.sums import Number, Real
from fzn_linenc.flatzinc.model import FloatVariable, Variable, View
from fzn_linenc.flatzinc.units import FINEST

_ROOT_PLACES = 1 << 200  # an irrational root is rounded down to a multiple of the inverse of this


class Share(NamedTuple):
    """A continuous variable: its own entry, over that of the common denominator."""

    denominator: Variable


class Affine(NamedTuple):
    """A variable that equations settle."""

    weights: dict[Variable, Number]
    constant: Number


class Root(NamedTuple):
    """A square root that the constraints only compare."""

    argument: Real


class Formulas(dict[Variable, Share | Affine | Root]):
    def value(self, item: Real, values: list[int]) -> Number:
        if not isinstance(item, Variable):
            return item
        match self.get(item):
            case Share(denominator):
                return Fraction(values[item.number], values[denominator.number] or 1)
            case Affine(weights, constant):
                return constant + sum([weight * self.value(x, values) for x, weight in weights.items()])
            case Root(argument):
                top, bottom = max(self.value(argument, values), 0).as_integer_ratio()
                return Fraction(isqrt(top * bottom * _ROOT_PLACES**2), bottom * _ROOT_PLACES)
        count = values[item.number]
        return (
            count and Fraction(count * item.unit[0], item.unit[1]) if type(item) is FloatVariable else count
        )

    def sources(self, item: Real) -> list[Variable]:
        """The variables whose entries in a solution decide its value."""
        if not isinstance(item, Variable):
            return []
        match self.get(item):
            case Share(denominator):
                return [item, denominator]
            case Affine(weights, _):
                return list(weights)
            case Root(argument):
                return self.sources(argument)
        return [item]

    def view(self, variable: Variable) -> View:
        """It counts `FINEST`."""
        return View(variable, self.sources(variable), partial(self._count, variable))

    def _count(self, variable: Variable, values: list[int]) -> int:
        return round(self.value(variable, values) * FINEST[1])
