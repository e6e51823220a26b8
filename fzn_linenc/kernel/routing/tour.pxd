cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.vector cimport vector


cdef enum:
    ABSENT = -1


cdef struct Range:
    Value lo
    Value hi


cdef struct Flow:
    vector[Range] allowed  # by node
    vector[Range] gain  # by arc: the value at its head, less that at its tail


@cython.final
cdef class Network:
    cdef int size
    cdef int anchor  # a depot, at which the tour begins and ends
    cdef vector[double] costs  # by arc. That of a loop is the price of leaving the node out
    cdef double forbidden  # the cost of an arc that may not be used
    cdef vector[char] is_depot
    cdef vector[Flow] flows

    cdef inline double cost(self, int tail, int head) noexcept nogil:
        return self.costs[<size_t>tail * self.size + head]

    cdef inline Range forward(self, int flow, Range values, int tail, int head) noexcept nogil:
        """What the values at the tail allow at the head."""
        cdef Range gain = self.flows[flow].gain[<size_t>tail * self.size + head]
        return within(self.flows[flow].allowed[head], values.lo + gain.lo, values.hi + gain.hi)

    cdef inline Range backward(self, int flow, Range values, int tail, int head) noexcept nogil:
        cdef Range gain = self.flows[flow].gain[<size_t>tail * self.size + head]
        return within(self.flows[flow].allowed[tail], values.lo - gain.hi, values.hi - gain.lo)


@cython.final
cdef class Tour:
    cdef Network network
    cdef vector[int] after, before  # by node, or ABSENT
    cdef vector[Range] reached, viable  # by flow and node: given the way there, and given the way on
    cdef double cost
    cdef int64_t ticks

    cdef void copy(self, Tour other) noexcept nogil
    cdef bint fits(self, int node, int tail) noexcept nogil
    cdef void insert(self, int node, int tail) noexcept nogil
    cdef void unlink(self, int node) noexcept nogil
    cdef bint refresh(self, int tail, int head) noexcept nogil


cdef inline Range within(Range values, Value lo, Value hi) noexcept nogil:
    values.lo, values.hi = max(values.lo, lo), min(values.hi, hi)
    return values
