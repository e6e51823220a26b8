"""Narrows the domains."""

from fzn_linenc.problem.problem import Draft
from fzn_linenc.propagation.fixpoint import narrowed


def propagate(problem: Draft) -> None:
    problem.domains = narrowed(problem.domains, problem.constraints, problem.objective)
