"""Two strategies that choose a target cost and ask for it."""

from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.strategies.base import Strategy


class Descent(Strategy):
    """Ask for better than the best, by a stride that doubles while it succeeds."""

    name = "descent"
    needs_cores = False

    def __init__(self, bounds: Bounds) -> None:
        super().__init__(bounds)
        self._stride = 1

    def step(self, work: int) -> None:
        bounds = self.bounds
        before = bounds.upper
        target = max(before + 1 - self._stride, (bounds.lower + before + 1) // 2)
        conflicts = self.session.conflicts_worth(work if target == before else work // 4)
        answer = bounds.attempt_cost(target, (), conflicts)
        if not self.session.task.options.fixed_search:  # which expects each solution in its order
            self._stride = 2 * (before + 1 - target) if answer else max(1, (before + 1 - target) // 4)


class Bisect(Strategy):
    """Ask for the middle of the open costs. Where that is too hard, move towards the best solution."""

    name = "bisect"
    needs_cores = False

    def __init__(self, bounds: Bounds) -> None:
        super().__init__(bounds)
        self._halvings = 1

    def step(self, work: int) -> None:
        bounds = self.bounds
        target = bounds.upper - (bounds.upper - bounds.lower + 1 >> self._halvings)
        at_the_top = target == bounds.upper
        answer = bounds.attempt_cost(target, (), self.session.conflicts_worth(work))
        self._halvings = 1 if answer is not None or at_the_top else self._halvings + 1
