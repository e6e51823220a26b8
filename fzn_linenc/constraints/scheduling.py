"""cumulative, disjunctive and diffn. They share their end times and their precedence literals."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.forms import cumulative_by_time
from fzn_linenc.domain import Domain
from fzn_linenc.integers import Integer, OrderInteger, affine
from fzn_linenc.linear.terms import Term
from fzn_linenc.problem.kinds import Box, Cumulative, NoOverlap
from fzn_linenc.sat import gates
from fzn_linenc.sat.formula import FALSE, TRUE
from fzn_linenc.thresholds import LIMITS

Task = tuple[int, int, int]  # the variables of its start, duration and demand

_TIGHT_PACKING = 0.75  # the filled share of the area from which projections help


class _Interval(NamedTuple):
    start: Integer
    length: Integer
    end: Integer  # at least start + length


_Use = tuple[_Interval, Integer]  # with its demand


def _interval(to: Encoding, start: int, length: int) -> _Interval:
    key = ("interval", start, length)
    if key not in to.formula.built:
        first, extent = to.integer(start), to.integer(length)
        if extent.domain.size == 1:
            end = affine(first, 1, extent.domain.lo)
        elif first.domain.size == 1:
            end = affine(extent, 1, first.domain.lo)
        else:
            end = to.intermediate(
                Domain.span(first.domain.lo + extent.domain.lo, first.domain.hi + extent.domain.hi)
            )
            to.linear.post([(1, first), (1, extent), (-1, end)], "<=", 0)
        to.formula.built[key] = _Interval(first, extent, end)
    interval: _Interval = to.formula.built[key]
    return interval


def _precedes(to: Encoding, early: Integer, late: Integer, gap: int = 0, spare: int = 0) -> int:
    """A literal that implies `early + gap <= late`. A new one is `spare`, if that is given."""
    if early.domain.hi + gap <= late.domain.lo:
        return TRUE
    if early.domain.lo + gap > late.domain.hi:
        return FALSE
    key = ("precedes", early, late, gap)
    literal: int | None = to.formula.built.get(key)
    if literal is None:
        literal = to.formula.built[key] = spare or to.formula.new_literal()
        to.linear.post([(1, early), (-1, late)], "<=", -gap, literal)
    return literal


def _ends_before(to: Encoding, a: _Interval, b: _Interval, spare: int = 0) -> int:
    return _precedes(to, a.end, b.start, 0, spare)


def _keep_apart(to: Encoding, sides: list[tuple[_Interval, _Interval]], escapes: list[int]) -> None:
    """In some dimension one interval ends before the other starts, unless one of `escapes` is true."""
    if TRUE in escapes or any(
        a.end.domain.hi <= b.start.domain.lo or b.end.domain.hi <= a.start.domain.lo for a, b in sides
    ):
        return
    options = [literal for literal in escapes if literal != FALSE]
    for a, b in sides:
        forward = _ends_before(to, a, b)
        only_choice = len(sides) == 1 and not options and a.length.domain.lo + b.length.domain.lo > 0
        backward = _ends_before(to, b, a, -forward if only_choice else 0)
        if backward == -forward:
            return
        if a.length.domain.lo + b.length.domain.lo > 0:
            to.formula.add(-forward, -backward)
        options += forward, backward
    to.formula.add(*options)


def separate(to: Encoding, one: Box, other: Box, strict: bool) -> None:
    sides = [(_interval(to, *a), _interval(to, *b)) for a, b in zip(one, other)]
    _keep_apart(to, sides, [] if strict else [side.length.equals(0) for box in zip(*sides) for side in box])


def _may_meet(boxes: list[list[_Interval]]) -> list[tuple[int, int]]:
    """The positions of the pairs that no dimension always keeps apart, by a sweep along the first."""
    hulls = [[(side.start.domain.lo, side.end.domain.hi) for side in box] for box in boxes]
    pairs: list[tuple[int, int]] = []
    unended: list[int] = []
    for one in sorted(range(len(boxes)), key=hulls.__getitem__):
        unended = [other for other in unended if hulls[other][0][1] > hulls[one][0][0]]
        pairs += [
            (min(one, other), max(one, other))
            for other in unended
            if all(a < d and c < b for (a, b), (c, d) in zip(hulls[one], hulls[other]))
        ]
        unended.append(one)
    return sorted(pairs)


def no_overlap(to: Encoding, constraint: NoOverlap) -> None:
    boxes = [[_interval(to, *side) for side in box] for box in constraint.boxes]
    for one, other in _may_meet(boxes):
        separate(to, constraint.boxes[one], constraint.boxes[other], constraint.strict)
    if (
        len(boxes) > 2
        and len(boxes[0]) == 2
        and all(side.length.domain.lo > 0 for box in boxes for side in box)
    ):
        across, up = map(list, zip(*boxes))
        _project(to, across, up)
        _project(to, up, across)


def _project(to: Encoding, along: list[_Interval], other: list[_Interval]) -> None:
    """In a tight packing, add that the boxes cut by each line fit on it."""
    length, height = (
        max([side.end.domain.hi for side in sides]) - min([side.start.domain.lo for side in sides])
        for sides in (along, other)
    )
    area = sum([a.length.domain.lo * b.length.domain.lo for a, b in zip(along, other)])
    if area >= _TIGHT_PACKING * length * height and length * len(along) <= LIMITS.largest_projection:
        _by_time(
            to, [(a, b.length) for a, b in zip(along, other)], to.intermediate(Domain.span(height, height))
        )


def cumulative(to: Encoding, constraint: Cumulative) -> None:
    capacity, real = to.integer(constraint.capacity), _real(to, constraint.tasks)
    if sum([to.domain(demand).hi for _, _, demand in real]) > capacity.domain.lo:
        (_by_time if cumulative_by_time(to.problem, constraint) else _by_task)(to, _uses(to, real), capacity)


def limit_at_time(to: Encoding, constraint: Cumulative, time: int) -> None:
    _time_row(to, _uses(to, _real(to, constraint.tasks)), to.integer(constraint.capacity), time)


def limit_at_start(to: Encoding, task: Task, others: list[Task], capacity: int) -> None:
    """The task fits beside those of `others` that run when it starts."""
    [use], limit = _uses(to, [task]), to.integer(capacity)
    rivals = _uses(to, others)
    for rival in rivals:
        _part_if_clashing(to, use, rival, limit)
    _start_row(to, use, rivals, limit)


def _real(to: Encoding, tasks: Sequence[Task]) -> list[Task]:
    return [(s, d, r) for s, d, r in tasks if min(to.domain(d).hi, to.domain(r).hi) > 0]


def _uses(to: Encoding, tasks: list[Task]) -> list[_Use]:
    return [(_interval(to, start, duration), to.integer(demand)) for start, duration, demand in tasks]


def _by_time(to: Encoding, uses: list[_Use], capacity: Integer) -> None:
    """A resource row for each time at which a task may start."""
    for time in Domain.union([span for task, _ in uses for span in task.start.domain.ranges]):
        _time_row(to, uses, capacity, time)


def _time_row(to: Encoding, uses: list[_Use], capacity: Integer, time: int) -> None:
    near = [(task, demand) for task, demand in uses if task.start.domain.lo <= time < task.end.domain.hi]
    if sum([demand.domain.hi for _, demand in near]) > capacity.domain.lo:
        row = [
            _load(
                to, gates.all_of(to.formula, (task.start.at_most(time), task.end.at_least(time + 1))), demand
            )
            for task, demand in near
        ]
        to.post([*row, (-1, capacity)], "<=", 0)


def _by_task(to: Encoding, uses: list[_Use], capacity: Integer) -> None:
    """A resource row for the start of each task. Pairs that cannot run together are disjunctions."""
    for one, other in combinations(uses, 2):
        _part_if_clashing(to, one, other, capacity)
    for position, use in enumerate(uses):
        _start_row(to, use, uses[:position] + uses[position + 1 :], capacity)


def _clash(one: _Use, other: _Use, capacity: Integer) -> bool:
    """Whether the two can run together only if one of them demands nothing."""
    a, b = one[1].domain, other[1].domain  # encoding may have shown that one is 0
    return min(a.hi, b.hi) > 0 and a.ceil(1) + b.ceil(1) > capacity.domain.hi


def _part_if_clashing(to: Encoding, one: _Use, other: _Use, capacity: Integer) -> None:
    if _clash(one, other, capacity):
        (a, a_demand), (b, b_demand) = one, other
        _keep_apart(to, [(a, b)], [x.at_most(0) for x in (a.length, b.length, a_demand, b_demand)])


def _start_row(to: Encoding, use: _Use, others: list[_Use], capacity: Integer) -> None:
    task, demand = use
    row: list[Term] = [(1, demand), (-1, capacity)]
    for other, other_demand in others:
        if not _clash(use, (other, other_demand), capacity):
            later = _precedes(to, task.start, other.start, gap=1)
            running = gates.all_of(to.formula, (-later, -_ends_before(to, other, task)))
            row.append(_load(to, running, other_demand))
    to.post(row, "<=", 0, task.length.at_least(1))


def _load(to: Encoding, running: int, demand: Integer) -> Term:
    """A term that is at least the demand while the task runs."""
    if demand.domain.size == 1 or running == FALSE:
        return demand.domain.lo, to.flag(running)
    if demand.wide:
        load = to.intermediate(Domain.span(0, demand.domain.hi))
        to.linear.post([(1, demand), (-1, load)], "<=", 0, running)
        return 1, load
    levels = [value for value in demand.values if value]
    ladder = [gates.all_of(to.formula, (running, demand.at_least(value))) for value in levels]
    return 1, OrderInteger.over(to.formula, [0, *levels], ladder)
