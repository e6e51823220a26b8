"""Searches of a model under another objective, which end when they no longer pay."""

import gc
from collections.abc import Callable, Mapping, Sequence
from copy import copy

from fzn_linenc.flatzinc.model import Model, Variable
from fzn_linenc.search.bounds import Abandoned
from fzn_linenc.search.events import Event, Note, Solution, Statistics, Verdict
from fzn_linenc.search.plain import PlainSearch
from fzn_linenc.search.task import Task


def search_until(search: PlainSearch, is_enough: Callable[[int], bool]) -> Verdict | None:
    """None if `is_enough` ended it. That is told the work so far, from the first solution on."""
    search.record.is_enough = is_enough
    try:
        return search.decide()
    except Abandoned:
        return None
    finally:
        search.task.tally.retire_kernel()
        gc.collect(0)  # the collector is off, and the next search builds everything anew


class SideSearch(PlainSearch):
    """It is its own channel, as its solutions, bounds and warnings say nothing of the run's objective."""

    def __init__(self, task: Task, model: Model, warm_start: Mapping[Variable, int]) -> None:
        """`model` has the variables of the task's, and further ones."""
        options = task.options.but(
            all_optimal=False, optimal_solutions=-1, pareto=False, fixed_search=False, report=False
        )
        side = task.restated(model, options, self)
        side.hints = copy(task.hints)
        side.hints.warm_start = dict(warm_start)
        super().__init__(side)
        self._outer = task
        self.on_solution: Callable[[Solution], None] = lambda _: None

    def send(self, event: Event) -> None:
        if isinstance(event, Solution):
            self.on_solution(event)
        elif isinstance(event, Statistics) or (isinstance(event, Note) and not event.is_warning):
            self._outer.channel.send(event)

    def receive(self) -> Sequence[Solution]:
        return []
