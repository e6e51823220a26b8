"""Shrinks the coefficients of linear constraints without changing their solutions."""

from math import gcd

from fzn_linenc.problem.kinds import Linear, body_of, with_body
from fzn_linenc.problem.problem import Draft


def tighten(problem: Draft) -> None:
    for position, constraint in enumerate(problem.constraints):
        body = body_of(constraint)
        if isinstance(body, Linear) and not {1, -1}.issuperset(body.terms.values()):
            capped = _with_capped_switches(problem, body) if body.relation == "<=" else body
            problem.constraints[position] = with_body(constraint, _divided(capped))


def _with_capped_switches(problem: Draft, linear: Linear) -> Linear:
    """A two-valued term need only be able to cancel the largest excess ("big M")."""
    terms, bound = dict(linear.terms), linear.bound
    excess = problem.span(terms)[1] - bound
    for variable, coefficient in terms.items():
        domain = problem.domains[variable]
        if domain.hi - domain.lo == 1 and abs(coefficient) > excess > 0:
            terms[variable] = excess if coefficient > 0 else -excess
            bound -= (coefficient - terms[variable]) * (domain.hi if coefficient > 0 else domain.lo)
    return linear if terms == linear.terms else linear.but(terms=terms, bound=bound)


def _divided(linear: Linear) -> Linear:
    divisor = gcd(*linear.terms.values())
    if linear.relation != "<=" and linear.bound % divisor:
        return linear.but(terms={}, bound=1)  # no sum of these terms equals the bound
    if divisor == 1:
        return linear
    return linear.but(terms={x: a // divisor for x, a in linear.terms.items()}, bound=linear.bound // divisor)
