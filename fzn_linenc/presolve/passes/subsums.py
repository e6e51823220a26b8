"""Gives a name to variables that always occur together, so that they are added up once."""

from collections import defaultdict

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Linear, annotated_encoder, body_of, inherit
from fzn_linenc.problem.problem import Problem
from fzn_linenc.thresholds import LIMITS


def share_subsums(problem: Problem) -> None:
    hosts = [c for c in problem.constraints if isinstance(body_of(c), Linear) and not annotated_encoder(c)]
    sums = [
        (body, host)
        for host in hosts
        if isinstance(body := body_of(host), Linear) and _is_long(problem, body)
    ]
    columns = defaultdict[int, list[tuple[int, int]]](list)
    for row, (linear, _) in enumerate(sums):
        for variable, coefficient in linear.terms.items():
            if variable != linear.names:
                columns[variable].append((row, coefficient))
    blocks = defaultdict[tuple[tuple[int, int], ...], list[int]](list)
    for variable, column in columns.items():
        if len(column) > 1:
            blocks[tuple(column)].append(variable)

    for shared, variables in blocks.items():
        parts = dict.fromkeys(variables, 1)
        lo, hi = problem.span(parts)
        if len(parts) >= LIMITS.fewest_subsum_parts and hi - lo <= LIMITS.widest_subsum:
            total = problem.new_variable(Domain.span(lo, hi))
            equation = Linear({**parts, total: -1}, "=", 0)
            equation.names = total
            problem.constraints.append(inherit(equation, sums[shared[0][0]][1]))
            for row, coefficient in shared:
                terms = sums[row][0].terms
                for variable in variables:
                    del terms[variable]
                terms[total] = coefficient


def _is_long(problem: Problem, linear: Linear) -> bool:
    """Sums bounded within one of an extreme are clauses or at-most-ones, which are cheaper as they are."""
    if len(linear.terms) < LIMITS.fewest_subsum_parts:
        return False
    lo, hi = problem.span(linear.terms)
    return lo + 1 < linear.bound < hi - 1
