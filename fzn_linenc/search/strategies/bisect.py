"""Asks for the middle of the open costs. Where that is too hard, it moves towards the best solution."""

from fzn_linenc.search.strategies.base import FormulaStrategy


class Bisect(FormulaStrategy):
    _halvings = 1

    def step(self, work: int) -> None:
        lower, upper = self.space.lower, self.space.upper
        target = upper - (upper - lower + 1 >> self._halvings)
        answer = self.oracle.solve((), self.oracle.conflicts_worth(work), target)
        self._halvings = 1 if answer is not None or target == upper else self._halvings + 1
