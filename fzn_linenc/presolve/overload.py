"""Detects a time window whose tasks need more of a resource than it has.

Clause learning needs exponential time for this counting argument, so it is made here.
"""

from fzn_linenc.domain import Domain
from fzn_linenc.presolve.problem import Constraint, Cumulative, Infeasible, NoOverlap

_MOST_WINDOW_STARTS = 100


def check_overload(constraint: Constraint, domains: list[Domain]) -> None:
    if isinstance(constraint, Cumulative):
        tasks = [(domains[s], domains[d], domains[r].lo) for s, d, r in constraint.tasks]
        _check(tasks, domains[constraint.capacity].hi)
    elif isinstance(constraint, NoOverlap):
        boxes = [box for box in constraint.boxes if all(domains[size].lo > 0 for _, size in box)]
        if boxes and len(boxes[0]) == 1:
            _check([(domains[start], domains[length], 1) for [(start, length)] in boxes], 1)
        elif boxes:
            for pairs in boxes, [box[::-1] for box in boxes]:
                top = max([domains[y].hi + domains[height].hi for _, (y, height) in pairs])
                bottom = min([domains[y].lo for _, (y, _) in pairs])
                _check([(domains[x], domains[w], domains[h].lo) for (x, w), (_, h) in pairs], top - bottom)


def _check(tasks: list[tuple[Domain, Domain, int]], capacity: int) -> None:
    by_deadline = sorted(
        [(start.hi + length.lo, start.lo, length.lo * demand) for start, length, demand in tasks]
    )
    for opening in sorted({release for _, release, _ in by_deadline})[:_MOST_WINDOW_STARTS]:
        energy = 0
        for deadline, release, area in by_deadline:
            if release >= opening:
                energy += area
                if energy > capacity * (deadline - opening):
                    raise Infeasible
