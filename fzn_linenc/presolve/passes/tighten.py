"""Shrinks the coefficients of linear constraints without changing their solutions."""

from math import gcd

from fzn_linenc.problem.kinds import Linear, body_of
from fzn_linenc.problem.problem import Problem


def tighten(problem: Problem) -> None:
    for constraint in problem.constraints:
        body = body_of(constraint)
        if isinstance(body, Linear) and not {1, -1}.issuperset(body.terms.values()):
            if body.relation == "<=":
                _cap_switches(problem, body)
            _divide(body)


def _cap_switches(problem: Problem, linear: Linear) -> None:
    """A two-valued term need only be able to cancel the largest excess ("big M")."""
    _, hi = problem.span(linear.terms)
    excess = hi - linear.bound
    terms = dict(linear.terms)
    for variable, coefficient in terms.items():
        domain = problem.domains[variable]
        if domain.hi - domain.lo == 1 and abs(coefficient) > excess > 0:
            terms[variable] = excess if coefficient > 0 else -excess
            linear.bound -= (coefficient - terms[variable]) * (domain.hi if coefficient > 0 else domain.lo)
    linear.terms = terms


def _divide(linear: Linear) -> None:
    divisor = gcd(*linear.terms.values())
    if linear.relation != "<=" and linear.bound % divisor:
        linear.terms, linear.bound = {}, 1  # no sum of these terms equals the bound
    elif divisor > 1:
        linear.terms = {variable: coefficient // divisor for variable, coefficient in linear.terms.items()}
        linear.bound //= divisor
