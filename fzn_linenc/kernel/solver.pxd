cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.activity cimport Activity
from fzn_linenc.kernel.analysis cimport Analysis
from fzn_linenc.kernel.clauses cimport Clauses
from fzn_linenc.kernel.cycles cimport Cycles
from fzn_linenc.kernel.literals cimport Literal, Value
from fzn_linenc.kernel.propagators.base cimport Agenda
from fzn_linenc.kernel.propagators.differences cimport Differences
from fzn_linenc.kernel.propagators.sums cimport Sums
from fzn_linenc.kernel.reasons cimport Reasons
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector


@cython.final
cdef class Solver:
    cdef readonly Trail trail
    cdef readonly Clauses clauses
    cdef readonly Agenda agenda
    cdef readonly Sums sums
    cdef Differences differences
    cdef Reasons reasons
    cdef Activity activity
    cdef Analysis analysis
    cdef Cycles cycles

    cdef readonly bint is_failed  # the facts are in conflict
    cdef readonly bint has_given_up  # a propagation did not end
    cdef readonly int64_t conflicts, decisions
    cdef readonly int64_t total_glue, total_levels  # over all conflicts
    cdef int failed_level
    cdef Literal assumed
    cdef Literal guard  # the same, unless the root implies it
    cdef vector[int] edge_counts  # of `differences`, when each open scope began
    cdef vector[int] pinned  # addresses of clauses, kept up to date for whoever put them here
    cdef vector[Value] planted
    cdef int creeping_from, longest_propagation

    cdef int add_variable(self, Value lo, Value hi) noexcept nogil
    cdef void add_clause(self, vector[Literal]& literals) noexcept nogil
    cdef void fail(self) noexcept nogil
    cdef bint propagate(self) noexcept nogil
    cdef bint settle(self) noexcept nogil
    cdef void decide(self, Literal literal) noexcept nogil
    cdef bint learn(self) noexcept nogil
    cdef void backtrack(self, int level) noexcept nogil
    cdef void hold(self, Literal literal) noexcept nogil
    cdef void tidy(self) noexcept nogil
    cdef void _open_facts(self) noexcept nogil
    cdef void _check_planted(self, vector[Literal]& clause) noexcept nogil
    cdef bint _is_planted(self, Literal literal) noexcept nogil
    cpdef restart(self)
    cpdef reset(self)
    cpdef open_scope(self)
    cpdef close_scope(self)
