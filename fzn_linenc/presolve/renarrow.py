"""A presolved problem under a better bound on the cost."""

from dataclasses import replace

from fzn_linenc.problem.problem import Infeasible, Problem
from fzn_linenc.propagation.fixpoint import narrowed


def renarrowed(problem: Problem, ceiling: int) -> Problem | None:
    """The problem with the domains that cost at most `ceiling`, or None if that is seen to be impossible."""
    problem = problem.with_ceiling(ceiling)
    try:
        return replace(
            problem, domains=tuple(narrowed(problem.domains, problem.relations(), problem.objective))
        )
    except Infeasible:
        return None
