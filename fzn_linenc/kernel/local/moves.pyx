"""The moves. Each begins with one change, and completes it in a way that may keep some structure true.

A run is a line of variables at equal distances in the model's arrays: a stretch of a row or a column.
Its direction comes from the constraints, or from the order of declaration.
"""

cimport cython

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.local.globals cimport holders
from fzn_linenc.kernel.local.graph cimport (
    Graph,
    Kind,
    Mark,
    Regraded,
    allows,
    cells_of,
    operand,
    operand_value,
)
from fzn_linenc.kernel.local.nodes cimport Node, Watch
from fzn_linenc.kernel.local.sampling cimport Change, Sampler, change_of, pick

from fzn_linenc.thresholds import LIMITS

cdef enum:
    STEPS_PER_MOVE = 30


@cython.final
cdef class Moves:
    def __init__(self, Sampler sampler, positions, Value floor):
        """`positions` has an entry for each decision variable."""
        cdef Watch watch
        cdef int x
        self.graph, self.sampler, self.random, self.floor = sampler.graph, sampler, &sampler.random, floor
        self.longest_run, self.longest_chain = LIMITS.local_longest_run, LIMITS.local_longest_chain
        watch.node = watch.key = -1
        self.all_different.resize(self.graph.variables.size(), -1)
        self.cycle.resize(self.graph.variables.size(), watch)
        self.position.resize(self.graph.variables.size(), 0)
        self.stride.resize(self.graph.variables.size(), 1)
        self.at.resize(max(positions.values()) + 1, 0)
        ordered = sorted(positions, key=positions.get)
        for x, following in zip(ordered, [*ordered[1:], ordered[-1]]):
            self.position[x], self.stride[x] = positions[x], max(positions[following] - positions[x], 1)
            self.at[self.position[x]] = x
            for i in range(self.graph.readers[x].size()):
                watch = self.graph.readers[x][i]
                if self.graph.nodes[watch.node].kind == Kind.CYCLE:
                    self.cycle[x] = watch
                elif self.graph.nodes[watch.node].kind == Kind.ALL_DIFFERENT:
                    self.all_different[x] = watch.node

    cdef bint is_possible(self, int move) noexcept nogil:
        cdef size_t x
        if move != DISPLACE and move < OR_OPT:
            return True
        for x in range(self.cycle.size()):
            if (self.all_different[x] if move == DISPLACE else self.cycle[x].node) >= 0:
                return True
        return False

    cdef bint make(self, int move, double allowance) noexcept nogil:
        """Make a move and propagate it, or return False. A chain ends once it is within the allowance."""
        cdef Change change
        cdef Value old
        while self.moved.size():
            self.sampler.is_moved[self.moved.back()] = False
            self.moved.pop_back()
        self.old_cost, self.old_guide = self.graph.cost, self.graph.variables[self.guide].value
        self.graph.steps += STEPS_PER_MOVE
        change = self._first_change()
        old = self.graph.variables[change.variable].value
        if move == SWAP:
            self._plan_swap(change.variable, self._partner(change))
        elif move == SWAP_BLOCKS:
            self._plan_blocks(change.variable, self._partner(change))
        elif move == DISPLACE:
            self._plan_swap(change.variable, self._holder(self.all_different[change.variable], change.value))
        elif move == FILL or move == SHIFT or move == REVERSE:
            self._plan_run(move, change)
        elif move == OR_OPT or move == TWO_OPT or move == TOGGLE_VISIT:
            self._plan_tour(move, change)
        else:
            self._plan(change.variable, change.value)
        if not self._apply_plan():
            return False
        if move == REPAIR_CHAIN or move == KEMPE_CHAIN:
            self._follow_chain(old, change.value, move == KEMPE_CHAIN, allowance)
        return True

    cdef Change _first_change(self) noexcept nogil:
        cdef Change change = change_of(0, 0)
        cdef int draw = pick(self.random, 8), violated = self.graph.violated.size()
        if draw < 3 and violated:
            change = self.sampler.repair(self.graph.violated[pick(self.random, violated)])
        elif draw > 5:
            change = self.sampler.lower_cost()
        return change if change.variable else self.sampler.any_change()

    cdef void _plan(self, int x, Value value) noexcept nogil:
        if value != self.graph.variables[x].value:
            self.plan.push_back(change_of(x, value))

    cdef void _plan_swap(self, int x, int y) noexcept nogil:
        cdef Value mine = self.graph.variables[x].value, theirs = self.graph.variables[y].value
        if x and y and allows(self.graph, x, theirs) and allows(self.graph, y, mine):
            self._plan(x, theirs)
            self._plan(y, mine)

    cdef bint _apply_plan(self) noexcept nogil:
        """All of it, if the domains allow that, or nothing."""
        cdef bint is_allowed = not self.plan.empty()
        cdef size_t i
        cdef int x
        self.graph.steps += self.plan.size()
        for i in range(self.plan.size()):
            x = self.plan[i].variable
            is_allowed &= self.graph.variables[x].definition < 0 and allows(self.graph, x, self.plan[i].value)
        for i in range(self.plan.size() if is_allowed else 0):
            self.graph.assign(self.plan[i].variable, self.plan[i].value)
            self.sampler.is_moved[self.plan[i].variable] = True
            self.moved.push_back(self.plan[i].variable)
        self.plan.clear()
        self.graph.intact_cycle = -1
        self.graph.propagate()
        return is_allowed

    cdef int _partner(self, Change change) noexcept nogil:
        """A variable that shares a constraint with the changing one, at best with the wanted value. Or 0."""
        cdef int _attempt, y, partner = 0, number = self.sampler.shared_node(change.variable)
        cdef Value value, old = self.graph.variables[change.variable].value
        for _attempt in range(1 + self.sampler.tries // 2):
            y = self.sampler.decision_under(number)
            value = self.graph.variables[y].value
            if y and value == change.value:
                return y
            if y and value != old:
                partner = y
        return partner

    cdef int _holder(self, int number, Value value) noexcept nogil:
        """The one variable that has this value, in that all_different if there is one. Or 0."""
        cdef Value* entry
        if number < 0:
            return 0
        entry = holders(cells_of(self.graph, &self.graph.nodes[number]), value)
        return operand(self.graph, &self.graph.nodes[number], entry[1]) if entry[0] == 1 else 0

    cdef int _run_length(self) noexcept nogil:
        """At least 2, and mostly short."""
        cdef int reach = 2
        while reach < self.longest_run and pick(self.random, 2):
            reach *= 2
        return 2 + pick(self.random, reach)

    cdef int _step_from(self, int x) noexcept nogil:
        """The distance between the variables of a run through x."""
        cdef int y = 0 if pick(self.random, 2) else self.sampler.decision_under(self.sampler.shared_node(x))
        if y and self.position[y] != self.position[x]:
            return self.position[y] - self.position[x]
        return self.stride[x] * (2 * pick(self.random, 2) - 1)

    cdef int _beside(self, int x, int offset) noexcept nogil:
        cdef int position = self.position[x] + offset
        return self.at[position] if 0 <= position < <int>self.at.size() else 0

    cdef void _plan_blocks(self, int x, int y) noexcept nogil:
        cdef int step = self._step_from(x), partner = y, origin = x, _length
        for _length in range(self._run_length()):
            self._plan_swap(x, y)
            x, y = self._beside(x, step), self._beside(y, step)
            if not x or not y or x == partner or y == origin:
                break

    cdef void _plan_run(self, int move, Change change) noexcept nogil:
        cdef int i, last, x = change.variable, step = self._step_from(x), length = self._run_length()
        self.run.clear()
        while x and <int>self.run.size() < length:
            self.run.push_back(x)
            x = self._beside(x, step)
        last = self.run.size() - 1
        for i in range(last + 1):
            if move != FILL:
                x = self.run[last - i if move == REVERSE else i + 1 if i < last else 0]
                change.value = self.graph.variables[x].value
            self._plan(self.run[i], change.value)

    cdef void _plan_tour(self, int move, Change change) noexcept nogil:
        """Give node a the successor b. One cycle stays one, so the constraint needs no evaluation."""
        cdef int number = self.cycle[change.variable].node, a = self.cycle[change.variable].key
        cdef int b, before_b, loops
        cdef Node* tour
        if number < 0 or self.graph.nodes[number].violation or self.graph.nodes[number - 1].violation:
            return
        tour = &self.graph.nodes[number]
        b, before_b = change.value - cells_of(self.graph, tour)[0], self._holder(number - 1, change.value)
        loops = (successor(self.graph, tour, a) == a) + (successor(self.graph, tour, b) == b)
        if before_b == change.variable or loops == 2 or (move == TOGGLE_VISIT) != (a == b or loops == 1):
            return
        self.graph.intact_cycle = number
        if move == TOGGLE_VISIT:
            self._plan_swap(change.variable, before_b)
        elif move == OR_OPT:
            self._plan_insertion(tour, a, b, before_b)
        else:
            self._plan_reversal(tour, a, b)

    cdef void _plan_insertion(self, Node* tour, int a, int b, int before_b) noexcept nogil:
        """A path from b comes between a and its successor."""
        cdef int _length, last = b
        for _length in range(self._run_length() - 2):
            if successor(self.graph, tour, last) != a:
                last = successor(self.graph, tour, last)
        self._plan(before_b, operand_value(self.graph, tour, last))
        self._plan_arc(tour, last, successor(self.graph, tour, a))
        self._plan_arc(tour, a, b)

    cdef void _plan_reversal(self, Node* tour, int a, int b) noexcept nogil:
        """The path from the successor of a to b is reversed, unless it is too long."""
        cdef int _length, tail = successor(self.graph, tour, a), head = successor(self.graph, tour, b)
        self._plan_arc(tour, a, b)
        for _length in range(self.longest_run):
            self._plan_arc(tour, tail, head)
            self.graph.steps += 1
            if tail == b:
                return
            tail, head = successor(self.graph, tour, tail), tail
        self.plan.clear()

    cdef void _plan_arc(self, Node* tour, int tail, int head) noexcept nogil:
        self._plan(operand(self.graph, tour, tail), head + cells_of(self.graph, tour)[0])

    cdef void _follow_chain(self, Value old, Value new, bint is_kempe, double allowance) noexcept nogil:
        cdef Change change
        cdef Mark mark
        cdef Value value
        cdef double before
        cdef int number, _link, failures = 0
        for _link in range(self.longest_chain):
            before, number = worsening(self), self._newly_violated()
            if before <= allowance or number < 0 or failures > 2:
                break
            change, mark = self.sampler.repair(number), self.graph.mark()
            value = self.graph.variables[change.variable].value
            if is_kempe and (value == old or value == new):
                self._plan(change.variable, old + new - value)
            elif not is_kempe:
                self._plan(change.variable, change.value)
            if not self._apply_plan():
                failures += 1
            elif worsening(self) >= before:
                failures += 1
                if not is_kempe and pick(self.random, 2):
                    self.graph.undo(mark)
                    self.sampler.is_moved[change.variable] = False

    cdef int _newly_violated(self) noexcept nogil:
        """A node that the move in hand has made worse, or -1."""
        cdef Regraded* change
        cdef int _i, count = self.graph.regraded.size(), index = pick(self.random, count)
        for _i in range(count):
            index = index + 1 if index + 1 < count else 0
            change = &self.graph.regraded[index]
            if self.graph.nodes[change.node].violation > change.old:
                return change.node
        return -1


cdef inline int successor(Graph graph, const Node* tour, int node) noexcept nogil:
    return operand_value(graph, tour, node) - cells_of(graph, tour)[0]
