"""The part of a model that is left over real variables, as guarded linear rows with integer coefficients.

Variables are known by their numbers. In a solution, the entry of a continuous variable is its numerator,
and one further variable holds the denominator that they share. So a solution stays a list of integers.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

Terms = dict[int, int]  # the coefficient of each variable


class GuardedRow(NamedTuple):
    """`sum of terms <relation> bound` must hold if the guard does. Its variables may be of either kind."""

    terms: Terms
    relation: Literal["le", "lt", "eq"]
    bound: int
    guard: int = 0  # a Boolean's number, negative for its negation, or 0 for a row that always holds


class Quotient(NamedTuple):
    """`(sum of terms + constant) / divisor`, where the divisor is positive."""

    terms: Terms
    constant: int
    divisor: int


class Continuous(NamedTuple):
    columns: frozenset[int]  # the continuous variables
    denominator: int  # the variable that holds it
    rows: list[GuardedRow]
    choices: list[tuple[int, list[Quotient]]]  # variables that always equal one of some expressions
    cost: Quotient  # to be minimised. An integer objective is counted in its own unit
    restore_flags: Callable[[list[int]], None]  # sets the Booleans of which the rows enforce only one side
    names: list[str]  # of the modeller's own continuous variables, for messages


def is_true(literal: int, values: list[int]) -> bool:
    return not literal or values[abs(literal)] == (literal > 0)
