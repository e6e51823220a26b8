"""The part of a problem where demand may exceed capacity: its long sums, and what defines their terms.

Its linear program is far smaller than that of the whole, and counts as clauses cannot.
"""

from dataclasses import replace

from fzn_linenc.problem.kinds import Constraint, Function, Linear, Sum
from fzn_linenc.problem.problem import Problem
from fzn_linenc.thresholds import LIMITS


def capacities_of(problem: Problem) -> Problem:
    """Every solution of the problem is one of this."""
    constraints = [constraint for constraint in problem.constraints if _limits_a_sum(problem, constraint)]
    read = {x for constraint in constraints for x in constraint.variables()}
    definitions: list[Function] = []
    for function in reversed(problem.definitions):
        if function.needs and (function.result in read or _limits_a_sum(problem, function)):
            definitions.append(function)
            read.update(function.inputs())
    return replace(
        problem, constraints=tuple(constraints), definitions=tuple(definitions[::-1]), objective=None
    )


def _limits_a_sum(problem: Problem, constraint: Constraint) -> bool:
    if not isinstance(constraint, Linear | Sum) or len(constraint.terms) < LIMITS.shortest_capacity:
        return False
    if isinstance(constraint, Linear):
        return constraint.relation != "!="
    (lo, hi), domain = problem.span(constraint.terms, constraint.constant), problem.domains[constraint.result]
    return lo < domain.lo or domain.hi < hi
