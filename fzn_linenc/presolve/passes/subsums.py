"""Gives a name to variables that always occur together, so that they are added up once."""

from collections import defaultdict

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Linear, annotated_encoder, body_of, inherit, with_body
from fzn_linenc.problem.problem import Draft
from fzn_linenc.thresholds import LIMITS


def share_subsums(problem: Draft) -> None:
    sums = {
        position: body
        for position, host in enumerate(problem.constraints)
        if isinstance(body := body_of(host), Linear)
        and _is_long(problem, body)
        and not annotated_encoder(host)
    }
    columns = defaultdict[int, list[tuple[int, int]]](list)
    for row, linear in sums.items():
        for variable, coefficient in linear.terms.items():
            if variable != linear.names:
                columns[variable].append((row, coefficient))
    blocks = defaultdict[tuple[tuple[int, int], ...], list[int]](list)
    for variable, column in columns.items():
        if len(column) > 1:
            blocks[tuple(column)].append(variable)

    shortened: dict[int, dict[int, int]] = {}
    for shared, variables in blocks.items():
        parts = dict.fromkeys(variables, 1)
        lo, hi = problem.span(parts)
        if len(parts) >= LIMITS.fewest_subsum_parts and hi - lo <= LIMITS.widest_subsum:
            total = problem.new_variable(Domain.span(lo, hi))
            equation = Linear({**parts, total: -1}, "=", 0, names=total)
            problem.constraints.append(inherit(equation, problem.constraints[shared[0][0]]))
            for row, coefficient in shared:
                terms = shortened.get(row) or shortened.setdefault(row, dict(sums[row].terms))
                terms[total] = coefficient
                for variable in variables:
                    del terms[variable]
    for row, terms in shortened.items():
        problem.constraints[row] = with_body(problem.constraints[row], sums[row].but(terms=terms))


def _is_long(problem: Draft, linear: Linear) -> bool:
    """Sums bounded within one of an extreme are clauses or at-most-ones, which are cheaper as they are."""
    if len(linear.terms) < LIMITS.fewest_subsum_parts:
        return False
    lo, hi = problem.span(linear.terms)
    return lo + 1 < linear.bound < hi - 1
