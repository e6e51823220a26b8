cimport cython

from fzn_linenc.kernel.literals cimport Literal
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector


cdef struct Atom:
    double score
    Literal literal  # a lower bound on a variable: the last that was bumped here
    int position  # in the heap, or -1


cdef struct Atoms:  # of one variable
    int first
    int count  # a power of two, or 0 until the first bump


@cython.final
cdef class Activity:
    cdef Trail trail
    cdef vector[Atom] atoms
    cdef vector[Atoms] atoms_of
    cdef vector[int] heap
    cdef vector[vector[int]] removed  # by level: atoms that return to the heap when it is undone
    cdef int deepest  # no later level has any
    cdef int most_atoms
    cdef double increment
    cdef vector[double] kept_scores  # in units of the increment

    cdef void bump(self, Literal literal) noexcept nogil
    cdef void decay(self) noexcept nogil
    cdef Literal most_active(self) noexcept nogil
    cdef void pass_over(self) noexcept nogil
    cdef void undo(self, int level) noexcept nogil
    cdef void keep_scores(self) noexcept nogil
    cdef void restore_scores(self) noexcept nogil
    cdef void _remove_top(self, int level) noexcept nogil
    cdef void _promote(self, int atom) noexcept nogil
