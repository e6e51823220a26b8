cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.branching.base cimport Brancher
from fzn_linenc.kernel.branching.free cimport FreeSearch
from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.restarts cimport Glues
from fzn_linenc.kernel.solver cimport Solver
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector


cdef enum Outcome:
    SOLVED
    EXHAUSTED
    PAUSED


@cython.final
cdef class Engine:
    cdef Solver solver
    cdef Trail trail
    cdef readonly FreeSearch free
    cdef int cost_variable
    cdef vector[int] everything  # the variables of `free`, while it is focused on some
    cdef vector[Value] best
    cdef bint restarts_by_glue
    cdef Glues glues
    cdef int between_restarts

    cdef Outcome _search(self, Brancher lead, int64_t conflicts, int64_t ticks) noexcept nogil
    cdef void _keep_solution(self) noexcept nogil
