"""Checks what remote workers say, in a process beside the supervisor, which must itself stay responsive."""

from collections.abc import Iterator
from math import inf
from typing import Any

from fzn_linenc.errors import LinencError
from fzn_linenc.flatzinc.model import Model
from fzn_linenc.options import Options
from fzn_linenc.run.cluster.remote import unpack
from fzn_linenc.run.protocol import Died
from fzn_linenc.search.events import Event, Shortlist, Solution
from fzn_linenc.search.task import Task


class Referee:
    """Passes on a remote solution only with the output and the cost that its values really give."""

    def __init__(self, model: Model, options: Options) -> None:
        self._task = Task(model, options, self)
        self._size = len(model.variables) + 1
        self._least_cost = inf
        self._discredited: set[int] = set()

    def judge(self, number: int, batch: bytes) -> Iterator[Any]:
        """A worker's events, in order. After one wrong solution, nothing more of its own is believed."""
        for event in unpack(batch):
            if number in self._discredited:
                return
            if isinstance(event, Solution) and self._is_outdated(event):
                continue
            try:
                if isinstance(event, Shortlist):
                    event = event._replace(solutions=list(map(self._restated, event.solutions)))
                elif isinstance(event, Solution):
                    event = self._restated(event)
                    self._least_cost = min(self._least_cost, inf if event.cost is None else event.cost)
            except LinencError:
                self._discredited.add(number)
                event = Died("it sent a solution that fails the check")
            yield event

    def send(self, event: Event) -> None:
        pass

    def receive(self) -> list[Any]:
        return []

    def _is_outdated(self, solution: Solution) -> bool:
        """The supervisor would drop it, so the checks keep pace with the improvements and not the workers."""
        return not solution.tie and solution.cost is not None and solution.cost >= self._least_cost

    def _restated(self, solution: Solution) -> Solution:
        """Its output and its costs are worked out again from its values. Raises `LinencError`."""
        values = solution.values or []
        if len(values) != self._size or not all(isinstance(value, int) for value in values):
            raise LinencError("a solution lacks values")
        return self._task.checked(values, solution.strategy, solution.tie)
