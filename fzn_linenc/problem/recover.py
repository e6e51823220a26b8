"""From the values of the encoded variables back to a solution of the model."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from operator import mul
from typing import Any

from fzn_linenc.problem import arithmetic
from fzn_linenc.problem.kinds import (
    BOTH,
    Arithmetic,
    Choice,
    Clause,
    Element,
    Extremum,
    Function,
    Linear,
    Lookup,
    Member,
    Reified,
    Sum,
    Terms,
)
from fzn_linenc.problem.problem import Problem


class Recovery:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._steps = [(f.result, VALUES[type(f)], f) for f in problem.definitions]
        self._relaxed = [step for step in self._steps if step[2].needs != BOTH]
        self._aliases = [(alias, x) for alias, x in enumerate(problem.representative) if alias != x]

    def complete(self, values: list[int]) -> None:
        """Put right the variables that a formula need not get right."""
        for result, value_of, function in self._relaxed:
            values[result] = value_of(function, values)
        self._copy_aliases(values)

    def derive(self, values: list[int]) -> bool:
        """Work out every defined variable from the others. False if an array has no such cell."""
        try:
            for result, value_of, function in self._steps:
                values[result] = value_of(function, values)
        except KeyError:
            return False
        self._copy_aliases(values)
        return True

    def extended(self, solution: list[int]) -> list[int]:
        """A solution of the model, with values for the problem's own variables."""
        known = len(self._problem.representative)
        values = [*solution[:known], *[domain.lo for domain in self._problem.domains[known:]]]
        for result, value_of, function in self._steps:
            if result >= known:
                with suppress(KeyError):  # the problem may hold only better solutions
                    values[result] = value_of(function, values)
        return values

    def _copy_aliases(self, values: list[int]) -> None:
        for alias, original in self._aliases:
            values[alias] = values[original]


def sum_of(terms: Terms, values: Sequence[int]) -> int:
    return sum(map(mul, terms.values(), map(values.__getitem__, terms)))


def _reified(function: Reified, values: list[int]) -> int:
    body = function.body
    if isinstance(body, Member):
        holds = values[body.variable] in body.values
    elif isinstance(body, Linear):
        total = sum_of(body.terms, values)
        holds = (
            total <= body.bound if body.relation == "<=" else (total == body.bound) == (body.relation == "=")
        )
    else:
        truths = [values[literal] if literal > 0 else 1 - values[-literal] for literal in body.literals]
        holds = 1 in truths if isinstance(body, Clause) else sum(truths) % 2 == 1
    return int(holds == (function.literal > 0))


VALUES: dict[type[Function], Callable[[Any, list[int]], int]] = {
    Reified: _reified,
    Sum: lambda f, values: f.constant + sum_of(f.terms, values),
    Extremum: lambda f, values: (max if f.sign > 0 else min)(map(values.__getitem__, f.items)),
    Element: lambda f, values: values[f.items[values[f.index]]],
    Lookup: lambda f, values: f.table[values[f.index]],
    Choice: lambda f, values: sum(
        [w for literal, w in f.weights.items() if values[abs(literal)] == (literal > 0)]
    ),
    Arithmetic: lambda f, values: arithmetic.apply(f.operation, values[f.x], values[f.y]) or 0,
}
