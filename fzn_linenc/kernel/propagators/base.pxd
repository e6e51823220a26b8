cimport cython
from cpython.ref cimport PyObject

from fzn_linenc.kernel.literals cimport Literal
from fzn_linenc.kernel.trail cimport Reason, Trail
from fzn_linenc.kernel.vector cimport vector


cdef enum Priority:
    CHEAP
    COSTLY
    REDUNDANT  # others enforce its constraint, so it may be skipped
    PRIORITIES


cdef struct Queue:
    vector[int] items
    size_t head


cdef struct Standing:  # of one propagator
    Priority priority
    bint is_queued
    int fruitless  # calls in a row
    int rest  # calls that it will skip


cdef class Propagator:
    cdef Trail trail
    cdef int number

    cdef bint propagate(self) noexcept nogil
    cdef void explain(self, Reason reason, Literal needed, int position, vector[Literal]& out) noexcept nogil
    cdef int explain_shift(
        self, Reason reason, Literal needed, int position, vector[Literal]& out
    ) noexcept nogil
    cdef bint explains_briefly(self, Reason reason) noexcept nogil


@cython.final
cdef class Agenda:
    cdef Trail trail
    cdef list owned
    cdef vector[PyObject*] propagators
    cdef vector[Standing] standings
    cdef vector[vector[int]] subscribers  # by view
    cdef vector[Queue] queues  # by priority
    cdef int head  # the first event that has woken nobody yet
    cdef int patience, longest_rest

    cdef void enrol(self, Propagator propagator, Priority priority)
    cdef void subscribe(self, Propagator propagator, int view)
    cdef bint run_next(self) noexcept nogil
    cdef void undo(self, int size) noexcept nogil
    cdef void _schedule(self, int number) noexcept nogil
    cdef bint _run(self, int number) noexcept nogil


cdef inline int pop(Queue* queue) noexcept nogil:
    """The oldest item, or -1."""
    if queue.head == queue.items.size():
        queue.items.clear()
        queue.head = 0
        return -1
    queue.head += 1
    return queue.items[queue.head - 1]
