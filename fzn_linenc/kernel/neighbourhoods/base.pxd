from fzn_linenc.kernel.branching.free cimport FreeSearch
from fzn_linenc.kernel.random cimport Random
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector


cdef class Neighbourhood:
    cdef FreeSearch free
    cdef Trail trail
    cdef Random random
    cdef vector[int] pool
    cdef vector[char] is_available  # by variable: it is in the pool, and not chosen yet
    cdef int missing

    cdef void choose(self) noexcept nogil
    cdef void take(self, int variable) noexcept nogil
    cdef int any_variable(self) noexcept nogil
