"""What is known about the model, whatever the presolve or the encoding: its best solution and bound."""

from collections.abc import Callable

from fzn_linenc.domain import INFINITY
from fzn_linenc.search.events import Bound, Narrowed, Solution
from fzn_linenc.search.task import Task


class Record:
    """The one owner of a worker's best solution. Every solution of a satisfaction problem costs 0."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self.cost = INFINITY
        self.values: list[int] = []  # of the model's variables, and perhaps of some problem's others
        self.lower = -INFINITY
        self.ranges: dict[int, tuple[int, int]] = {}  # from other workers; they hold in any better solution
        self.is_enough: Callable[[int], bool] = lambda work: False  # whether to stop short of a proof

    def improve(self, values: list[int], strategy: str) -> None:
        self._task.announce(values, strategy)
        cost = self._task.cost_of(values)
        assert self.lower <= cost < self.cost, "a solution is better than the last, and respects the bound"
        self.cost, self.values = cost, values

    def adopt(self, values: list[int], cost: int) -> None:
        """A solution that has been announced already, by another search or another worker."""
        assert cost < self.cost
        self.cost, self.values = cost, values

    def prove(self, lower: int, strategy: str) -> None:
        if min(lower, self.cost) > self.lower and self._task.sense:
            self.lower = min(lower, self.cost)
            if not self._task.model.is_restricted:
                self._task.channel.send(Bound(self.lower, strategy))

    def hear(self) -> None:
        """Take in what other workers have found."""
        for news in self._task.channel.receive():
            if isinstance(news, Solution) and news.values and news.cost is not None and news.cost < self.cost:
                self.adopt(news.values, news.cost)
            elif isinstance(news, Bound):
                self.lower = max(self.lower, news.cost)
            elif isinstance(news, Narrowed):
                self.ranges = {**self.ranges, **news.bounds}
