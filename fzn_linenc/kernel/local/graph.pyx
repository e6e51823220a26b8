"""Incremental evaluation: a move costs what it changes, and not the size of the model.

Each node reads variables, and defines a variable, has a violation, or both. Assigning a variable updates
the totals of the sums that hold it, and wakes the nodes whose amounts may differ. Woken nodes are evaluated
level by level, so each runs once. A test such as `x = 3` wakes only when x takes or leaves that value.

A defined variable never leaves its bounds, so every index is safe, and the loader can rule out overflow.
"""

cimport cython

from fzn_linenc.kernel.checks cimport check
from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.local.globals cimport advance, change_box, change_task, extra_cycles, hold, overload
from fzn_linenc.kernel.local.nodes cimport Input, Node, Saved, Variable, Watch, in_ranges, magnitude, store
from fzn_linenc.kernel.vector cimport vector

cdef Value OUT_OF_RANGE = 1LL << 61  # beyond the bounds of any variable


@cython.final
cdef class Graph:
    def __init__(self):
        self.intact_cycle = -1

    def add_variable(self, ranges):
        """Returns its number. It starts at its lower bound."""
        cdef Variable variable
        variable.value = variable.lo = ranges[0][0]
        variable.hi, variable.cost = ranges[-1][1], 0
        variable.definition = variable.buckets = -1
        variable.ranges = self._append_cells([bound for bounds in ranges for bound in bounds])
        variable.range_count = len(ranges)
        self.variables.push_back(variable)
        self.sums.resize(self.variables.size())
        self.readers.resize(self.variables.size())
        return self.variables.size() - 1

    def add_node(self, kind, output, int result, terms, constant, operands, cells, unit, triggers):
        """Nothing may read the result yet. With `triggers`, only those values of the operand wake it."""
        cdef Node node
        cdef Input entry
        cdef int number = self.nodes.size()
        node.kind, node.output, node.result, node.total = kind, output, result, constant
        node.violation, node.weight, node.unit = 0, 1, unit
        node.place, node.is_queued, node.level = -1, False, 0
        node.first, node.terms, node.operands = self.inputs.size(), len(terms), len(operands)
        node.cells, node.cell_count = self._append_cells(cells), len(cells)
        for entry.variable, entry.coefficient in [*terms.items(), *[(x, 0) for x in operands]]:
            self.inputs.push_back(entry)
            node.total += entry.coefficient * self.variables[entry.variable].value
            if self.variables[entry.variable].definition >= 0:
                node.level = max(node.level, self.nodes[self.variables[entry.variable].definition].level + 1)
        self.nodes.push_back(node)
        self.queue.resize(max(self.queue.size(), <size_t>node.level + 1))
        self.scratch.resize(max(self.scratch.size(), <size_t>max(node.operands, node.cell_count)))
        if result:
            check(self.sums[result].empty() and self.readers[result].empty(), "nodes come in order")
            self.variables[result].definition = number
        self._watch(number, triggers)
        self._wake(number)
        self.propagate()
        self.commit()

    def set_objective(self, terms, Value constant):
        self.cost = constant
        for x, coefficient in terms.items():
            self.variables[x].cost = coefficient
            self.cost += self.variables[x].cost * self.variables[x].value

    def values(self):
        return [self.variables[x].value for x in range(self.variables.size())]

    def violations(self):
        """By the number of each violated node."""
        return {self.violated[i]: self.nodes[self.violated[i]].violation for i in range(self.violated.size())}

    cdef int _append_cells(self, values) except -1:
        cdef int first = self.cells.size()
        cdef Value value
        for value in values:
            self.cells.push_back(value)
        return first

    cdef void _watch(self, int number, triggers):
        cdef Node* node = &self.nodes[number]
        cdef Variable* variable
        cdef Watch watch
        cdef int position, x
        watch.node = number
        for position in range(node.terms):
            watch.key = self.inputs[node.first + position].coefficient
            self.sums[self.inputs[node.first + position].variable].push_back(watch)
        for position in range(node.operands):
            x, watch.key = operand(self, node, position), position
            variable = &self.variables[x]
            if triggers is None:
                self.readers[x].push_back(watch)
            else:
                if variable.buckets < 0:
                    variable.buckets = self.buckets.size()
                    self.buckets.resize(variable.buckets + variable.hi - variable.lo + 1)
                for value in triggers:
                    self.buckets[variable.buckets + <Value>value - variable.lo].push_back(number)
            if node.kind == ALL_DIFFERENT:
                node.total += hold(self.trail, cells_of(self, node), position, variable.value, 1)
            elif node.kind == CUMULATIVE or node.kind == NO_OVERLAP:
                self._notify(number, position, 0, variable.value)

    cdef void assign(self, int x, Value value) noexcept nogil:
        cdef Variable* variable = &self.variables[x]
        cdef Value old = variable.value
        cdef Watch* watches
        cdef vector[int]* bucket
        cdef size_t i, side
        if value == old:
            return
        check(variable.lo <= value <= variable.hi, "a value is within its bounds")
        store(self.trail, &variable.value, value)
        self.cost += variable.cost * (value - old)
        self.steps += 4 + self.sums[x].size() + self.readers[x].size()
        watches = self.sums[x].data()
        for i in range(self.sums[x].size()):
            self._add_to_total(watches[i].node, watches[i].key * (value - old))
        watches = self.readers[x].data()
        for i in range(self.readers[x].size()):
            self._notify(watches[i].node, watches[i].key, old, value)
        if variable.buckets >= 0:
            for side in range(2):
                bucket = &self.buckets[variable.buckets + (value if side else old) - variable.lo]
                for i in range(bucket.size()):
                    self._wake(bucket[0][i])

    cdef inline void _add_to_total(self, int number, Value change) noexcept nogil:
        cdef Node* node = &self.nodes[number]
        cdef Value old = node.total
        store(self.trail, &node.total, old + change)
        if node.kind == AT_MOST:
            if old > 0 or node.total > 0:
                if node.output == REQUIRED:
                    self._regrade(number, max(node.total, 0))
                elif node.output == VALUE or old <= 0 or node.total <= 0:
                    self._wake(number)
        elif node.kind == UNEQUAL or (node.kind == EQUAL and node.output in (TRUTH, FALSITY)):
            if old == 0 or node.total == 0:
                self._wake(number)
        else:
            self._wake(number)

    cdef inline void _notify(self, int number, int position, Value old, Value value) noexcept nogil:
        """Tell a node that one of its operands has changed."""
        cdef Node* node = &self.nodes[number]
        cdef Value change
        cdef bint matters = True
        if node.kind == ELEMENT:
            matters = position == 0 or position == 1 + index_offset(self, node)
        elif node.kind == MAXIMUM:
            matters = max(old, value) >= node.total
        elif node.kind == MINIMUM:
            matters = min(old, value) <= node.total
        elif node.kind == CLAUSE:
            matters = node.total > 0
        elif node.kind == CYCLE:
            matters = number != self.intact_cycle
        elif node.kind == ALL_DIFFERENT:
            change = hold(self.trail, cells_of(self, node), position, old, -1)
            change += hold(self.trail, cells_of(self, node), position, value, 1)
            store(self.trail, &node.total, node.total + change)
        elif node.kind == CUMULATIVE:
            change_task(self.trail, cells_of(self, node), node.operands // 3, position, value)
            self.steps += node.operands // 3
        elif node.kind == NO_OVERLAP:
            change = change_box(self.trail, cells_of(self, node), node.operands, position, value)
            store(self.trail, &node.total, node.total + change)
            self.steps += node.operands // 2
        if matters:
            self._wake(number)

    cdef inline void _wake(self, int number) noexcept nogil:
        cdef Node* node = &self.nodes[number]
        if not node.is_queued:
            node.is_queued = True
            self.queue[node.level].push_back(number)
            self.lowest_queued = min(self.lowest_queued, node.level) if self.queued else node.level
            self.queued += 1

    cdef void propagate(self) noexcept nogil:
        """Bring every definition and violation up to date."""
        cdef int level = self.lowest_queued
        cdef vector[int]* woken
        cdef size_t i
        while self.queued:
            woken = &self.queue[level]
            for i in range(woken.size()):
                self._evaluate(woken[0][i])
            self.queued -= woken.size()
            self.steps += 1 + 3 * woken.size()
            woken.clear()
            level += 1

    cdef inline void _evaluate(self, int number) noexcept nogil:
        cdef Node* node = &self.nodes[number]
        cdef Variable* result = &self.variables[node.result]
        cdef Value value, amount = self._amount(node)
        node.is_queued = False
        if node.output == REQUIRED:
            self._regrade(number, amount)
            return
        if node.output == VALUE:
            value = min(max(amount, result.lo), result.hi)
            self._regrade(number, magnitude(amount - value))
        else:
            value = (amount == 0) == (node.output == TRUTH)
        if value != result.value:
            self.assign(node.result, value)

    cdef inline Value _amount(self, Node* node) noexcept nogil:
        if node.kind == AT_MOST:
            return max(node.total, 0)
        elif node.kind == EQUAL:
            return magnitude(node.total)
        elif node.kind == UNEQUAL:
            return node.total == 0
        elif node.kind == ODD:
            return 1 - (node.total & 1)
        elif node.kind == CLAUSE:
            return max(self._extreme(node, -1), 1) if node.total > 0 else 0
        elif node.kind == MEMBER:
            return not in_ranges(cells_of(self, node), node.cell_count // 2, operand_value(self, node, 0))
        elif node.kind == LOOKUP:
            return self.cells[node.cells + index_offset(self, node)]
        elif node.kind == ELEMENT:
            return operand_value(self, node, 1 + index_offset(self, node))
        elif node.kind == MAXIMUM or node.kind == MINIMUM:
            store(self.trail, &node.total, self._extreme(node, 1 if node.kind == MAXIMUM else -1))
        elif node.kind == TIMES or node.kind == DIV or node.kind == MOD or node.kind == POW:
            return arithmetic(node.kind, operand_value(self, node, 0), operand_value(self, node, 1))
        elif node.kind == LAYER:
            return self._advance(node)
        elif node.kind == CYCLE:
            self.steps += node.operands
            return extra_cycles(
                self.variables.data(), &self.inputs[node.first], node.operands, self.cells[node.cells],
                self.scratch.data(),
            )
        elif node.kind == CUMULATIVE:
            return overload(cells_of(self, node), node.operands // 3)
        return node.total

    cdef Value _extreme(self, Node* node, int sign) noexcept nogil:
        cdef Value best = sign * operand_value(self, node, 0)
        cdef int position
        for position in range(1, node.operands):
            best = max(best, sign * operand_value(self, node, position))
        self.steps += node.operands // 2
        return sign * best

    cdef Value _advance(self, Node* node) noexcept nogil:
        cdef Value violation, root = 0
        cdef Value* tails = &root
        cdef size_t saved = self.trail.size()
        if node.operands > 1:
            tails = cells_of(self, &self.nodes[self.variables[operand(self, node, 1)].definition]) + 1
        violation = advance(
            self.trail, cells_of(self, node), node.cell_count, tails, operand_value(self, node, 0),
            self.scratch.data(),
        )
        self.steps += node.cell_count // 5
        if self.trail.size() > saved:
            self.assign(node.result, self.variables[node.result].value ^ 1)
        return violation

    cdef inline void _regrade(self, int number, Value violation) noexcept nogil:
        cdef Node* node = &self.nodes[number]
        cdef Regraded change
        if violation != node.violation:
            change.node, change.old = number, node.violation
            self.regraded.push_back(change)
            # A typical violation counts as 1, and the slightest as a half.
            self.penalty += 0.5 * node.weight * (
                (violation - change.old) / node.unit + <int>(violation > 0) - <int>(change.old > 0)
            )
            node.violation = violation

    cdef Mark mark(self) noexcept nogil:
        cdef Mark mark
        mark.saved, mark.regraded = self.trail.size(), self.regraded.size()
        mark.cost, mark.penalty = self.cost, self.penalty
        return mark

    cdef void undo(self, Mark mark) noexcept nogil:
        cdef Saved* saved = self.trail.data() + self.trail.size()
        check(not self.queued, "propagation comes before an undo")
        while saved > self.trail.data() + mark.saved:
            saved -= 1
            saved.slot[0] = saved.old
        self.trail.resize(mark.saved)
        while self.regraded.size() > mark.regraded:
            self.nodes[self.regraded.back().node].violation = self.regraded.back().old
            self.regraded.pop_back()
        self.cost, self.penalty = mark.cost, mark.penalty

    cdef void commit(self) noexcept nogil:
        cdef Node* node
        cdef size_t i
        for i in range(self.regraded.size()):
            node = &self.nodes[self.regraded[i].node]
            if node.violation and node.place < 0:
                node.place = self.violated.size()
                self.violated.push_back(self.regraded[i].node)
            elif not node.violation and node.place >= 0:
                self.violated[node.place] = self.violated.back()
                self.nodes[self.violated.back()].place = node.place
                self.violated.pop_back()
                node.place = -1
        self.regraded.clear()
        self.trail.clear()
        self.penalty = 0


cdef Value arithmetic(int kind, Value x, Value y) noexcept nogil:
    """A divisor is 0 only in a hole of its domain, which is a violation already."""
    if kind == TIMES:
        return x * y
    if kind == POW:
        return power(x, y)
    if y == 0:
        return 0
    return x // y if kind == DIV else x % y  # both truncate, as in FlatZinc


cdef Value power(Value base, Value exponent) noexcept nogil:
    cdef Value result = 1
    if magnitude(base) == 1:
        return base if exponent & 1 else 1
    if exponent < 0:
        return 0 if base else OUT_OF_RANGE
    while exponent and result:
        if base and magnitude(result) > OUT_OF_RANGE // magnitude(base):
            return OUT_OF_RANGE
        result, exponent = result * base, exponent - 1
    return result
