"""Checks what remote workers say, in a process beside the supervisor, which must itself stay responsive."""

from collections.abc import Iterator
from math import inf
from typing import Any

from fzn_linenc.errors import LinencError
from fzn_linenc.flatzinc.model import Model
from fzn_linenc.options import Options
from fzn_linenc.run.cluster.remote import unpack
from fzn_linenc.run.protocol import Died
from fzn_linenc.search.events import Event, Solution
from fzn_linenc.search.task import Task


class Referee:
    """Passes on a remote solution only with the output and the cost that its values really give."""

    def __init__(self, model: Model, options: Options) -> None:
        self._task = Task(model, options, self)
        self._size = len(model.variables) + 1
        self._announced: list[Any] = []
        self._least_cost = inf
        self._discredited: set[int] = set()

    def judge(self, number: int, batch: bytes) -> Iterator[Any]:
        """A worker's events, in order. After one wrong solution, nothing more of its own is believed."""
        for event in unpack(batch):
            if number in self._discredited:
                return
            if isinstance(event, Solution) and self._is_outdated(event):
                continue
            if isinstance(event, Solution) and (event := self._restated(event)) is None:
                self._discredited.add(number)
                event = Died("it sent a solution that fails the check")
            yield event

    def send(self, event: Event) -> None:
        self._announced.append(event)

    def receive(self) -> list[Any]:
        return []

    def _is_outdated(self, solution: Solution) -> bool:
        """The supervisor would drop it, so the checks keep pace with the improvements and not the workers."""
        return not solution.tie and solution.cost is not None and solution.cost >= self._least_cost

    def _restated(self, solution: Solution) -> Solution | None:
        """Its output and its cost are worked out again from its values."""
        values = solution.values or []
        if len(values) != self._size or not all(isinstance(value, int) for value in values):
            return None
        try:
            self._task.announce(values, solution.strategy, solution.tie)
        except LinencError:
            return None
        checked: Solution = self._announced.pop()
        self._least_cost = min(self._least_cost, inf if checked.cost is None else checked.cost)
        return checked
