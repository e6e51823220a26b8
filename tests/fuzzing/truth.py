"""What is known of a model without asking linenc."""

from collections.abc import Callable
from itertools import compress, repeat
from typing import NamedTuple

from tests.fuzzing.models import Free


class Truth(NamedTuple):
    """A solution is a pair: the cost of each goal, and the values of `names`."""

    names: list[str]
    solutions: set[tuple]
    is_whole: bool  # there are no others
    near_misses: set[tuple]  # the costs of what is a solution but for assumptions, and those that it breaks
    with_row: Callable | None = None  # finds the solutions with given values, where those settle all others


def truth_of(case, table=None):
    model = case.model
    planted = {step.name: step.planted for step in model.steps if isinstance(step, Free)}
    table = table or model.solutions(None if case.is_tiny else planted)
    solutions, near_misses = _sorted_out(model, table)

    def with_row(row):
        return _sorted_out(model, model.solutions(dict(zip(model.shown, row))))[0]

    can_check = not case.is_tiny and planted.keys() <= set(model.shown)
    return Truth(model.shown, solutions, case.is_tiny, near_misses, with_row if can_check else None)


def _sorted_out(model, table):
    def rows(columns):
        return list(zip(*columns) if columns else repeat((), table.size))

    costs = rows([[sense * value for value in table.column(operand)] for sense, operand in model.goals])
    solutions = zip(costs, rows([table.column(name) for name in model.shown]))
    if not model.assumed:
        return set(solutions), set()
    flags = rows([table.column(name) for name in model.assumed])
    broken = [tuple([name for name, holds in zip(model.assumed, row) if not holds]) for row in flags]
    return set(compress(solutions, map(all, flags))), set(compress(zip(costs, broken), broken))
