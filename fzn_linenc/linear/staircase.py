"""The normal form that every encoder takes: a sum of staircases that must not exceed a bound.

Booleans, bits, order-encoded integers, domains with holes and at-most-one groups all become
staircases, so each encoder handles them all.
"""

from bisect import bisect_right
from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from fzn_linenc.integers import Integer
from fzn_linenc.sat.formula import FALSE, TRUE, Escape, Formula

# Positive and ascending. Evenly spaced heights are a range, which costs nothing to hold or slice.
Heights = Sequence[int]


class Staircase(NamedTuple):
    """A term that is at least `heights[i]` when `literals[i]` is true, and otherwise 0."""

    heights: Heights
    literals: Sequence[int]

    def flipped(self) -> "Staircase":
        """The term's greatest height less the term."""
        heights = self.heights
        if not is_even(heights):
            heights = [heights[-1] - height for height in reversed([0, *heights[:-1]])]
        return Staircase(heights, [-literal for literal in reversed(self.literals)])


def even_heights(step: int, count: int) -> range:
    return range(step, step * count + 1, step)


def is_even(heights: Heights) -> bool:
    return len(heights) == 1 or (isinstance(heights, range) and heights.start == heights.step)


def increments(heights: Heights) -> list[int]:
    return [high - low for low, high in zip([0, *heights], heights)]


def common_step(heights: Heights) -> int:
    return heights[0] if is_even(heights) else gcd(*heights)


def total(terms: Sequence[Staircase]) -> int:
    return sum([term.heights[-1] for term in terms])


def least(coefficient: int, integer: Integer) -> int:
    return coefficient * (integer.domain.lo if coefficient > 0 else integer.domain.hi)


def heights_of(coefficient: int, integer: Integer) -> Heights:
    if not integer.domain.has_holes:
        return even_heights(abs(coefficient), len(integer.values) - 1)
    floor = least(coefficient, integer)
    return sorted([coefficient * value - floor for value in integer.values])[1:]


def by_order(coefficient: int, integer: Integer) -> Staircase:
    """`coefficient * integer`, less its least value."""
    if (domain := integer.domain).size == 2:  # by far the commonest term
        [high] = integer.ladder
        return Staircase((abs(coefficient) * (domain.hi - domain.lo),), [high if coefficient > 0 else -high])
    ladder = integer.ladder if coefficient > 0 else [-rung for rung in reversed(integer.ladder)]
    return Staircase(heights_of(coefficient, integer), ladder)


def by_bits(coefficient: int, integer: Integer) -> tuple[int, list[Staircase]]:
    """`coefficient * integer` as a constant and one step for each bit."""
    if integer.domain.size == 2:
        return least(coefficient, integer), [by_order(coefficient, integer)]
    offset, bits = integer.bits
    constant = coefficient * offset
    terms = []
    for position, bit in enumerate(bits):
        weight = coefficient << position
        if bit == TRUE or (weight < 0 and bit != FALSE):
            constant += weight
        if bit not in (TRUE, FALSE):
            terms.append(Staircase((abs(weight),), (bit if weight > 0 else -bit,)))
    return constant, terms


def without_high_steps(
    formula: Formula, terms: list[Staircase], bound: int, unless: Escape
) -> list[Staircase]:
    """Forbid and drop the steps that exceed the bound on their own."""
    kept = []
    for term in terms:
        if term.heights[-1] > bound:
            count = bisect_right(term.heights, bound)
            formula.add(-term.literals[count], *unless)
            term = Staircase(term.heights[:count], term.literals[:count])
        if term.literals:
            kept.append(term)
    return kept


def without_low_steps(terms: list[Staircase], bound: int) -> tuple[list[Staircase], int]:
    """Coefficient tightening: a term that is low enough satisfies the constraint, however low it is."""
    excess = total(terms) - bound
    kept = []
    for term in terms:
        if (cut := term.heights[-1] - excess) > 0:
            start = bisect_right(term.heights, cut)
            if is_even(term.heights) and cut % term.heights[0] == 0:
                heights = term.heights[: len(term.heights) - start]
            else:
                heights = [height - cut for height in term.heights[start:]]
            term, bound = Staircase(heights, term.literals[start:]), bound - cut
        kept.append(term)
    return kept, bound


def divided(terms: list[Staircase]) -> tuple[list[Staircase], int]:
    """The terms over their greatest common divisor, and that divisor."""
    divisor = gcd(*[common_step(term.heights) for term in terms])
    if divisor <= 1:
        return terms, 1
    return [Staircase(_divided(term.heights, divisor), term.literals) for term in terms], divisor


def _divided(heights: Heights, divisor: int) -> Heights:
    if is_even(heights):
        return even_heights(heights[0] // divisor, len(heights))
    return [height // divisor for height in heights]
