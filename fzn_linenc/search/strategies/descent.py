"""Asks for better than the best solution."""

from fzn_linenc.search.strategies.base import FormulaStrategy


class Descent(FormulaStrategy):
    """By a stride that doubles while it succeeds."""

    _stride = 1

    def step(self, work: int) -> None:
        before = self.space.upper
        target = max(before + 1 - self._stride, (self.space.lower + before + 1) // 2)
        conflicts = self.engine.conflicts_worth(work if target == before else work // 4)
        stride = before + 1 - target
        self._stride = 2 * stride if self.engine.solve((), conflicts, target) else max(1, stride // 4)


class PlainDescent(FormulaStrategy):
    """By one, as a fixed search expects each solution in its order."""

    def step(self, work: int) -> None:
        self.engine.solve((), self.engine.conflicts_worth(work), self.space.upper)
