"""Detects a time window whose tasks need more of a resource than it has.

Clause learning needs exponential time for this counting argument, so it is made here.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Constraint, Cumulative, NoOverlap
from fzn_linenc.problem.problem import Infeasible
from fzn_linenc.thresholds import LIMITS

Task = tuple[int, int]  # the variables of its start and length


def check_overloads(domains: list[Domain], constraints: Iterable[Constraint]) -> None:
    resources = [c for c in constraints if isinstance(c, Cumulative | NoOverlap)]
    for resource in resources:
        _check_resource(resource, domains)
    for clique in _cliques(resources, domains):
        _check([(domains[start], domains[length], 1) for start, length in clique], 1)


def _cliques(resources: list[Cumulative | NoOverlap], domains: list[Domain]) -> set[frozenset[Task]]:
    """Sets of tasks of which no two can overlap, on one resource or another. Long tasks are taken first."""
    rivals = defaultdict[Task, set[Task]](set)
    for resource in resources:
        if isinstance(resource, Cumulative):
            uses = [((s, d), domains[r].lo) for s, d, r in resource.tasks if domains[r].lo]
            capacity = domains[resource.capacity].hi
        else:
            uses, capacity = [(box[0], 1) for box in resource.boxes if len(box) == 1], 1
        for (a, a_demand), (b, b_demand) in combinations(uses if len(uses) <= LIMITS.clique_tasks else (), 2):
            if a_demand + b_demand > capacity and a != b and domains[a[1]].lo and domains[b[1]].lo:
                rivals[a].add(b)
                rivals[b].add(a)
    longest_first = sorted(rivals, key=lambda task: -domains[task[1]].lo)[: LIMITS.clique_tasks]
    cliques = set()
    for first in longest_first:
        clique, candidates = [first], rivals[first]
        for task in longest_first:
            if task in candidates:
                clique.append(task)
                candidates = candidates & rivals[task]
        cliques.add(frozenset(clique))
    return cliques


def _check_resource(constraint: Constraint, domains: list[Domain]) -> None:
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
        [
            (start.hi + length.lo, start.lo, length.lo * demand)
            for start, length, demand in tasks
            if start.bounded
        ]
    )
    for opening in sorted({release for _, release, _ in by_deadline})[: LIMITS.overload_windows]:
        energy = 0
        for deadline, release, area in by_deadline:
            if release >= opening:
                energy += area
                if energy > capacity * (deadline - opening):
                    raise Infeasible
