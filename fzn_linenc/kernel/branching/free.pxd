cimport cython

from fzn_linenc.kernel.activity cimport Activity
from fzn_linenc.kernel.branching.base cimport Brancher
from fzn_linenc.kernel.literals cimport Literal, Value
from fzn_linenc.kernel.vector cimport vector


cdef struct Traits:  # of a variable
    bint is_wide
    bint is_slack
    bint is_cheap_high


@cython.final
cdef class FreeSearch(Brancher):
    cdef Activity activity
    cdef vector[Traits] traits
    cdef vector[Value] incumbent  # empty until there is a solution
    cdef public bint follows_incumbent
    cdef public bint lets_times_follow
    cdef bint follows_target
    cdef vector[Value] target  # the phases of the longest trail without a conflict
    cdef int target_length
    cdef vector[Value] kept_phases
    cdef int lookahead

    cdef void update_target(self) noexcept nogil
    cdef Value _aim(self, int variable) noexcept nogil
    cdef int _earliest(self, int first) noexcept nogil
