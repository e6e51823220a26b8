"""Guesses a cost that is likely to be reached, and under which the formula is much smaller.

Modellers give loose horizons, such as the sum of all durations. Most of a schedule's formula is
then about times that no good solution uses.
"""

from math import isqrt

from fzn_linenc.presolve.renarrow import renarrowed
from fzn_linenc.problem.problem import Problem
from fzn_linenc.thresholds import LIMITS


def hopeful_problem(problem: Problem, lower: int) -> Problem | None:
    """The problem under a guessed ceiling, if that at least halves the wide domains."""
    values, guess = _wide_values(problem), guessed_cost(problem, lower)
    narrower = (
        renarrowed(problem, guess) if guess is not None and values >= LIMITS.guess_fewest_values else None
    )
    return narrower if narrower and 2 * _wide_values(narrower) <= values else None


def guessed_cost(problem: Problem, lower: int) -> int | None:
    """The geometric mean of the objective's bounds, where they lie far apart."""
    objective = problem.objective
    if not objective or len(objective.terms) > LIMITS.guess_most_terms:
        return None
    upper = min(problem.span(objective.terms, objective.constant)[1], objective.ceiling)
    return isqrt(lower * upper) if 0 < LIMITS.guess_looseness * lower <= upper else None


def _wide_values(problem: Problem) -> int:
    return sum([domain.size for domain in problem.domains if domain.size > LIMITS.guess_wide])
