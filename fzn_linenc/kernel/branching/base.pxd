cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.domains cimport Domains
from fzn_linenc.kernel.literals cimport Literal
from fzn_linenc.kernel.random cimport Random
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector


cdef struct Place:
    int64_t serial  # of the level on which it was reached
    int level
    int position


@cython.final
cdef class Variables:
    cdef vector[int] items


cdef class Brancher:
    cdef Domains domains
    cdef Trail trail
    cdef Random random
    cdef vector[int] variables
    cdef vector[Place] places

    cdef Literal decide(self) noexcept nogil
    cdef int first_unfixed(self) noexcept nogil
    cdef void take_unfixed(self, vector[int]& variables) noexcept nogil
