"""Clauses, parities and memberships, and the reification of any condition."""

from collections.abc import Callable
from typing import Any

from fzn_linenc.problem.kinds import Clause, Condition, Linear, Member, Parity, Reified
from fzn_linenc.problem.problem import Infeasible, span
from fzn_linenc.propagation.linear import linear
from fzn_linenc.propagation.store import ENTAILED, Store


def clause(store: Store, constraint: Clause) -> None:
    domains, candidate = store.domains, 0
    for literal in constraint.literals:
        if domains[literal].hi if literal > 0 else not domains[-literal].lo:
            if candidate:
                return
            candidate = literal
    if not candidate:
        raise Infeasible
    store.assign(candidate)


def parity(store: Store, constraint: Parity) -> None:
    truths = list(map(store.truth, constraint.literals))
    odd = truths.count(True) % 2
    if truths.count(None) == 1:
        literal = constraint.literals[truths.index(None)]
        store.assign(-literal if odd else literal)
    elif None not in truths and not odd:
        raise Infeasible


def member(store: Store, constraint: Member) -> int:
    store.keep(constraint.variable, constraint.values)
    return ENTAILED


def reified(store: Store, function: Reified) -> int | None:
    literal, body = function.literal, function.body
    flag = store.domains[abs(literal)]
    if flag.size > 1:
        if (holds := verdict(store, body)) is None:
            return None
        store.assign(literal if holds else -literal)
    elif flag.lo == (literal > 0):
        return _CONDITIONS[type(body)](store, body)
    elif isinstance(body, Clause):
        for part in body.literals:
            store.assign(-part)
    elif isinstance(body, Member):
        store.keep(body.variable, store.domains[body.variable] - body.values)
    else:
        for condition in opposite(body):
            return _CONDITIONS[type(condition)](store, condition)
    return ENTAILED


def verdict(store: Store, condition: Condition) -> bool | None:
    """Whether the domains alone settle the condition."""
    if isinstance(condition, Linear):
        lo, hi = span(store.domains, condition.terms)
        if condition.relation == "<=":
            return None if lo <= condition.bound < hi else hi <= condition.bound
        if lo <= condition.bound <= hi and lo < hi:
            return None
        return (lo == hi == condition.bound) == (condition.relation == "=")
    if isinstance(condition, Member):
        domain = store.domains[condition.variable]
        return (domain <= condition.values or None) if domain.meets(condition.values) else False
    truths = list(map(store.truth, condition.literals))
    if isinstance(condition, Clause) and True in truths:
        return True
    return None if None in truths else truths.count(True) % 2 == 1


def opposite(condition: Condition) -> list[Condition]:
    """Conditions that all hold exactly when this one fails."""
    if isinstance(condition, Linear):
        return [condition.negated()]
    if isinstance(condition, Member):
        return [Member(condition.variable, condition.values.complement())]
    if isinstance(condition, Clause):
        return [Clause([-literal]) for literal in condition.literals]
    return [Parity([-condition.literals[0], *condition.literals[1:]])] if condition.literals else []


_CONDITIONS: dict[type[Condition], Callable[[Store, Any], int | None]] = {
    Clause: clause,
    Parity: parity,
    Member: member,
    Linear: linear,
}
