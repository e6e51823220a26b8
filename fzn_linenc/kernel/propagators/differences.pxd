cimport cython

from fzn_linenc.kernel.literals cimport Literal, Value
from fzn_linenc.kernel.propagators.base cimport Propagator
from fzn_linenc.kernel.vector cimport vector


cdef struct Edge:  # if the condition holds, `target >= source + gap`
    Literal condition
    Value gap
    int source
    int target
    int number


@cython.final
cdef class Differences(Propagator):
    cdef vector[Edge] edges  # each is followed by its contrapositive, on the opposite views
    cdef vector[vector[Edge]] leaving  # by view
    cdef vector[vector[int]] switched  # by the view of their condition: the first of each pair
    cdef int started  # the edges from here on have not been looked at
    cdef int head

    cdef void add(self, int source, Value gap, int target, Literal condition) noexcept nogil
    cdef void truncate(self, int count) noexcept nogil
    cdef bint _follow(self, Edge* edge) noexcept nogil
