"""Asks for better than the best solution."""

from fzn_linenc.search.strategies.base import FormulaStrategy
from fzn_linenc.thresholds import LIMITS


class Descent(FormulaStrategy):
    """By a stride that is twice the last saving."""

    _stride = 1
    _price = 0  # the work of one conflict, which the objective's clauses can raise a hundredfold

    def step(self, work: int) -> None:
        before, started = self.space.upper, self.space.work
        target = max(before + 1 - self._stride, (self.space.lower + before + 1) // 2)
        work = work if target == before else work // 4
        conflicts = work // self._price + 1 if self._price else LIMITS.first_descent_conflicts
        if answer := self.oracle.solve((), conflicts, target):
            self._stride = 2 * (before - self.space.upper)
        else:
            self._stride = max(1, (before + 1 - target) // 4)
        if answer is None:
            self._price = (self.space.work - started) // conflicts + 1


class PlainDescent(FormulaStrategy):
    """By one, as a fixed search expects each solution in its order."""

    def step(self, work: int) -> None:
        self.oracle.solve((), self.oracle.conflicts_worth(work), self.space.upper)
