"""Measures of a set of runs. A table maps each instance to each solver's run on it."""

from collections.abc import Iterable
from dataclasses import replace
from math import inf
from random import Random

from fzn_linenc.compare.runs import Run

Table = dict[str, dict[str, Run]]

_RESAMPLES = 2000


def tabulate(runs: Iterable[Run], solvers: list[str]) -> Table:
    """Only the instances that every solver has run."""
    table: Table = {}
    for run in runs:
        if run.solver in solvers:
            table.setdefault(run.instance, {})[run.solver] = run
    for row in table.values():
        mark_refuted(row)
    return {instance: row for instance, row in sorted(table.items()) if len(row) == len(solvers)}


def mark_refuted(row: dict[str, Run]) -> None:
    """A proof or a bound that a checked solution refutes is wrong."""
    witnessed = min([_cost(run) for run in row.values() if run.checked], default=inf)
    for run in row.values():
        claimed = _cost(run) if run.closed is not None else run.bound
        if claimed is not None and claimed > witnessed:
            run.fault = "wrong"


def _cost(run: Run) -> float:
    cost = run.cost_at()
    return inf if cost is None else cost


def is_closed(run: Run) -> bool:
    return run.closed is not None and not run.is_wrong


def is_answered(run: Run) -> bool:
    return is_closed(run) or run.cost_at() is not None


def seconds_to_close(run: Run) -> float:
    return run.limit if run.closed is None or run.is_wrong else run.closed


def points(run: Run, rival: Run) -> float:
    """The MiniZinc Challenge's rule: the better answer takes 1, and equal answers share it by time."""
    ours, theirs = ((is_answered(r), -_cost(r), is_closed(r)) for r in (run, rival))
    if ours != theirs or not is_answered(run):
        return float(ours > theirs)
    spent, rival_spent = int(seconds_to_close(run)), int(seconds_to_close(rival))
    return rival_spent / (spent + rival_spent) if spent or rival_spent else 0.5


def share(table: Table, solver: str, rival: str) -> float:
    return _share_of(_duels(table, solver, rival))


def share_interval(table: Table, solver: str, rival: str) -> tuple[float, float]:
    """The middle 95% of the shares when the instances are drawn again with replacement."""
    random, duels = Random(0), _duels(table, solver, rival)
    shares = sorted(_share_of(random.choices(duels, k=len(duels))) for _ in range(_RESAMPLES))
    return shares[_RESAMPLES // 40], shares[-1 - _RESAMPLES // 40]


def _duels(table: Table, solver: str, rival: str) -> list[tuple[float, float]]:
    return [(points(row[solver], row[rival]), points(row[rival], row[solver])) for row in table.values()]


def _share_of(duels: list[tuple[float, float]]) -> float:
    won, lost = sum([ours for ours, _ in duels]), sum([theirs for _, theirs in duels])
    return won / (won + lost) if won + lost else 0.5


def with_team(table: Table, name: str, members: list[str]) -> Table:
    """One more solver, which has the best of the members' answers at each time."""

    def together(runs: list[Run]) -> Run:
        sound = [run for run in runs if not run.is_wrong]
        closed = min([run.closed for run in sound if run.closed is not None], default=None)
        trace = sorted((found, cost) for run in sound for found, cost in run.trace)
        return replace(runs[0], trace=trace, closed=closed, fault="")

    return {key: {**row, name: together([row[m] for m in members])} for key, row in table.items()}


def excess(table: Table, solver: str) -> float:
    """The mean of how far its cost is above the best found, in proportion. No solution counts as 1."""
    total = 0.0
    for row in table.values():
        if (cost := _cost(row[solver])) > (best := min(map(_cost, row.values()))):
            total += 1 if cost == inf else min(1, (cost - best) / max(abs(best), 1))
    return total / len(table)


def distance(table: Table, solver: str) -> float:
    """The paper's pseudo-harmonic mean of the distance to the best cost that any solver found."""
    closeness = 0.0
    for row in table.values():
        if (cost := _cost(row[solver])) < inf:
            closeness += 1 / (cost - min(map(_cost, row.values())) + 1)
        else:
            closeness += is_closed(row[solver])
    return len(table) / closeness - 1 if closeness else inf
