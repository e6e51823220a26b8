"""Overload checking and edge finding for a resource, by the energy of tasks: duration times demand.

The tasks that lie within a window of time must fit into it. If one more task that starts in the window
does not fit as well, it must stick out at the end, and so it cannot start early. Time is then mirrored, for
the upper bounds. Each end of a window takes one pass over the tasks.
"""

cimport cython

from fzn_linenc.kernel.literals cimport Literal, Value, at_least, at_most, false_literal, negation
from fzn_linenc.kernel.propagators.base cimport REDUNDANT, Agenda, Propagator
from fzn_linenc.kernel.propagators.resource cimport Task, read_tasks
from fzn_linenc.kernel.vector cimport sort, vector


cdef struct Span:  # of a task at its least duration and demand, in the present direction of time
    Value release
    Value deadline
    Value duration
    Value demand
    int task


cdef bint is_released_later(const Span& one, const Span& other) noexcept nogil:
    return one.release > other.release or (one.release == other.release and one.task < other.task)


@cython.final
cdef class EdgeFinding(Propagator):
    cdef vector[Task] tasks
    cdef int capacity
    cdef vector[Span] spans
    cdef vector[Value] deadlines
    cdef bint is_mirrored

    def __init__(self, Agenda agenda, tasks, int capacity):
        """No energy may overflow, nor the capacity times the horizon."""
        agenda.enrol(self, REDUNDANT)
        read_tasks(agenda, self, self.tasks, tasks, capacity)
        self.capacity = capacity

    cdef bint propagate(self) noexcept nogil:
        return self._sweep(False) and self._sweep(True)

    cdef bint _sweep(self, bint is_mirrored) noexcept nogil:
        cdef Span span
        self.is_mirrored = is_mirrored
        self.spans.clear()
        self.deadlines.clear()
        for span.task in range(self.tasks.size()):
            task = &self.tasks[span.task]
            span.duration, span.demand = self.trail.lower(task.duration), self.trail.lower(task.demand)
            span.release = self.trail.lower(task.start)
            span.deadline = self.trail.upper(task.start) + span.duration
            if is_mirrored:
                span.release, span.deadline = -span.deadline, -span.release
            if span.duration and span.demand:
                self.spans.push_back(span)
                self.deadlines.push_back(span.deadline)
        sort(self.spans.begin(), self.spans.end(), is_released_later)
        sort(self.deadlines.begin(), self.deadlines.end())
        self.trail.ticks += 15 * self.tasks.size()
        for index in range(self.deadlines.size()):
            if index and self.deadlines[index] == self.deadlines[index - 1]:
                continue
            if not self._check_windows(self.deadlines[index]):
                return False
        return True

    cdef bint _check_windows(self, Value end) noexcept nogil:
        """Ever longer windows, each with the task that would add most to it if it started at once."""
        cdef Value energy = 0, most_added = 0, capacity = self.trail.upper(self.capacity)
        cdef int outsider = -1
        self.trail.ticks += self.spans.size()
        for index in range(self.spans.size()):
            span = &self.spans[index]
            if span.release >= end:
                continue
            if span.deadline <= end:
                energy += span.duration * span.demand
            elif (added := span.demand * min(span.duration, end - span.release)) > most_added:
                outsider, most_added = index, added
            spare = capacity * (end - span.release) - energy
            if spare < 0:
                self._store_window(span.release, end, (-spare - 1) // max(capacity, 1))
                return self.trail.infer(false_literal(), self.trail.stored_reason())
            if most_added > spare:
                return self._push(&self.spans[outsider], span.release, end, spare)
        return True

    cdef bint _push(self, Span* span, Value begin, Value end, Value spare) noexcept nogil:
        """Only so much of the task fits into the window, and that must be its beginning."""
        later = self._released_from(span, end - spare // span.demand)
        if self.trail.is_true(later):
            return True
        self._store_window(begin, end, 0)
        self._store_size(span)
        self.trail.store(self._released_from(span, begin))
        return self.trail.infer(later, self.trail.stored_reason())

    cdef void _store_window(self, Value begin, Value end, Value widening) noexcept nogil:
        """The tasks in a window lie within one that is wider by so much."""
        self.trail.store(self.trail.bounds[self.capacity ^ 1])
        for index in range(self.spans.size()):
            span = &self.spans[index]
            if span.release >= begin and span.deadline <= end:
                self._store_size(span)
                self.trail.store(self._released_from(span, begin - widening // 2))
                latest = end + widening - widening // 2 - span.duration
                self.trail.store(negation(self._released_from(span, latest + 1)))

    cdef void _store_size(self, Span* span) noexcept nogil:
        self.trail.store(at_least(self.tasks[span.task].duration, span.duration))
        self.trail.store(at_least(self.tasks[span.task].demand, span.demand))

    cdef inline Literal _released_from(self, Span* span, Value time) noexcept nogil:
        start = self.tasks[span.task].start
        return at_most(start, -time - span.duration) if self.is_mirrored else at_least(start, time)
