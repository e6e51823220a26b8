"""Guesses a cost that is likely to be reached, and under which the formula is much smaller.

Modellers give loose horizons, such as the sum of all durations. Most of a schedule's formula is
then about times that no good solution uses.
"""

from math import isqrt

from fzn_linenc.presolve.renarrow import renarrowed
from fzn_linenc.problem.problem import Problem
from fzn_linenc.thresholds import LIMITS


def hopeful_ceiling(problem: Problem) -> int | None:
    """The geometric mean of the objective's bounds, if that at least halves the wide domains."""
    objective = problem.objective
    assert objective
    lo, hi = problem.span(objective.terms, objective.constant)
    lo, hi = max(lo, objective.floor), min(hi, objective.ceiling)
    values = _wide_values(problem)
    if (
        len(objective.terms) > LIMITS.guess_most_terms
        or not 0 < LIMITS.guess_looseness * lo <= hi
        or values < LIMITS.guess_fewest_values
    ):
        return None
    guess = isqrt(lo * hi)
    narrower = renarrowed(problem, guess)
    return guess if narrower and 2 * _wide_values(narrower) <= values else None


def _wide_values(problem: Problem) -> int:
    return sum([domain.size for domain in problem.domains if domain.size > LIMITS.guess_wide])
