"""Asks the kernel what follows from a task's presence and start, so that any way to write that is understood.

The task is made present and late, and then one later. A lower bound that rises by one with it follows the
start at a fixed distance: the task's end, a successor's start, the makespan, or a tardiness.
"""

from collections.abc import Mapping
from typing import NamedTuple

from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.kernel.shops.machines import Task

_LATENESSES = (0.9, 0.5, 0.1)  # as parts of the start's range: the first that is feasible is used


class Probe(NamedTuple):
    earliest: int
    latest: int
    lower: Mapping[int, int]  # the bounds that the presence alone raises
    offsets: Mapping[int, int]  # the least distance from the start to each variable that follows it
    aliases: set[int]  # the variables that equal the start


def probe(kernel: Kernel, task: Task) -> Probe | None:
    """None if the task cannot be present."""
    solver = kernel.solver
    solver.open_scope()
    try:
        position = len(solver.trail)
        for literal in task.presence:
            solver.require(literal)
        if not solver.is_consistent():
            return None
        lower, (earliest, latest) = solver.trail.raised_since(position), solver.bounds(task.start)
        for lateness in _LATENESSES if earliest < latest else ():
            solver.open_scope()
            found = _followers(kernel, task.start, earliest + int(lateness * (latest - earliest)))
            solver.close_scope()
            if found:
                return Probe(earliest, latest, lower, *found)
        return Probe(earliest, latest, lower, {task.start: 0}, {task.start})
    finally:
        solver.close_scope()


def _followers(kernel: Kernel, start: int, time: int) -> tuple[dict[int, int], set[int]] | None:
    solver, domains = kernel.solver, kernel.problem.domains
    solver.require(kernel.loader.at_least(start, time))
    if not solver.is_consistent():
        return None
    position, time = len(solver.trail), solver.bounds(start)[0] + 1
    solver.require(kernel.loader.at_least(start, time))
    if not solver.is_consistent() or solver.bounds(start)[0] != time:
        return None
    offsets = {x: lower - time for x, lower in solver.trail.raised_since(position, by=1).items()}
    solver.require(kernel.loader.at_most(start, time))
    if not solver.is_consistent():
        return None
    offsets = {x: offset for x, offset in offsets.items() if x < len(domains) and domains[x].size > 2} | {
        start: 0
    }
    return offsets, {x for x, offset in offsets.items() if not offset and solver.bounds(x)[1] == time}
