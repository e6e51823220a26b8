"""Finds a decision variable to change, by random walks in the graph.

A walk down from a violated node, or from a term of the objective, carries a target. Each node turns the
target for its amount into one for an input, until a decision variable gets a value. A walk up and down again
finds a variable that shares a constraint with another.
"""

cimport cython

from fzn_linenc.kernel.literals cimport Value, ceil_div
from fzn_linenc.kernel.local.globals cimport holders, overlap_of, overload_at
from fzn_linenc.kernel.local.graph cimport (
    Graph,
    Kind,
    Output,
    allows,
    cells_of,
    index_offset,
    operand,
    operand_value,
)
from fzn_linenc.kernel.local.nodes cimport Input, Node, Variable, in_ranges, magnitude
from fzn_linenc.kernel.random cimport below
from fzn_linenc.kernel.vector cimport vector

from fzn_linenc.thresholds import LIMITS

cdef enum:
    NARROW = 8  # a domain this wide may well be labels, so near values get no preference
    STEPS_PER_NODE = 6


@cython.final
cdef class Sampler:
    def __init__(self, Graph graph, decisions, cheapest, seed):
        cdef int x
        self.graph, self.tries = graph, LIMITS.local_samples
        self.random.state = seed
        self.is_moved.resize(graph.variables.size(), False)
        self.cheapest.resize(graph.variables.size())
        for x in decisions:
            self.decisions.push_back(x)
            for value in cheapest.get(x, ()):
                self.cheapest[x].push_back(value)
        for x in range(<int>graph.variables.size()):
            if graph.variables[x].cost:
                self.cost_terms.push_back(x)

    cdef Change any_change(self) noexcept nogil:
        cdef int x = self.decisions[pick(&self.random, self.decisions.size())]
        return change_of(x, self.other_value(x))

    cdef Change lower_cost(self) noexcept nogil:
        """A change that lowers one term of the objective."""
        cdef Variable* term
        cdef int x, _attempt
        for _attempt in range(self.tries if self.cost_terms.size() else 0):
            x = self.cost_terms[pick(&self.random, self.cost_terms.size())]
            term = &self.graph.variables[x]
            if term.value != (term.lo if term.cost > 0 else term.hi):
                return self._towards(x, term.value - 1 if term.cost > 0 else term.value + 1)
        return change_of(0, 0)

    cdef Change repair(self, int number) noexcept nogil:
        """A change that is likely to lower the violation of a node."""
        cdef Node* node = &self.graph.nodes[number]
        cdef Value target = self.graph.variables[node.result].value if node.output == Output.VALUE else 0
        cdef Change change = self._input_change(node, target)
        return self._towards(change.variable, change.value)

    cdef Value other_value(self, int x) noexcept nogil:
        """From its domain. Rarely, it is the value that x has."""
        cdef Variable* variable = &self.graph.variables[x]
        cdef Value value, reach, width = variable.hi - variable.lo
        if self.cheapest[x].size() and pick(&self.random, 2):
            value = self.cheapest[x][pick(&self.random, self.cheapest[x].size())]
        elif width > NARROW and pick(&self.random, 2):
            reach = 1
            while reach < width and pick(&self.random, 3):
                reach *= 3
            value = variable.value + (1 + below(&self.random, reach)) * (2 * pick(&self.random, 2) - 1)
        else:
            value = variable.lo + below(&self.random, width) if width else variable.lo
            value += value >= variable.value
        if value != variable.value and allows(self.graph, x, value):
            return value
        return self._any_member(
            self.graph.cells.data() + variable.ranges, variable.range_count, variable.lo, variable.hi
        )

    cdef int shared_node(self, int x) noexcept nogil:
        """A node that depends on x and on others, or -1."""
        cdef Node* node
        cdef int number = self._any_reader(x)
        while number >= 0:
            node = &self.graph.nodes[number]
            if node.terms + node.operands > 1 and (not node.result or pick(&self.random, 4)):
                break
            number = self._any_reader(node.result) if node.result else -1
        return number

    cdef int decision_under(self, int number) noexcept nogil:
        """A decision variable that the node depends on, or 0. Without a node, any will do."""
        cdef Node* node
        cdef int x
        if number < 0:
            return self.decisions[pick(&self.random, self.decisions.size())]
        while number >= 0:
            node = &self.graph.nodes[number]
            self.graph.steps += STEPS_PER_NODE
            if not node.terms + node.operands:
                return 0
            x = self.graph.inputs[node.first + pick(&self.random, node.terms + node.operands)].variable
            number = self.graph.variables[x].definition
        return x if self.graph.variables[x].lo < self.graph.variables[x].hi else 0

    cdef Change _towards(self, int x, Value target) noexcept nogil:
        """A change of a decision variable that is likely to bring x nearer to the target."""
        cdef Change change = change_of(x, target)
        cdef Variable* variable = &self.graph.variables[x]
        cdef Node* node
        while variable.definition >= 0:
            node = &self.graph.nodes[variable.definition]
            target = min(max(change.value, variable.lo), variable.hi)
            change = self._input_change(node, 1 - target if node.output == Output.TRUTH else target)
            variable = &self.graph.variables[change.variable]
        if variable.lo == variable.hi or self.is_moved[change.variable]:
            return change_of(0, 0)
        change.value = min(max(change.value, variable.lo), variable.hi)
        if change.value == variable.value or not allows(self.graph, change.variable, change.value):
            change.value = self.other_value(change.variable)
        return change

    cdef Change _input_change(self, Node* node, Value target) noexcept nogil:
        """A target for one input, from that for the node's amount."""
        cdef int x
        self.graph.steps += STEPS_PER_NODE
        if node.kind == Kind.SUM:
            return self._term_change(node, target - node.total)
        elif node.kind == Kind.AT_MOST or node.kind == Kind.CLAUSE:
            return self._term_change(node, (target != 0) - node.total)
        elif node.kind == Kind.EQUAL or node.kind == Kind.UNEQUAL:
            return self._term_change(node, -node.total)
        elif node.kind == Kind.ODD:
            return self._term_change(node, 0)
        elif node.kind == Kind.MEMBER:
            return self._member_change(node, target == 0)
        elif node.kind == Kind.ELEMENT and pick(&self.random, 2):
            return change_of(operand(self.graph, node, 1 + index_offset(self.graph, node)), target)
        elif node.kind == Kind.ELEMENT or node.kind == Kind.LOOKUP:
            return self._index_change(node, target)
        elif node.kind == Kind.MAXIMUM or node.kind == Kind.MINIMUM:
            if (target < node.total) == (node.kind == Kind.MAXIMUM):
                return change_of(self._culprit(node), target)
            return change_of(operand(self.graph, node, pick(&self.random, node.operands)), target)
        x = self._culprit(node)
        return change_of(x, self.other_value(x))

    cdef Change _term_change(self, Node* node, Value gap) noexcept nogil:
        """Add about `gap` to the total. If that is 0, any change will do."""
        cdef Input* term
        cdef Variable* variable
        cdef Value step
        cdef int attempt, start = pick(&self.random, node.terms)
        for attempt in range(node.terms):
            # After a few samples, scan: one term in a thousand may be able to move.
            start = pick(&self.random, node.terms) if 0 < attempt < self.tries < node.terms else start + 1
            start = start if start < node.terms else 0
            term = &self.graph.inputs[node.first + start]
            variable = &self.graph.variables[term.variable]
            self.graph.steps += 1
            if self.is_moved[term.variable]:
                continue
            if not gap:
                return change_of(term.variable, self.other_value(term.variable))
            if variable.value != (variable.hi if (gap > 0) == (term.coefficient > 0) else variable.lo):
                step = ceil_div(magnitude(gap), magnitude(term.coefficient))
                step = step if (gap > 0) == (term.coefficient > 0) else -step
                return change_of(term.variable, variable.value + step)
        return change_of(0, 0)

    cdef Change _index_change(self, Node* node, Value target) noexcept nogil:
        """An index whose entry lies on the target's side of the present one, if a few samples find one."""
        cdef int _attempt, x = operand(self.graph, node, 0)
        cdef Value entry, offset, index = self.graph.variables[x].value
        cdef Value present = self.graph.variables[node.result].value
        for _attempt in range(self.tries):
            index = self.other_value(x)
            offset = index - self.graph.variables[x].lo
            self.graph.steps += STEPS_PER_NODE
            if node.kind == Kind.LOOKUP:
                entry = cells_of(self.graph, node)[offset]
            else:
                entry = operand_value(self.graph, node, 1 + offset)
            if entry == target or (entry < present if target < present else entry > present):
                break
        return change_of(x, index)

    cdef Change _member_change(self, Node* node, bint is_wanted) noexcept nogil:
        cdef int _attempt, x = operand(self.graph, node, 0)
        cdef Variable* variable = &self.graph.variables[x]
        cdef Value* ranges = cells_of(self.graph, node)
        cdef Value value = variable.value
        if is_wanted and node.cell_count:
            return change_of(x, self._any_member(ranges, node.cell_count // 2, variable.lo, variable.hi))
        for _attempt in range(self.tries):
            value = self.other_value(x)
            if not in_ranges(ranges, node.cell_count // 2, value):
                break
        return change_of(x, value)

    cdef int _culprit(self, Node* node) noexcept nogil:
        """An operand that is to blame for the node's amount, or else any."""
        cdef int _attempt, position = pick(&self.random, node.operands)
        for _attempt in range(node.operands):
            self.graph.steps += 1
            if not self.is_moved[operand(self.graph, node, position)] and self._is_culprit(node, position):
                break
            position = position + 1 if position + 1 < node.operands else 0
        return operand(self.graph, node, position)

    cdef bint _is_culprit(self, Node* node, int position) noexcept nogil:
        cdef Variable* variable = &self.graph.variables[operand(self.graph, node, position)]
        cdef Value* cells = cells_of(self.graph, node)
        if node.kind == Kind.MAXIMUM or node.kind == Kind.MINIMUM:
            return variable.value == node.total
        if variable.lo == variable.hi:
            return False
        if node.kind == Kind.ALL_DIFFERENT:
            return holders(cells, variable.value)[0] > 1
        if node.kind == Kind.CUMULATIVE:
            return position + 1 == node.operands or overload_at(cells, node.operands // 3, position // 3) > 0
        if node.kind == Kind.NO_OVERLAP:
            self.graph.steps += node.operands // 4
            return overlap_of(cells, node.operands, position // cells[0]) > 0
        return True

    cdef int _any_reader(self, int x) noexcept nogil:
        """Among the tests of its values, only those of the present one count."""
        cdef Variable* variable = &self.graph.variables[x]
        cdef int sums = self.graph.sums[x].size(), readers = self.graph.readers[x].size(), tests = 0, chosen
        cdef vector[int]* bucket = NULL
        self.graph.steps += STEPS_PER_NODE
        if variable.buckets >= 0:
            bucket = &self.graph.buckets[variable.buckets + variable.value - variable.lo]
            tests = bucket.size()
        if not sums + readers + tests:
            return -1
        chosen = pick(&self.random, sums + readers + tests)
        if chosen < sums:
            return self.graph.sums[x][chosen].node
        if chosen < sums + readers:
            return self.graph.readers[x][chosen - sums].node
        return bucket[0][chosen - sums - readers]

    cdef Value _any_member(self, const Value* ranges, int count, Value lo, Value hi) noexcept nogil:
        """The ranges lie within `lo..hi`. Drawing from there first is fair to long and short ones alike."""
        cdef Value value
        if count > 1:
            value = lo + below(&self.random, hi - lo + 1)
            if in_ranges(ranges, count, value):
                return value
            ranges += 2 * pick(&self.random, count)
        return ranges[0] + (below(&self.random, ranges[1] - ranges[0] + 1) if ranges[0] < ranges[1] else 0)
