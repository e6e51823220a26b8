cimport cython

from fzn_linenc.kernel.activity cimport Activity
from fzn_linenc.kernel.literals cimport Literal
from fzn_linenc.kernel.reasons cimport Reasons
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector


cdef struct Mark:  # of one event
    Literal needed  # the strongest of its literals that the conflict uses
    Literal implied  # the strongest that the clause is known to imply
    bint is_refused  # minimisation has failed on it


@cython.final
cdef class Analysis:
    cdef Trail trail
    cdef Reasons reasons
    cdef Activity activity
    cdef vector[Literal] clause  # the result: the asserted literal, and then the rest by falling level
    cdef int backjump, glue

    cdef vector[Mark] marks
    cdef vector[int] marked
    cdef vector[int] earlier  # needed events below the level of the conflict
    cdef vector[int] strongest  # by view: its event in the clause, or -1
    cdef vector[char] has_level
    cdef vector[Literal] premises
    cdef int level, unresolved, uip
    cdef int deepest

    cdef bint analyse(self) noexcept nogil
    cdef void _need_premises(self) noexcept nogil
    cdef void _resolve(self) noexcept nogil
    cdef void _write_clause(self) noexcept nogil
    cdef bint _follows(self, int event, Literal literal, int limit, int depth) noexcept nogil
    cdef bint _is_implied(self, Literal literal, int limit, int depth) noexcept nogil
