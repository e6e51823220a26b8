"""What lies between a variable's bounds: its holes, and its equality literals.

A hole is a binary clause. An equality literal is a Boolean of its own, tied to the bounds by three clauses,
and exists only where a constraint or an annotation reads it. At either end of the domain it is a bound.
"""

cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.literals cimport (
    NO_LITERAL, TRUE, at_least, at_most, false_literal, from_signed, negation, to_signed, variable_of
)


@cython.final
cdef class Domains:
    def __cinit__(self, Solver solver):
        self.solver, self.trail = solver, solver.trail
        self.stretches.resize(1)
        self.owners.resize(1)

    def __len__(self):
        return self.trail.variables()

    def new_variable(self, ranges):
        cdef Stretch hole
        variable = self.add_variable(ranges[0][0], ranges[-1][1])
        for index in range(1, len(ranges)):
            hole.first, hole.last = ranges[index - 1][1] + 1, ranges[index][0] - 1
            hole.literal = false_literal()
            self.stretches[variable].push_back(hole)
            under, over = at_most(2 * variable, hole.first - 1), at_least(2 * variable, hole.last + 1)
            self.add(under, over, false_literal())
        return variable

    def new_literal(self):
        return to_signed(at_least(2 * self.add_variable(0, 1), 1))

    def variable_of(self, int64_t literal):
        return variable_of(from_signed(literal))

    def at_least(self, int variable, Value value):
        return to_signed(at_least(2 * variable, value))

    def at_most(self, int variable, Value value):
        return to_signed(at_most(2 * variable, value))

    def equals(self, int variable, Value value):
        return to_signed(self.equality(variable, value))

    def name_equality(self, int variable, Value value, int64_t signed):
        """Make a Boolean true exactly when the variable has this value."""
        literal, known = from_signed(signed), self.known_equality(variable, value)
        if known:
            self.add(negation(literal), known, false_literal())
            self.add(literal, negation(known), false_literal())
        else:
            self._channel(variable, value, literal)

    cdef int add_variable(self, Value lo, Value hi) noexcept nogil:
        self.owners.push_back(self.solver.add_variable(lo, hi))
        self.stretches.resize(self.owners.size())
        return self.owners.back()

    cdef Literal equality(self, int variable, Value value) noexcept nogil:
        """At the root, where it can be made."""
        literal = self.known_equality(variable, value)
        if not literal:
            literal = at_least(2 * self.add_variable(0, 1), 1)
            self.owners[variable_of(literal)] = variable
            self._channel(variable, value, literal)
        return literal

    cdef Literal known_equality(self, int variable, Value value) noexcept nogil:
        """One that is right for the present bounds, if there is one."""
        lo, hi = self.trail.lower(2 * variable), self.trail.upper(2 * variable)
        if not lo <= value <= hi:
            return false_literal()
        index = self._first_reaching(variable, value)
        if index < <int>self.stretches[variable].size() and self.stretches[variable][index].first <= value:
            return self.stretches[variable][index].literal
        if value == lo:
            return TRUE if lo == hi else at_most(2 * variable, lo)
        return at_least(2 * variable, hi) if value == hi else NO_LITERAL

    cdef void _channel(self, int variable, Value value, Literal literal) noexcept nogil:
        cdef Stretch stretch
        stretch.first, stretch.last, stretch.literal = value, value, literal
        stretches = &self.stretches[variable]
        stretches.insert(stretches.begin() + self._first_reaching(variable, value), stretch)
        self.add(negation(literal), at_least(2 * variable, value), false_literal())
        self.add(negation(literal), at_most(2 * variable, value), false_literal())
        self.add(literal, at_most(2 * variable, value - 1), at_least(2 * variable, value + 1))

    cdef void add(self, Literal first, Literal second, Literal third) noexcept nogil:
        self.clause.clear()
        self.clause.push_back(first)
        self.clause.push_back(second)
        self.clause.push_back(third)
        self.solver.add_clause(self.clause)

    cdef int _first_reaching(self, int variable, Value value) noexcept nogil:
        cdef int low = 0, high = self.stretches[variable].size(), middle
        while low < high:
            middle = (low + high) // 2
            if self.stretches[variable][middle].last < value:
                low = middle + 1
            else:
                high = middle
        return low

    # The rest read a domain after propagation, when both its bounds are members.

    cdef Value size(self, int variable, Value enough) noexcept nogil:
        """How many values are left. Counting may stop once there are more than `enough`."""
        cdef Value lo = self.trail.lower(2 * variable), hi = self.trail.upper(2 * variable), gone = 0
        stretches = &self.stretches[variable]
        first = index = self._first_reaching(variable, lo)
        while index < <int>stretches.size() and stretches[0][index].last < hi:
            if self.trail.is_false(stretches[0][index].literal):
                gone += stretches[0][index].last - stretches[0][index].first + 1
            elif stretches[0][index].last - lo - gone >= enough:
                break
            index += 1
        self.trail.ticks += 3 + index - first
        return hi - lo + 1 - gone

    cdef Value nth(self, int variable, Value rank) noexcept nogil:
        """The value with so many below it."""
        stretches, value = &self.stretches[variable], self.trail.lower(2 * variable) + rank
        for index in range(self._first_reaching(variable, value - rank), <int>stretches.size()):
            if stretches[0][index].first > value:
                break
            if self.trail.is_false(stretches[0][index].literal):
                value += stretches[0][index].last - stretches[0][index].first + 1
        return value

    cdef Value next_value(self, int variable, Value value, int step) noexcept nogil:
        """The nearest member from a value within the bounds on, going up or down."""
        stretches, index = &self.stretches[variable], self._first_reaching(variable, value)
        while 0 <= index < <int>stretches.size():
            stretch = &stretches[0][index]
            if not (stretch.first <= value <= stretch.last and self.trail.is_false(stretch.literal)):
                break
            value, index = (stretch.last if step > 0 else stretch.first) + step, index + step
        return value

    cdef Value first_run_end(self, int variable) noexcept nogil:
        """The last value before the first gap, or else the upper bound."""
        stretches = &self.stretches[variable]
        first = self._first_reaching(variable, self.trail.lower(2 * variable))
        for index in range(first, <int>stretches.size()):
            if self.trail.is_false(stretches[0][index].literal):
                return min(stretches[0][index].first - 1, self.trail.upper(2 * variable))
        return self.trail.upper(2 * variable)

    cdef Literal toward(self, int variable, Value value) noexcept nogil:
        """The decision that takes an unfixed variable most directly to a value, or near it."""
        if value <= self.trail.lower(2 * variable):
            return at_most(2 * variable, self.trail.lower(2 * variable))
        if value >= self.trail.upper(2 * variable):
            return at_least(2 * variable, self.trail.upper(2 * variable))
        literal = self.known_equality(variable, value)
        return literal if literal and not self.trail.is_false(literal) else at_least(2 * variable, value)
