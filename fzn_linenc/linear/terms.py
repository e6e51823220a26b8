"""Sums of integers, before they become staircases."""

from collections.abc import Iterable
from typing import Literal

from fzn_linenc.integers import AffineView, Integer
from fzn_linenc.linear.staircase import Staircase, by_bits, by_order, least
from fzn_linenc.thresholds import LIMITS

Relation = Literal["<=", "=", "!="]
Term = tuple[int, Integer]


def combined(terms: Iterable[Term]) -> tuple[list[Term], int]:
    """One term for each underlying integer, and the constant that is left over."""
    coefficients: dict[Integer, int] = {}
    constant = 0
    for coefficient, integer in terms:
        if isinstance(integer, AffineView):
            constant += coefficient * integer.shift
            coefficient, integer = coefficient * integer.scale, integer.base
        if integer.domain.size == 1:
            constant += coefficient * integer.domain.lo
        else:
            coefficients[integer] = coefficients.get(integer, 0) + coefficient
    return [(coefficient, integer) for integer, coefficient in coefficients.items() if coefficient], constant


def negated(terms: list[Term]) -> list[Term]:
    return [(-coefficient, integer) for coefficient, integer in terms]


def span(terms: list[Term]) -> tuple[int, int]:
    return sum([least(c, x) for c, x in terms]), -sum([least(-c, x) for c, x in terms])


def is_wide(terms: list[Term]) -> bool:
    return any(integer.wide and integer.domain.size > 2 for _, integer in terms)


def staircases(terms: list[Term], on_bits: bool | None) -> tuple[list[Staircase], int]:
    """The terms and a constant. With `on_bits` None, each integer is taken in the form that suits it."""
    mixed = on_bits is None and is_wide(terms)
    steps: list[Staircase] = []
    constant = 0
    for coefficient, integer in terms:
        if on_bits or (mixed and (integer.wide or integer.domain.size > LIMITS.longest_ladder_among_bits)):
            offset, bits = by_bits(coefficient, integer)
            steps += bits
            constant += offset
        else:
            steps.append(by_order(coefficient, integer))
            constant += least(coefficient, integer)
    return steps, constant
