cimport cython

from fzn_linenc.kernel.literals cimport Literal, Value
from fzn_linenc.kernel.solver cimport Solver
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector


cdef struct Stretch:  # of values that are gone once the literal is false: one value, or a hole
    Value first
    Value last
    Literal literal


@cython.final
cdef class Domains:
    cdef readonly Solver solver
    cdef Trail trail
    cdef vector[vector[Stretch]] stretches  # by variable, ascending
    cdef vector[int] owners  # by variable: the one whose equality literal it is, or itself
    cdef vector[Literal] clause

    cdef int add_variable(self, Value lo, Value hi) noexcept nogil
    cdef Literal equality(self, int variable, Value value) noexcept nogil
    cdef Literal known_equality(self, int variable, Value value) noexcept nogil
    cdef Value size(self, int variable, Value enough) noexcept nogil
    cdef Value nth(self, int variable, Value rank) noexcept nogil
    cdef Value next_value(self, int variable, Value value, int step) noexcept nogil
    cdef Value first_run_end(self, int variable) noexcept nogil
    cdef Literal toward(self, int variable, Value value) noexcept nogil
    cdef void add(self, Literal first, Literal second, Literal third) noexcept nogil
    cdef void _channel(self, int variable, Value value, Literal literal) noexcept nogil
    cdef int _first_reaching(self, int variable, Value value) noexcept nogil
