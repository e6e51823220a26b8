"""Routes with flows, and flexible shops: as modellers write them, and with flaws to mislead a recogniser."""

from itertools import combinations, pairwise

from tests.fuzzing.builder import span


def _flow_by_elements(to, successors, after, first, levels, values):
    for node, successor in enumerate(successors):
        if after[node] and to.chance(0.9):
            there = to.define("array_var_int_element", to.total([1], [successor], 1 - first), levels)
            gain = values[after[node]] - values[node]
            if to.chance(0.3):
                to.require("int_lin_eq", [1, -1], [there, levels[node]], gain)
                continue
            if to.chance(0.4):  # unless the next node is the depot
                waited = to.pick(levels[node], to.define("int_max", levels[node], to.between(0, 1)))
                rises = to.define("int_lin_le_reif", [1, -1], [waited, there], -to.between(0, 1))
                to.require("bool_clause", [rises, to.define("int_le_reif", successor, first)], [])
                continue
            times = [
                gain - to.between(0, 1) if head == after[node] else to.between(0, 4)
                for head in range(len(levels))
            ]
            travel = to.define("array_int_element", to.total([1], [successor], 1 - first), times)
            to.require("int_lin_le", [1, to.pick(1, 1, 1, 0), -1], [levels[node], travel, there], 0)


def _flow_by_arcs(to, successors, after, first, levels, values):
    for tail, successor in enumerate(successors):
        for head in range(1, len(levels)):
            if head != tail and to.chance(0.9):
                gain = values[head] - values[tail] if after[tail] == head else to.between(1, 3)
                follows = to.define("int_lin_le_reif", [1, -1], [levels[tail], levels[head]], -gain)
                to.require("bool_clause", [follows], [to.define("int_eq_reif", successor, head + first)])


def _vehicles(to, successors, first):
    """All stops are on the depot's vehicle, which has just room for them. Some have no link to the next."""
    vehicles = [1] + [to.free(span(1, 3), 1) for _ in successors[1:]]
    for vehicle, successor in list(zip(vehicles, successors))[to.between(1, 2) :]:
        there = to.define("array_var_int_element", to.total([1], [successor], 1 - first), vehicles)
        to.require("int_eq", there, vehicle)
    demands = [to.pick(1, 2, 3, 3, -1) for _ in vehicles[1:]]
    for number in span(1, 2):
        visits = [to.define("bool2int", to.define("int_eq_reif", x, number)) for x in vehicles[1:]]
        to.require("int_lin_le", demands, visits, max(sum(demands), 0) if number == 1 else 1)


def routes(to):
    count, first = to.count(3, 4, 8), to.pick(1, 1, 1, 0)
    is_whole = to.chance(0.8)
    visits = [0, *to.shuffled(range(1, count))[: count if is_whole else to.between(1, count)]]
    after = list(range(count))
    for tail, head in zip(visits, [*visits[1:], 0]):
        after[tail] = head
    successors = [to.free(span(first, first + count - 1), head + first) for head in after]
    to.require("linenc_circuit" if is_whole else "linenc_subcircuit", successors, first)
    if to.chance(0.25):
        _vehicles(to, successors, first)
    if to.chance(0.2):
        predecessors = [to.free(span(first, first + count - 1), after.index(n) + first) for n in range(count)]
        to.require("linenc_inverse", successors, first, predecessors, first)
        if to.chance(0.5):  # the costs and the flows are on that side
            successors, visits = predecessors, [0, *visits[:0:-1]]
            after = [after.index(node) for node in range(count)]
    for _ in range(to.pick(0, 1, 1, 2)):
        values = [0] * count
        for tail, head in pairwise(visits):
            values[head] = values[tail] + to.between(1, 3)
        levels = [0] + [to.free(span(0, max(values) + to.between(0, 3)), value) for value in values[1:]]
        to.pick(_flow_by_elements, _flow_by_arcs)(to, successors, after, first, levels, values)
        if to.chance(0.2):
            to.costs.append(to.define("array_int_maximum", levels))
            return
    indices = [to.total([1], [successor], 1 - first) for successor in successors]
    arcs = [to.define("array_int_element", index, [to.between(0, 9) for _ in after]) for index in indices]
    to.costs.append(to.total([1] * count, arcs))


def sequence(to):
    """Its costs are between neighbours, but for a stray pair now and then."""
    count = to.count(3, 3, 7)
    positions = [to.free(span(1, count), value) for value in to.shuffled(span(1, count))]
    to.require("linenc_all_different", positions, frozenset())
    pairs = [*pairwise(positions), *[(positions[-1], to.pick(*positions[:2]))] * to.between(0, 1)]
    distances = [to.between(0, 9) for _ in range(count * count)]
    legs = [
        to.define("array_int_element", to.total([count, 1], list(pair), -count), distances) for pair in pairs
    ]
    to.costs.append(to.total([to.pick(1, 1, 1, 1, 2, -1) for _ in legs], legs))


def _as_cumulatives(to, starts, durations, machines, count):
    for machine in span(1, count):
        present = [to.define("bool2int", to.define("int_eq_reif", chosen, machine)) for chosen in machines]
        to.require("linenc_cumulative", starts, durations, present, to.pick(1, 1, 1, 2))


def _as_boxes(to, starts, durations, machines, _):
    to.require("linenc_diffn", starts, machines, durations, [1] * len(starts), True)


def _as_disjunctions(to, starts, durations, machines, _):
    setups = to.pick(0, 0, 1)
    for pair in combinations(range(len(starts)), 2):
        if to.chance(0.9):
            orders = [
                to.define(
                    "int_lin_le_reif",
                    [1, 1, -1],
                    [starts[a], durations[a], starts[b]],
                    -to.between(0, setups),
                )
                for a, b in (pair, pair[::-1])
            ]
            to.require("bool_clause", orders, [to.define("int_eq_reif", *[machines[task] for task in pair])])


def flexible_shop(to):
    count, free = to.between(1, 2), [0, 0, 0]
    rows = [[to.between(1, 3) for _ in range(count)] for _ in range(to.count(3, 3, 7))]
    horizon = to.pick(1, 1, 4) * sum(max(row) + 1 for row in rows)
    starts, durations, machines, ends = [], [], [], []
    for row in rows:
        machine, follows = to.between(1, count), bool(ends) and to.chance(0.5)
        time = max(free[machine], to.value(ends[-1]) if follows else 0)
        free[machine] = time + row[machine - 1] + 1
        machines.append(to.free(span(1, count), machine))
        starts.append(to.free(span(0, to.pick(horizon, horizon, horizon, time + 2)), time))
        durations.append(to.define("array_int_element", machines[-1], row))
        if follows:
            to.require("int_le", ends[-1], starts[-1])
        if follows and to.chance(0.1):  # a longest wait
            to.require("int_lin_le", [1, -1], [starts[-1], ends[-1]], time - to.value(ends[-1]) + 1)
        ends.append(to.total([1, 1], [starts[-1], durations[-1]]))
    to.pick(_as_cumulatives, _as_boxes, _as_disjunctions)(to, starts, durations, machines, count)
    if to.chance(0.2):  # a crew that the machines share
        to.require("linenc_cumulative", starts, durations, [2] * len(rows), to.pick(2, 4))
    if to.chance(0.6):
        to.costs.append(to.define("array_int_maximum", ends))
    else:
        late = [to.define("int_max", to.total([1], [end], -to.between(0, 5)), 0) for end in ends]
        to.costs.append(to.total([to.between(1, 3) for _ in late], late))


SHAPES = {routes: 1, sequence: 0.5, flexible_shop: 1}
