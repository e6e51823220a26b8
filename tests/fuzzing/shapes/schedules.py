"""Tasks and boxes, under the loose horizons that modellers give them."""

from operator import add, sub

from tests.fuzzing.builder import span
from tests.fuzzing.meanings import peak


def _size(to, value, varies):
    if not to.chance(varies):
        return value
    values = span(min(to.pick(0, 0, 1), value), value + 1)
    return to.derived(value, values) if value < 20 and to.chance(0.5) else to.holding(value, values)


def _tasks(to, count, in_turn):
    """Their starts and durations. Tasks `in_turn` do not overlap in the planted solution."""
    unit = to.pick(1, 1, 1, 1, 7) if not to.table else 1
    lengths = [unit * to.pick(0, 1, 1, 2, 2, 3, to.count(1, 2, 9)) for _ in range(count)]
    first, times = to.pick(0, 0, 0, 1, -2), []
    for position in range(count):
        times.append(first + (sum(lengths[:position]) if in_turn else to.between(0, sum(lengths) // 2)))
    horizon = span(first, first + sum(lengths) * (1 if to.table else to.pick(1, 1, 3)) + 1)
    varies = to.pick(0, 0, 0.4)
    tasks = [(to.holding(time, horizon), _size(to, length, varies)) for time, length in zip(times, lengths)]
    return [list(column) for column in zip(*to.shuffled(tasks))] or [[], []]


def _resource(to, starts, durations):
    varies = to.pick(0, 0, 0.5)
    demands = [_size(to, to.pick(0, 1, 1, 2, 2, 3), varies) for _ in starts]
    if starts and to.chance(0.3):  # a task that turns out not to matter
        starts, durations = [*starts, to.pick(*starts)], [*durations, to.between(1, 2)]
        demands.append(to.veiled(0))
    capacity = peak(*to.value([starts, durations, demands])) + to.pick(0, 0, 1)
    to.require("linenc_cumulative", starts, durations, demands, _size(to, capacity, varies))


def _precedences(to, starts, durations):
    for _ in range(to.between(0, len(starts))):
        first, second = (to.between(0, len(starts) - 1) for _ in range(2))
        _ends_by(to, starts[first], durations[first], starts[second])


def _ends_by(to, start, duration, time):
    if type(duration) is int:
        to.require("int_lin_le", [1, -1], [start, time], -duration)
    else:
        to.require("int_lin_le", [1, 1, -1], [start, duration, time], 0)


def _makespan(to, starts, durations):
    if not starts or to.chance(0.2):
        return
    if to.chance(0.5) or not to.affords(4):
        ends = [to.total([1, 1], [start, duration]) for start, duration in zip(starts, durations)]
        to.costs.append(to.define("array_int_maximum", ends))
        return
    end = max(map(sum, zip(to.value(starts), to.value(durations))))
    to.costs.append(to.free(span(min(end, 0), abs(end) * to.between(1, 4) + 1), end))
    for start, duration in zip(starts, durations):
        _ends_by(to, start, duration, to.costs[-1])


def project(to):
    starts, durations = _tasks(to, to.count(0 if to.chance(0.1) else 2, 3, 7), to.chance(0.5))
    for _ in range(to.pick(1, 1, 2, 3)):
        _resource(to, starts, durations)
    _precedences(to, starts, durations)
    _makespan(to, starts, durations)


def contest(to):
    """Three tasks that cannot all run together, with a demand or a duration that is computed."""
    times, sizes = (0, 0, 2), [[2, 2, 2], [to.between(0, 1), 2, to.between(1, 2)]]
    varying = to.pick(sizes[0], sizes[1], sizes[1], sizes[1])
    varying[0] = to.derived(varying[0], span(0, 2))
    starts = [to.free(span(0, 2), time) for time in times]
    to.require("linenc_cumulative", starts, *sizes, 3)
    _makespan(to, starts, sizes[0])


def machines(to):
    starts, durations = _tasks(to, to.count(0 if to.chance(0.1) else 2, 3, 6), True)
    for _ in range(to.pick(1, 1, 2, 3)):
        users = [task for task in range(len(starts)) if to.chance(0.85)]
        sides = [[column[task] for task in users] for column in (starts, durations)]
        to.require("linenc_disjunctive", *sides, to.chance(0.5))
    _precedences(to, starts, durations)
    _makespan(to, starts, durations)


def packing(to):
    count = to.count(0 if to.chance(0.1) else 2, 3, 5)
    sides = to.shuffled([_tasks(to, count, True), _tasks(to, count, False)])
    (xs, widths), (ys, heights) = sides
    to.require("linenc_diffn", xs, ys, widths, heights, to.chance(0.5))
    _makespan(to, xs, widths)


def tiling(to):
    """Boxes that fill their frame, or nearly."""
    width, height = to.count(2, 4, 5), to.count(2, 3, 5)
    boxes = [((0, 0), (width, height))]
    for _ in range(to.count(1, 2, 5)):
        (corner, size), axis = boxes.pop(0), to.between(0, 1)
        cut = to.between(1, size[axis] - 1) if size[axis] > 1 else size[axis]
        step = (cut, 0) if axis == 0 else (0, cut)
        boxes.append((corner, (cut, size[1]) if axis == 0 else (size[0], cut)))
        boxes.append((tuple(map(add, corner, step)), tuple(map(sub, size, step))))
    xs = [to.free(span(0, width - w), x) for (x, _), (w, _) in boxes]
    ys = [to.free(span(0, height - h), y) for (_, y), (_, h) in boxes]
    widths, heights = ([_size(to, size[axis], 0.1) for _, size in boxes] for axis in (0, 1))
    to.require("linenc_diffn", xs, ys, widths, heights, to.chance(0.5))


SHAPES = {project: 3, contest: 0.5, machines: 2, packing: 1, tiling: 1}
