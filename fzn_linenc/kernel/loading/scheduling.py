"""Resources, by time-tabling and edge finding, and by a literal for the order of two tasks that clash."""

from collections.abc import Iterator, Sequence, Set
from itertools import combinations, islice

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.loading.loader import Loader, Order, added
from fzn_linenc.kernel.propagators.boxes import Boxes
from fzn_linenc.kernel.propagators.edge_finding import EdgeFinding
from fzn_linenc.kernel.propagators.timetable import Timetable
from fzn_linenc.problem.kinds import Box, Cumulative, NoOverlap
from fzn_linenc.sat.formula import FALSE, TRUE
from fzn_linenc.thresholds import LIMITS

Task = tuple[int, int, int]

_LARGEST_ENERGY = 1 << 60
_CLAUSES_A_PAIR = 12


def cumulative(to: Loader, constraint: Cumulative) -> None:
    capacity, domains = constraint.capacity, to.domains
    tasks = [task for task in constraint.tasks if domains[task[1]].hi > 0 < domains[task[2]].hi]
    for _, duration, demand in tasks:
        to.post.at_most(added((1, demand), (-1, capacity)), 0, to.at_least(duration, 1))
    half = domains[capacity].hi // 2
    is_unary = all(domains[demand].clip(1, half).size == 0 for _, _, demand in tasks)
    if is_unary and _may_order(to, len(tasks)):
        for (a, a_size, a_demand), (b, b_size, b_demand) in combinations(tasks, 2):
            escapes = [to.at_most(x, 0) for x in (a_size, a_demand, b_size, b_demand)]
            _keep_apart(to, ((a, a_size),), ((b, b_size),), escapes)
    else:
        Timetable(to.solver.agenda, _views(tasks), 2 * capacity)
    _find_edges(to, tasks, capacity)


def no_overlap(to: Loader, constraint: NoOverlap) -> None:
    boxes = constraint.boxes
    if not boxes:
        return
    timed: set[int] = set()  # the boxes that time-tabling keeps apart from each other
    if len(boxes[0]) == 1:
        solid = {
            i: box[0] for i, box in enumerate(boxes) if to.domains[box[0][1]].lo or not constraint.strict
        }
        tasks = [(start, size, to.constant(1)) for start, size in solid.values()]
        if not _may_order(to, len(boxes)):
            Timetable(to.solver.agenda, _views(tasks), 2 * to.constant(1))
            timed = set(solid)
        _find_edges(to, tasks, to.constant(1))
    else:
        _project(to, boxes)
    is_plain = all(to.domains[size].lo >= 0 for box in boxes for _, size in box)
    pairs = _pairs_that_may_meet(to, boxes, timed, is_plain)
    if is_plain and len(boxes[0]) == 2:
        pairs = iter(first := list(islice(pairs, LIMITS.most_box_pairs + 1)))
        if len(first) > LIMITS.most_box_pairs:
            views = [[(2 * origin, 2 * size) for origin, size in box] for box in boxes]
            Boxes(to.solver.agenda, views, constraint.strict)
            return
    else:
        to.reserve(_CLAUSES_A_PAIR * (len(boxes) - len(timed)) * len(boxes))
    for one, other in pairs:
        escapes = [] if constraint.strict else [to.equals(size, 0) for _, size in (*one, *other)]
        _keep_apart(to, one, other, escapes)


def _pairs_that_may_meet(
    to: Loader, boxes: Sequence[Box], timed: Set[int], is_plain: bool
) -> Iterator[tuple[Box, Box]]:
    """By a sweep along the first axis, if no size is negative. Two `timed` boxes are no such pair."""
    domains = to.domains
    sides = [(domains[origin].lo, domains[origin].hi + domains[size].hi) for (origin, size), *_ in boxes]
    passed: tuple[list[int], list[int]] = [], []  # the untimed boxes, and the timed ones
    for i in sorted(range(len(boxes)), key=sides.__getitem__):
        for earlier in passed[: 2 - (i in timed)]:
            earlier[:] = [j for j in earlier if sides[j][1] > sides[i][0] or not is_plain]
            yield from [(boxes[j], boxes[i]) for j in earlier]
        passed[i in timed].append(i)


def _may_order(to: Loader, tasks: int) -> bool:
    pairs = tasks * (tasks - 1) // 2
    if is_affordable := pairs <= to.spare_pairs:
        to.spare_pairs -= pairs
    return is_affordable


def _keep_apart(to: Loader, one: Box, other: Box, escapes: list[int]) -> None:
    domains, ways = to.domains, []
    for sides in zip(one, other):
        for (first, size), (second, _) in (sides, sides[::-1]):
            if domains[first].hi + domains[size].hi <= domains[second].lo:
                return
            if domains[first].lo + domains[size].lo <= domains[second].hi:
                ways.append((first, size, second))
    escapes = [literal for literal in escapes if literal != FALSE]
    if TRUE in escapes:
        return
    if not escapes and len(ways) <= 2:
        literals = [TRUE] if len(ways) < 2 else [literal := to.variables.new_literal(), -literal]
    else:
        literals = [to.variables.new_literal() for _ in ways]
    to.clause([*escapes, *literals[: len(ways)]])
    for literal, (first, size, second) in zip(literals, ways):
        to.post.at_most(added((1, first), (1, size), (-1, second)), 0, literal)
        to.orders.append(Order(literal, first, second))
        for escape in escapes:
            to.implies(escape, -literal)


def _project(to: Loader, boxes: Sequence[Box]) -> None:
    """Along either axis, boxes are tasks that share the extent of the other."""
    domains = to.domains
    if any(domains[size].lo < 0 for box in boxes for _, size in box):
        return
    for along, across in ((0, 1), (1, 0)):
        sides = [box[across] for box in boxes]
        top = max([domains[origin].hi + domains[size].lo for origin, size in sides])
        extent = top - min([domains[origin].lo for origin, _ in sides])
        tasks = [(*box[along], to.constant(domains[box[across][1]].lo)) for box in boxes]
        capacity = to.new_variable(Domain.span(extent, extent))
        Timetable(to.solver.agenda, _views(tasks), 2 * capacity, is_redundant=True)


def _find_edges(to: Loader, tasks: Sequence[Task], capacity: int) -> None:
    if 2 < len(tasks) <= LIMITS.most_edge_finding_tasks:
        time = max([to.domains[start].magnitude + to.domains[duration].hi for start, duration, _ in tasks])
        units = sum([to.domains[demand].hi for _, _, demand in tasks]) + to.domains[capacity].hi
        if 2 * time * units <= _LARGEST_ENERGY:
            EdgeFinding(to.solver.agenda, _views(tasks), 2 * capacity)


def _views(tasks: Sequence[Task]) -> list[Task]:
    return [(2 * start, 2 * duration, 2 * demand) for start, duration, demand in tasks]
