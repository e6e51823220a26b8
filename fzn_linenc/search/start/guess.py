"""Guesses a cost that is likely to be reached, and under which the formula is much smaller.

Modellers give loose horizons, such as the sum of all durations. Most of a schedule's formula is
then about times that no good solution uses.
"""

from math import isqrt

from fzn_linenc.presolve.renarrow import renarrowed
from fzn_linenc.problem.problem import Problem

_MOST_TERMS = 10  # a bound on a longer sum says little about any one term
_WIDE = 32  # values
_FEWEST_VALUES = 2500  # in all the wide domains together
_LOOSE = 3  # times the lower bound


def hopeful_ceiling(problem: Problem) -> int | None:
    """The geometric mean of the objective's bounds, if that at least halves the wide domains."""
    objective = problem.objective
    assert objective
    lo, hi = problem.span(objective.terms, objective.constant)
    lo, hi = max(lo, objective.floor), min(hi, objective.ceiling)
    values = _wide_values(problem)
    if len(objective.terms) > _MOST_TERMS or not 0 < _LOOSE * lo <= hi or values < _FEWEST_VALUES:
        return None
    guess = isqrt(lo * hi)
    narrower = renarrowed(problem, guess)
    return guess if narrower and 2 * _wide_values(narrower) <= values else None


def _wide_values(problem: Problem) -> int:
    return sum([domain.size for domain in problem.domains if domain.size > _WIDE])
