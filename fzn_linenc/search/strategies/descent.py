"""Asks for better than the best solution."""

from fzn_linenc.search.strategies.base import FormulaStrategy


class Descent(FormulaStrategy):
    """By a stride that is twice the last saving."""

    _stride = 1

    def step(self, work: int) -> None:
        before = self.space.upper
        target = max(before + 1 - self._stride, (self.space.lower + before + 1) // 2)
        conflicts = self.oracle.conflicts_worth(work if target == before else work // 4)
        if self.oracle.solve((), conflicts, target):
            self._stride = 2 * (before - self.space.upper)
        else:
            self._stride = max(1, (before + 1 - target) // 4)


class PlainDescent(FormulaStrategy):
    """By one, as a fixed search expects each solution in its order."""

    def step(self, work: int) -> None:
        self.oracle.solve((), self.oracle.conflicts_worth(work), self.space.upper)
