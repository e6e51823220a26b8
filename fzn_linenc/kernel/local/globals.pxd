"""The violations of global constraints. Each keeps its state in its own cells, on the trail."""

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.local.nodes cimport Input, Trail, Variable, store

cdef enum:
    EXEMPT = -1  # as the count of a value that may repeat
    FARTHEST = 3  # a cap on a state's distance, so that a change dies out within a few layers


# All different. The cells hold the least value, and then for each value the number of its holders and
# the sum of their positions, which names a sole holder.

cdef inline Value* holders(Value* cells, Value value) noexcept nogil:
    return cells + 1 + 2 * (value - cells[0])


cdef inline int hold(Trail& trail, Value* cells, int position, Value value, int sign) noexcept nogil:
    """Add a holder, or with a `sign` of -1 remove one. Returns the change in the number of repeats."""
    cdef Value* entry = holders(cells, value)
    cdef Value before = entry[0]
    if before == EXEMPT:
        return 0
    store(trail, entry, before + sign)
    store(trail, entry + 1, entry[1] + sign * position)
    return sign if max(before, before + sign) > 1 else 0


# One layer of a decision diagram. The cells hold the number of its heads, their distances, and then its
# edges as (tail, value, head). A distance is the least number of items that must change for the word to
# reach that state, less the layer's least. Those least amounts are the layers' violations, and they are
# all 0 exactly if the word is accepted.

cdef inline Value advance(
    Trail& trail, Value* cells, int cell_count, const Value* tails, Value value, Value* scratch
) noexcept nogil:
    """Returns the violation. The trail grows only if a distance changes."""
    cdef int head, heads = cells[0]
    cdef Value distance, least = FARTHEST
    cdef Value* edge = cells + 1 + heads
    for head in range(heads):
        scratch[head] = 2 * FARTHEST
    while edge < cells + cell_count:
        distance = tails[edge[0]] + (edge[1] != value)
        scratch[edge[2]] = min(scratch[edge[2]], distance)
        least = min(least, distance)
        edge += 3
    for head in range(heads):
        distance = min(scratch[head] - least, <Value>FARTHEST)
        if distance != cells[1 + head]:
            store(trail, cells + 1 + head, distance)
    return least


cdef inline Value extra_cycles(
    const Variable* variables, const Input* successors, int count, Value first, Value* walk_of
) noexcept nogil:
    """How many cycles there are beyond one, not counting loops."""
    cdef int start, node
    cdef Value cycles = 0
    for start in range(count):
        walk_of[start] = -1
    for start in range(count):
        node = start
        while walk_of[node] < 0:
            walk_of[node] = start
            node = variables[successors[node].variable].value - first
        cycles += walk_of[node] == start and variables[successors[node].variable].value - first != node
    return max(cycles - 1, 0)


# Cumulative. The cells hold a copy of each task's (start, duration, demand) and of the capacity, and then
# the load at each task's start. No load is higher than those, so the horizon costs nothing.

cdef inline Value demand_at(const Value* task, Value time) noexcept nogil:
    return task[2] if task[0] <= time < task[0] + task[1] else 0


cdef inline void change_task(Trail& trail, Value* cells, int tasks, int position, Value value) noexcept nogil:
    cdef int other, moved = position // 3
    cdef Value* task = cells + 3 * moved
    cdef Value* loads = cells + 3 * tasks + 1
    cdef Value[3] old
    cdef Value change, load = 0
    if moved == tasks:
        store(trail, cells + position, value)
        return
    old[0], old[1], old[2] = task[0], task[1], task[2]
    store(trail, cells + position, value)
    for other in range(tasks):
        load += demand_at(cells + 3 * other, task[0])
        change = demand_at(task, cells[3 * other]) - demand_at(old, cells[3 * other])
        if change and other != moved:
            store(trail, loads + other, loads[other] + change)
    store(trail, loads + moved, load)


cdef inline Value overload_at(const Value* cells, int tasks, int task) noexcept nogil:
    return max(cells[3 * tasks + 1 + task] - cells[3 * tasks], 0)


cdef inline Value overload(const Value* cells, int tasks) noexcept nogil:
    cdef int task
    cdef Value total = 0
    for task in range(tasks):
        total += overload_at(cells, tasks, task)
    return total


# No overlap. The cells hold the number of operands to a box, whether empty boxes count, and then a copy of
# each box's (origin, size) in each dimension.

cdef inline Value penetration(const Value* a, const Value* b, int width, bint is_strict) noexcept nogil:
    """How far one box must move to clear the other."""
    cdef int side = 0
    cdef Value depth = a[0] + a[1] - b[0]
    while side < width and depth > 0:
        if not is_strict and not (a[side + 1] and b[side + 1]):
            return 0
        depth = min(depth, a[side] + a[side + 1] - b[side], b[side] + b[side + 1] - a[side])
        side += 2
    return max(depth, 0)


cdef inline Value overlap_of(const Value* cells, int operands, int box) noexcept nogil:
    cdef int other, width = cells[0]
    cdef Value total = 0
    for other in range(operands // width):
        if other != box:
            total += penetration(cells + 2 + box * width, cells + 2 + other * width, width, cells[1])
    return total


cdef inline Value change_box(
    Trail& trail, Value* cells, int operands, int position, Value value
) noexcept nogil:
    """Returns the change in the total overlap."""
    cdef Value before = overlap_of(cells, operands, position // cells[0])
    store(trail, cells + 2 + position, value)
    return overlap_of(cells, operands, position // cells[0]) - before
