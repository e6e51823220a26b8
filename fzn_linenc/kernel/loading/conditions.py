"""Clauses, parities, memberships and linear relations: each when a literal is true, or when it is false."""

from collections.abc import Callable
from typing import Any

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.loading.loader import Loader
from fzn_linenc.problem.kinds import (
    BOTH,
    CEILING,
    FLOOR,
    Clause,
    Condition,
    Linear,
    Member,
    Parity,
    Reified,
    Terms,
)
from fzn_linenc.sat.formula import FALSE, TRUE
from fzn_linenc.thresholds import LIMITS


def require(to: Loader, body: Condition) -> None:
    _RULES[type(body)](to, body, TRUE, FALSE)


def reified(to: Loader, function: Reified) -> None:
    """Only the halves that are needed."""
    literal, body = to.literal(function.literal), function.body
    if isinstance(body, Member) and (named := named_value(to.domains[body.variable], body.values)):
        to.variables.name_equality(body.variable, named[0], named[1] * literal)
        return
    if_true, if_false = (CEILING, FLOOR) if function.literal > 0 else (FLOOR, CEILING)
    holds = literal if function.needs & if_true else FALSE
    _RULES[type(body)](to, body, holds, -literal if function.needs & if_false else FALSE)


def named_value(domain: Domain, values: Domain) -> tuple[int, int] | None:
    """If the membership is `x = v` or `x != v` for an inner value: v, and 1 or -1."""
    inside = domain & values
    if domain.size < 3 or 1 < inside.size < domain.size - 1:
        return None
    named, sign = (inside, 1) if inside.size == 1 else (domain - inside, -1)
    return (named.lo, sign) if named.size == 1 and domain.lo < named.lo < domain.hi else None


def _clause(to: Loader, body: Clause, holds: int, fails: int) -> None:
    literals = to.literals(body.literals)
    if holds != FALSE:
        to.clause([-holds, *literals])
    if fails != FALSE:
        for literal in literals:
            to.implies(fails, -literal)


def _parity(to: Loader, body: Parity, holds: int, fails: int) -> None:
    odd, *others, last = [FALSE] * (2 - len(body.literals)) + to.literals(body.literals)
    for literal in others:
        before, odd = odd, to.variables.new_literal()
        _differ(to, before, literal, odd)
        _differ(to, before, -literal, -odd)
    _differ(to, odd, last, holds)
    _differ(to, odd, -last, fails)


def _differ(to: Loader, one: int, other: int, condition: int) -> None:
    to.clause([-condition, one, other])
    to.clause([-condition, -one, -other])


def _member(to: Loader, body: Member, holds: int, fails: int) -> None:
    if holds != FALSE:
        within(to, body.variable, to.domains[body.variable] & body.values, holds)
    if fails != FALSE:
        within(to, body.variable, to.domains[body.variable] - body.values, fails)


def within(to: Loader, x: int, values: Domain, condition: int) -> None:
    """The values must be among the variable's."""
    domain = to.domains[x]
    to.implies(condition, to.at_least(x, values.lo) if values.size else FALSE)
    to.implies(condition, to.at_most(x, values.hi))
    if values.size == domain.clip(values.lo, values.hi).size:
        if values.size == 1 and x in to.labelled:
            to.implies(condition, to.equals(x, values.lo))
    elif x in to.labelled and domain.size <= LIMITS.most_labelled_values and to.may_link(domain.size):
        equalities = to.equalities(x)
        to.clause([-condition, *[equalities[value] for value in values]])
        for value in domain - values:
            to.implies(condition, -equalities[value])
    else:
        for (_, below), (above, _) in zip(values.ranges, values.ranges[1:]):
            to.clause([-condition, to.at_most(x, below), to.at_least(x, above)])


def _linear(to: Loader, body: Linear, holds: int, fails: int) -> None:
    if body.relation == "<=":
        to.post.at_most(body.terms, body.bound, holds)
        if fails != FALSE:
            to.post.at_most(body.terms, -body.bound - 1, fails, -1)
        return
    equal, unequal = (holds, fails) if body.relation == "=" else (fails, holds)
    if equal != FALSE:
        equation(to, body.terms, body.bound, equal)
    if unequal != FALSE:
        disequality(to, body.terms, body.bound, unequal)


def equation(to: Loader, terms: Terms, bound: int, condition: int = TRUE, sides: int = BOTH) -> None:
    to.compare(terms, bound, condition, sides)
    if len(terms) != 2 or sides != BOTH or not all(terms.values()) or not to.labelled >= terms.keys():
        return
    if to.may_link(sum([to.domains[x].size for x in terms])):
        for pair in (terms.items(), list(terms.items())[::-1]):
            (x, a), (y, b) = pair
            partners = to.equalities(y)
            for value, literal in to.equalities(x).items():
                partner, remainder = divmod(bound - a * value, b)
                to.clause([-condition, -literal, FALSE if remainder else partners.get(partner, FALSE)])


def disequality(to: Loader, terms: Terms, bound: int, condition: int) -> None:
    """Value by value for two small variables. Otherwise the sum is either less or greater."""
    if len(terms) == 2 and all(terms.values()):
        (x, a), (y, b) = sorted(terms.items(), key=lambda term: to.domains[term[0]].size)
        size = to.domains[x].size
        is_by_value = size <= LIMITS.widest_kernel_choice or x in to.labelled or y in to.labelled
        if size == 1 or (is_by_value and to.may_link(size)):
            for value, literal in to.equalities(x).items():
                partner, remainder = divmod(bound - a * value, b)
                if not remainder:
                    to.clause([-condition, -literal, -to.equals(y, partner)])
            return
    less = to.variables.new_literal()
    greater = -less if condition == TRUE else to.variables.new_literal()
    to.post.at_most(terms, bound - 1, less)
    to.post.at_most(terms, -bound - 1, greater, -1)
    to.clause([-condition, less, greater])
    to.implies(less, condition)
    to.implies(greater, condition)


_RULES: dict[type[Condition], Callable[[Loader, Any, int, int], None]] = {
    Clause: _clause,
    Parity: _parity,
    Member: _member,
    Linear: _linear,
}
