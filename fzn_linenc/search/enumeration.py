"""Finds solutions one after another, each different in some output variable."""

from collections.abc import Generator, Iterator
from functools import cache

from fzn_linenc.constraints.encode import enforce_ceiling
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.session import Session
from fzn_linenc.search.statistics import publish
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


def all_solutions(task: Task, bounds: Bounds, session: Session | None) -> Iterator[list[int]]:
    """On the formula if the first solution needed one, or else on the kernel.

    Presolve must have kept the output variables exact. If the kernel gives up, its solutions come again.
    """
    problem = bounds.presolved
    numbers = dict.fromkeys([problem.representative[variable.number] for variable in task.outputs()])
    outputs = [x for x in numbers if problem.domains[x].size > 1]
    if session is None and task.config.uses_kernel and (yield from _on_kernel(task, bounds, outputs)):
        return
    session = session or Session(task, problem)
    enforce_ceiling(session.encoding)
    excluding = cache(lambda x, value: [-literal for literal in session.pins([(x, value)])])
    while found := _next(task, session):
        yield found
        session.formula.add(*[literal for x in outputs for literal in excluding(x, found[x])])
    session.retire()


def _on_kernel(task: Task, bounds: Bounds, outputs: list[int]) -> Generator[list[int], None, bool]:
    """Returns whether it found them all."""
    from fzn_linenc.kernel.enumeration import solutions

    if (kernel := bounds.kernel) is None:
        return False
    for found in solutions(kernel, outputs):
        publish(task, None)
        if found:
            yield found
    publish(task, None)
    return not kernel.solver.has_given_up


def _next(task: Task, session: Session) -> list[int]:
    turn = LIMITS.enumeration_turn
    while (answer := session.solve((), session.conflicts_worth(turn))) is None:
        turn += turn // 2  # each call restarts the engine's schedules, so calls get rarer
        publish(task, session)
    publish(task, session)
    return session.solution().values if answer else []
