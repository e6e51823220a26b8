"""Constraints on one or two integers, which need no encoder."""

from fzn_linenc.integers import Integer, affine
from fzn_linenc.linear import short
from fzn_linenc.linear.staircase import by_order, least
from fzn_linenc.linear.terms import Term, is_wide, negated
from fzn_linenc.sat.formula import FALSE, Escape, Formula
from fzn_linenc.thresholds import LIMITS


def at_most(formula: Formula, terms: list[Term], bound: int, unless: Escape) -> bool:
    """Encode `sum(terms) <= bound` if it is short enough, and say whether it was."""
    if len(terms) == 1:
        [(a, x)] = terms
        formula.add(x.at_most(bound // a) if a > 0 else x.at_least(-(bound // -a)), *unless)
        return True
    (a, x), (b, y) = terms if terms[0][1].domain.size <= terms[1][1].domain.size else terms[::-1]
    if x.domain.size == 2 or (x.domain.size <= LIMITS.few_cases and y.wide):
        bound -= least(a, x)
        at_most(formula, [(b, y)], bound, unless)
        for height, literal in zip(*by_order(a, x)):
            at_most(formula, [(b, y)], bound - height, (-literal, *unless))
    elif not is_wide(terms):
        short.at_most(formula, [by_order(a, x), by_order(b, y)], bound - least(a, x) - least(b, y), unless)
    elif abs(a) == abs(b):
        (x_offset, xs), (y_offset, ys) = _signed_bits(a, x), _signed_bits(b, y)
        padding = [FALSE] * abs(len(xs) - len(ys))
        xs, ys = (xs + padding, ys) if len(xs) < len(ys) else (xs, ys + padding)
        short.binary_sum_at_most(formula, xs, ys, bound // abs(a) - x_offset - y_offset, unless)
    else:
        return False
    return True


def equal(formula: Formula, terms: list[Term], total: int, unless: Escape) -> bool:
    """Encode `sum(terms) = total` if it is short enough, and say whether it was."""
    if len(terms) == 1:
        formula.add(_equals(*terms[0], total), *unless)
        return True
    (a, x), (b, y) = sorted(terms, key=lambda term: term[1].domain.size)
    if x.wide and y.wide and x.domain.size > 2 and a == -b and total == a * (x.bits[0] - y.bits[0]):
        xs, ys = x.bits[1], y.bits[1]
        for position in range(max(len(xs), len(ys))):
            mine, theirs = (bits[position] if position < len(bits) else FALSE for bits in (xs, ys))
            formula.add(-mine, theirs, *unless)
            formula.add(mine, -theirs, *unless)
        return True
    by_values = x.direct or (y.direct and not x.wide)
    # Supports both ways propagate all that thresholds would, and they are the fewer unless y is much wider.
    is_mutual = by_values and not y.wide and (y.direct or y.domain.size <= 2 * x.domain.size)
    if by_values or (x.labelled and y.labelled and not is_wide(terms)):
        _supports(formula, (a, x), (b, y), total, unless)
        if is_mutual or (y.labelled and not y.wide):
            _supports(formula, (b, y), (a, x), total, unless)
    if is_mutual or (by_values and (is_wide(terms) or x.domain.size <= LIMITS.few_cases)):
        return True
    return at_most(formula, terms, total, unless) and at_most(formula, negated(terms), -total, unless)


def different(formula: Formula, terms: list[Term], total: int, unless: Escape) -> bool:
    """Encode `sum(terms) != total` if it is short enough, and say whether it was."""
    if len(terms) == 1:
        formula.add(-_equals(*terms[0], total), *unless)
        return True
    (a, x), (b, y) = sorted(terms, key=lambda term: term[1].domain.size)
    if is_wide(terms) and x.domain.size > LIMITS.few_cases:
        return False
    for value in x.values:
        if (other := _equals(b, y, total - a * value)) != FALSE:
            formula.add(-x.equals(value), -other, *unless)
    return True


def _supports(formula: Formula, source: Term, target: Term, total: int, unless: Escape) -> None:
    a, x = source
    for value in x.values:
        formula.add(-x.equals(value), _equals(*target, total - a * value), *unless)


def _equals(coefficient: int, integer: Integer, total: int) -> int:
    return FALSE if total % coefficient else integer.equals(total // coefficient)


def _signed_bits(coefficient: int, integer: Integer) -> tuple[int, list[int]]:
    return (integer if coefficient > 0 else affine(integer, -1, 0)).bits
