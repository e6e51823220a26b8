cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.literals cimport (
    Literal, Value, at_least, at_most, negation, value_of, view_of
)
from fzn_linenc.kernel.vector cimport vector


cdef enum:  # the source of a reason is one of these, or else the number of a propagator
    DECISION = -1
    LITERAL = -2  # `data` is the only premise
    CLAUSE = -3  # `index` is its address
    STORED = -4  # `data` premises, from `index` in `Trail.stored`


cdef struct Reason:
    int source
    int index
    int64_t data


cdef struct Event:
    Literal now
    Literal before
    Reason reason
    int previous  # the last event on the same view, or -1
    int jump  # the same, or one further back
    int jump_length  # in events on the view
    int level


cdef struct Level:
    int first_event
    int first_stored
    int64_t serial  # tells it from the levels that had its number before


@cython.final
cdef class Trail:
    cdef vector[Literal] bounds  # by view: its strongest true literal
    cdef vector[int] latest  # by view: its last event, or -1
    cdef vector[Value] saved  # by variable: the value that it last leant towards
    cdef vector[Event] events
    cdef vector[Level] levels
    cdef vector[Literal] stored
    cdef int next_reason  # where in `stored` the premises of the next reason begin
    cdef int level
    cdef int fact_level  # what holds up to this level is left out of explanations
    cdef int64_t serials
    cdef Literal failed  # after a conflict: the false literal that was inferred,
    cdef Reason failure  # and why
    cdef readonly int64_t ticks  # the work so far, in visits to a watch, a term or the like
    cdef readonly int64_t inferences

    cdef int add_variable(self, Value lo, Value hi) noexcept nogil
    cdef void open_level(self) noexcept nogil
    cdef void backtrack(self, int level) noexcept nogil

    cdef inline int variables(self) noexcept nogil:
        return self.saved.size()

    cdef inline int size(self) noexcept nogil:
        return self.events.size()

    cdef inline Value lower(self, int view) noexcept nogil:
        return value_of(self.bounds[view])

    cdef inline Value upper(self, int view) noexcept nogil:
        return -value_of(self.bounds[view ^ 1])

    cdef inline bint is_fixed(self, int variable) noexcept nogil:
        return self.lower(2 * variable) == self.upper(2 * variable)

    cdef inline bint is_true(self, Literal literal) noexcept nogil:
        return self.bounds[view_of(literal)] >= literal

    cdef inline bint is_false(self, Literal literal) noexcept nogil:
        return self.is_true(negation(literal))

    cdef inline bint is_fact(self, int event) noexcept nogil:
        return event < 0 or self.events[event].level <= self.fact_level

    cdef inline int event_of(self, Literal literal) noexcept nogil:
        """The event that made a true literal true, or -1 if it always was."""
        cdef int event = self.latest[view_of(literal)], jump
        while event >= 0 and self.events[event].before >= literal:
            jump = self.events[event].jump
            event = jump if jump >= 0 and self.events[jump].now >= literal else self.events[event].previous
            self.ticks += 1
        return event

    cdef inline int first_since(self, int view, int position) noexcept nogil:
        """The first event on the view from that position on, or -1."""
        cdef int event = self.latest[view], jump
        if event < position:
            return -1
        while self.events[event].previous >= position:
            jump = self.events[event].jump
            event = jump if jump >= position else self.events[event].previous
            self.ticks += 1
        return event

    cdef inline Literal bound_before(self, int view, int position) noexcept nogil:
        cdef int event = self.first_since(view, position)
        return self.bounds[view] if event < 0 else self.events[event].before

    cdef inline Value lower_before(self, int view, int position) noexcept nogil:
        return value_of(self.bound_before(view, position))

    cdef inline Value upper_before(self, int view, int position) noexcept nogil:
        return -self.lower_before(view ^ 1, position)

    cdef inline Value root_lower(self, int view) noexcept nogil:
        return self.lower_before(view, self.levels[0].first_event) if self.level else self.lower(view)

    cdef inline Value root_upper(self, int view) noexcept nogil:
        return -self.root_lower(view ^ 1)

    cdef inline bint infer(self, Literal literal, Reason reason) noexcept nogil:
        """False on a conflict."""
        cdef int view = view_of(literal)
        cdef Event event
        if self.bounds[view] >= literal:
            return True
        if self.is_false(literal):
            self.failed, self.failure = literal, reason
            return False
        event.now, event.before, event.reason = literal, self.bounds[view], reason
        event.previous, event.level = self.latest[view], self.level
        event.jump, event.jump_length = event.previous, 1
        if event.previous >= 0:
            self._join_jumps(&event)
        self.bounds[view], self.latest[view] = literal, self.events.size()
        self.events.push_back(event)
        return True

    cdef inline void _join_jumps(self, Event* event) noexcept nogil:
        """Two jumps of one length make a longer one, as in skew binary numbers."""
        cdef Event* last = &self.events[event.previous]
        if last.jump >= 0 and self.events[last.jump].jump_length == last.jump_length:
            event.jump, event.jump_length = self.events[last.jump].jump, 2 * last.jump_length + 1

    cdef inline void store(self, Literal premise) noexcept nogil:
        self.stored.push_back(premise)

    cdef inline void store_range(self, int view, Value lo, Value hi) noexcept nogil:
        self.store(at_least(view, lo))
        self.store(at_most(view, hi))

    cdef inline Reason stored_reason(self) noexcept nogil:
        """The premises that were stored since the last such reason."""
        cdef Reason reason = because(STORED, self.next_reason, self.stored.size() - self.next_reason)
        self.next_reason = self.stored.size()
        self.ticks += reason.data
        return reason


cdef inline Reason because(int source, int index, int64_t data) noexcept nogil:
    cdef Reason reason
    reason.source, reason.index, reason.data = source, index, data
    return reason
