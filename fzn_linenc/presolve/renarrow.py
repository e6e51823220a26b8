"""A presolved problem under a better bound on the cost, or with no cost at all."""

from collections.abc import Iterable
from dataclasses import replace

from fzn_linenc.presolve.passes.polarity import relax_definitions
from fzn_linenc.problem.problem import Draft, Infeasible, Problem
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


def without_cost(problem: Problem, exact: Iterable[int]) -> Problem:
    """The definitions that only the objective reads are no longer needed, unless they lead to `exact`."""
    draft = Draft(
        list(problem.domains), [], list(problem.constraints), list(problem.definitions), None, set(exact)
    )
    relax_definitions(draft)
    return replace(problem, definitions=tuple(draft.definitions), objective=None)
