"""Large constraints, encoded part by part as the engine's models break them.

Every part is implied by its constraint, so a refutation holds whatever is still left out. A model counts
as a solution only once it breaks nothing. This is the paper's lazy decomposition, one level up.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable
from heapq import heappop, heappush
from itertools import islice, pairwise
from operator import itemgetter

from fzn_linenc.constraints import scheduling
from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.forms import all_different_by_value, cumulative_by_time
from fzn_linenc.constraints.functions import relate
from fzn_linenc.domain import Domain
from fzn_linenc.problem import kinds
from fzn_linenc.sat.at_most_one import at_most_one
from fzn_linenc.thresholds import LIMITS

# Given the engine's values, this adds parts that they break, and says whether there were any.
Refiner = Callable[[list[int]], bool]


def all_different(to: Encoding, constraint: kinds.AllDifferent) -> Refiner:
    by_value, items = all_different_by_value(to.problem, constraint), to.integers(constraint.items)

    def refine(values: list[int]) -> bool:
        takers = defaultdict[int, list[int]](list)
        for position, variable in enumerate(constraint.items):
            takers[values[variable]].append(position)
        clashes = {
            v: shared for v, shared in takers.items() if len(shared) > 1 and v not in constraint.exempt
        }
        for value, positions in clashes.items():
            if by_value:
                at_most_one(to.formula, [item.equals(value) for item in items])
            for i, j in () if by_value else pairwise(positions):
                to.post([(1, items[i]), (-1, items[j])], "!=", 0, -items[i].within(constraint.exempt))
        return bool(clashes)

    return refine


def single_cycle(to: Encoding, constraint: kinds.SingleCycle) -> Refiner:
    """If a node of a short cycle moves, and one outside it does too, then some arc leaves the cycle."""
    successors = dict(enumerate(constraint.items, constraint.first))

    def refine(values: list[int]) -> bool:
        after = {node: values[x] for node, x in successors.items() if values[x] != node}
        if set(after.values()) != after.keys():
            return False  # the permutation is deferred too, and objects first
        cycles = []
        while after:
            cycles.append(cycle := [next(iter(after))])
            while (node := after.pop(cycle[-1])) != cycle[0]:
                cycle.append(node)
        cycles.sort(key=len)
        for cycle, other in pairwise(cycles):
            stays = [to.integer(successors[node]).equals(node) for node in (cycle[0], other[0])]
            inside = Domain.of(cycle)
            to.formula.add(*stays, *[-to.integer(successors[node]).within(inside) for node in cycle])
        return len(cycles) > 1

    return refine


def table(to: Encoding, constraint: kinds.Table) -> Refiner:
    """For each prefix of the values that some row has, say how rows go on from there."""
    rows, items = sorted(constraint.rows), to.integers(constraint.items)
    known: set[kinds.Row] = set()

    def refine(values: list[int]) -> bool:
        taken = tuple([values[x] for x in constraint.items])
        if rows[(start := bisect_left(rows, taken)) : start + 1] == [taken]:
            return False
        matching = rows
        for column, item in enumerate(items):
            if taken[:column] not in known:
                known.add(taken[:column])
                differs = [-earlier.equals(value) for earlier, value in zip(items[:column], taken)]
                to.formula.add(*differs, item.within(Domain.of([row[column] for row in matching])))
            ends = [
                find(matching, taken[column], key=itemgetter(column)) for find in (bisect_left, bisect_right)
            ]
            if not (matching := matching[ends[0] : ends[1]]):
                break
        return True

    return refine


def cells(to: Encoding, function: kinds.Lookup | kinds.Element) -> Refiner:
    """The cell that is read wrongly, and each time twice as many others."""
    index, result = to.integer(function.index), to.integer(function.result)
    missing = dict.fromkeys(to.problem.domains[function.index])
    count = len(missing)

    def refine(values: list[int]) -> bool:
        i = values[function.index]
        cell = function.table[i] if isinstance(function, kinds.Lookup) else values[function.items[i]]
        if i not in missing or values[function.result] == cell:
            return False
        for j in {i, *islice(missing, count - len(missing))}:
            del missing[j]
            if isinstance(function, kinds.Lookup):
                to.formula.add(-index.equals(j), result.equals(function.table[j]))
            else:
                relate(to, result, [(1, to.integer(function.items[j]))], 0, function.needs, index.equals(j))
        return True

    return refine


def no_overlap(to: Encoding, constraint: kinds.NoOverlap) -> Refiner:
    """A sweep along the first dimension. Each box is kept apart from a few that it meets."""

    def refine(values: list[int]) -> bool:
        shapes = [[(values[x], values[x] + values[size]) for x, size in box] for box in constraint.boxes]
        counted = [i for i, shape in enumerate(shapes) if constraint.strict or all(a != b for a, b in shape)]
        open_boxes: list[int] = []
        pairs = []
        shortest = min([0, *[end - start for (start, end), *_ in shapes]])  # diffn allows negative sizes
        for i in sorted(counted, key=shapes.__getitem__):
            open_boxes = [j for j in open_boxes if shapes[j][0][1] > shapes[i][0][0] + shortest]
            met = (
                j
                for j in reversed(open_boxes)
                if all(a < d and c < b for (a, b), (c, d) in zip(shapes[i], shapes[j]))
            )
            pairs += [(j, i) for j in islice(met, LIMITS.pairs_per_box)]
            open_boxes.append(i)
        for i, j in pairs:
            scheduling.separate(to, constraint.boxes[i], constraint.boxes[j], constraint.strict)
        return bool(pairs)

    return refine


def cumulative(to: Encoding, constraint: kinds.Cumulative) -> Refiner:
    """Where a task starts on a full resource: a row for that time, or for the tasks that fill it."""
    by_time = cumulative_by_time(to.problem, constraint)

    def refine(values: list[int]) -> bool:
        tasks = [task for task in constraint.tasks if values[task[1]] > 0 and values[task[2]] > 0]
        running: list[tuple[int, scheduling.Task]] = []
        load, overloads = 0, {}
        for task in sorted(tasks, key=lambda task: values[task[0]]):
            start, duration, demand = [values[x] for x in task]
            while running and running[0][0] <= start:
                load -= values[heappop(running)[1][2]]
            if load + demand > values[constraint.capacity]:
                overloads[start if by_time else task] = task, [other for _, other in running]
            else:
                heappush(running, (start + duration, task))
                load += demand
        for task, others in overloads.values():
            if by_time:
                scheduling.limit_at_time(to, constraint, values[task[0]])
            else:
                scheduling.limit_at_start(to, task, others, constraint.capacity)
        return bool(overloads)

    return refine
