"""What a better bound on the cost implies for a problem that is already encoded."""

from dataclasses import replace

from fzn_linenc.problem.kinds import Constraint, Linear, Sum
from fzn_linenc.problem.problem import Infeasible, Problem
from fzn_linenc.propagation.fixpoint import propagate


def renarrowed(problem: Problem, ceiling: int) -> Problem | None:
    """The problem with the domains that cost at most `ceiling`, or None if that is seen to be impossible."""
    assert problem.objective
    equations: list[Constraint] = [
        Linear({**f.terms, f.result: -1}, "=", -f.constant) if isinstance(f, Sum) else f
        for f in problem.definitions
        if f.needs
    ]
    narrower = replace(
        problem, domains=list(problem.domains), objective=replace(problem.objective, ceiling=ceiling)
    )
    try:
        propagate(replace(narrower, constraints=equations + problem.constraints))
    except Infeasible:
        return None
    return narrower
