"""Clauses, parities, memberships and linear constraints, required or reified."""

from functools import partial, reduce

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.problem.kinds import BOTH, CEILING, FLOOR, Clause, Linear, Member, Parity, Reified
from fzn_linenc.sat import gates
from fzn_linenc.sat.formula import FALSE, TRUE


def clause(to: Encoding, constraint: Clause) -> None:
    to.formula.add(*map(to.literal, constraint.literals))


def parity(to: Encoding, constraint: Parity) -> None:
    to.formula.add(_is_odd(to, constraint))


def member(to: Encoding, constraint: Member) -> None:
    to.integer(constraint.variable).restrict(constraint.values)


def linear(to: Encoding, constraint: Linear, when: int = TRUE) -> None:
    to.post(to.terms(constraint.terms), constraint.relation, constraint.bound, when)


def reified(to: Encoding, function: Reified) -> None:
    body = function.body
    if isinstance(body, Member):
        to.define_literal(function.literal, to.integer(body.variable).within(body.values))
    elif isinstance(body, Parity):
        to.define_literal(function.literal, _is_odd(to, body))
    elif isinstance(body, Clause) and (function.needs == BOTH or len(body.literals) == 1):
        to.define_literal(function.literal, gates.any_of(to.formula, map(to.literal, body.literals)))
    else:
        literal = to.literal(function.literal)
        implies, is_implied = (CEILING, FLOOR) if function.literal > 0 else (FLOOR, CEILING)
        if isinstance(body, Linear):
            if function.needs & implies:
                linear(to, body, literal)
            if function.needs & is_implied:
                linear(to, body.negated(), -literal)
        elif function.needs & implies:
            to.formula.add(-literal, *map(to.literal, body.literals))
        else:
            for part in body.literals:
                to.formula.add(literal, -to.literal(part))


def _is_odd(to: Encoding, constraint: Parity) -> int:
    return reduce(partial(gates.xor, to.formula), map(to.literal, constraint.literals), FALSE)
