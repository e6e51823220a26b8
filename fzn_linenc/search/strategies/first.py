"""Tries the formula for a first solution, in the ways of `search/first_solution.py`."""

from fzn_linenc.search.strategies.base import FormulaStrategy


class First(FormulaStrategy):
    def step(self, work: int) -> None:
        self.oracle.try_first()
