cimport cython

from fzn_linenc.kernel.literals cimport Literal
from fzn_linenc.kernel.reasons cimport Reasons
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector


@cython.final
cdef class Cycles:
    cdef Trail trail
    cdef Reasons reasons
    cdef vector[int] met  # by view: its event on the walk, or -1
    cdef vector[int] walked
    cdef vector[Literal] shifting, steady, premises

    cdef bint cut_short(self, int first) noexcept nogil
    cdef int _find_repeat(self, int first) noexcept nogil
    cdef bint _leap(self, int root, int first) noexcept nogil
