"""The order encoding: a literal for `x >= v`, each implying the one before.

Thresholds are made as they are asked for, so a wide variable that is only compared with a few
constants costs a few literals. A model gives it the value of its highest true threshold.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Self

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.integers.base import Integer
from fzn_linenc.sat.formula import TRUE, Assignment, Formula


class OrderInteger(Integer):
    def __init__(self, formula: Formula, domain: Domain) -> None:
        super().__init__(formula, domain)
        self._levels = [domain.lo]
        self._literals = [TRUE]

    @classmethod
    def over(cls, formula: Formula, values: Sequence[int], ladder: Sequence[int]) -> Self:
        """A view of thresholds that exist already, one for each value but the least."""
        view = cls(formula, Domain.of(values))
        view._levels, view._literals = list(values), [TRUE, *ladder]
        return view

    @classmethod
    def of_literal(cls, formula: Formula, literal: int) -> Self:
        if abs(literal) == TRUE:
            return cls.over(formula, [int(literal == TRUE)], [])
        view = cls(formula, BOOLEAN)
        view._levels, view._literals = [0, 1], [TRUE, literal]
        view.ladder = [literal]
        return view

    def weighted_literals(self) -> tuple[int, list[tuple[int, int]]]:
        steps = [high - low for low, high in zip(self._levels, self._levels[1:])]
        return self.domain.lo, list(zip(steps, self._literals[1:]))

    def decode(self, model: Assignment) -> int:
        first_false = bisect_left(self._literals, True, key=lambda literal: model[abs(literal)] != literal)
        return self._levels[first_false - 1]

    def phases(self, value: int) -> list[int]:
        return [
            literal if value >= level else -literal for level, literal in zip(self._levels, self._literals)
        ][1:]

    def _threshold(self, value: int) -> int:
        levels, literals = self._levels, self._literals
        index = bisect_left(levels, value)
        if index == len(levels) or levels[index] != value:
            literal = self.formula.new_literal()
            self.formula.add(-literal, literals[index - 1])
            if index < len(levels):
                self.formula.add(-literals[index], literal)
            levels.insert(index, value)
            literals.insert(index, literal)
        return literals[index]

    def _ladder(self) -> list[int]:
        if len(self._levels) < self.domain.size:
            known = dict(zip(self._levels, self._literals))
            fresh = iter(self.formula.new_literals(len(self.values) - len(known)))
            self._levels = list(self.values)
            self._literals = [known.get(value) or next(fresh) for value in self._levels]
            self.formula.extend([(-high, low) for low, high in zip(self._literals[1:], self._literals[2:])])
        return self._literals[1:]
