cimport cython

from fzn_linenc.kernel.clauses cimport Clauses
from fzn_linenc.kernel.literals cimport Literal
from fzn_linenc.kernel.propagators.base cimport Agenda
from fzn_linenc.kernel.trail cimport Reason, Trail
from fzn_linenc.kernel.vector cimport vector


@cython.final
cdef class Reasons:
    cdef Trail trail
    cdef Clauses clauses
    cdef Agenda agenda

    cdef void explain(self, Reason reason, Literal needed, int position, vector[Literal]& out) noexcept nogil
    cdef void explain_conflict(self, vector[Literal]& out) noexcept nogil
    cdef int explain_shift(self, int event, Literal needed, vector[Literal]& out) noexcept nogil
    cdef bint is_brief(self, Reason reason) noexcept nogil
