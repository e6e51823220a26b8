"""At most one of some literals is true, by the smallest of three domain-consistent encodings.

pairwise     n(n-1)/2 clauses
sequential   3n clauses and n variables (Sinz)
product      2n + O(sqrt n) clauses and O(sqrt n) variables (Chen)
"""

from collections.abc import Sequence
from itertools import combinations
from math import isqrt

from fzn_linenc.sat.formula import FALSE, Escape, Formula
from fzn_linenc.thresholds import LIMITS


def at_most_one(formula: Formula, literals: Sequence[int], unless: Escape = ()) -> None:
    literals = [literal for literal in literals if literal != FALSE]
    if len(literals) <= LIMITS.pairwise_up_to:
        formula.extend([(-a, -b, *unless) for a, b in combinations(literals, 2)])
    elif len(literals) <= LIMITS.sequential_up_to:
        _sequential(formula, literals, unless)
    else:
        _product(formula, literals, unless)


def _sequential(formula: Formula, literals: list[int], unless: Escape) -> None:
    """Three pairwise literals at a time, the first of which says "one was seen already"."""
    seen = literals[0]
    for a, b in zip(literals[1:-2:2], literals[2:-2:2]):
        earlier, seen = seen, formula.new_literal()
        formula.extend([(-earlier, seen), (-a, seen), (-b, seen)])
        at_most_one(formula, (earlier, a, b), unless)
    at_most_one(formula, (seen, *literals[-2 - (len(literals) + 1) % 2 :]), unless)


def _product(formula: Formula, literals: list[int], unless: Escape) -> None:
    """Lay the literals out in a grid, and allow one row and one column."""
    width = isqrt(len(literals) - 1) + 1
    rows, columns = formula.new_literals(-(-len(literals) // width)), formula.new_literals(width)
    formula.extend([(-literal, rows[i // width]) for i, literal in enumerate(literals)])
    formula.extend([(-literal, columns[i % width]) for i, literal in enumerate(literals)])
    at_most_one(formula, rows, unless)
    at_most_one(formula, columns, unless)
