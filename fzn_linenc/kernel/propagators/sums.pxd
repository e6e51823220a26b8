cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.literals cimport Literal, Value
from fzn_linenc.kernel.propagators.base cimport Propagator, Queue
from fzn_linenc.kernel.vector cimport vector


cdef struct Term:
    Value coefficient  # positive
    Value reach  # how far the term could rise at the root
    int view


cdef struct Sum:  # if the condition holds, the terms add up to at most the bound
    Value slack  # the bound, less the least value of each term
    Value reach  # no term rises further, so a larger slack prunes nothing
    Literal condition
    bint is_queued
    int size
    int first  # of its terms, which are in order of falling reach
    Value bound
    int64_t explained  # literals in its explanations so far


cdef struct Occurrence:
    Value coefficient
    int sum


cdef struct Premise:
    Value coefficient
    Literal literal
    int event


@cython.final
cdef class Sums(Propagator):
    cdef vector[Sum] sums
    cdef vector[Term] terms
    cdef vector[vector[Occurrence]] occurrences  # by view
    cdef vector[vector[int]] switched  # by the view of their condition
    cdef vector[Premise] premises
    cdef Queue queue
    cdef int head  # the slacks count the events before this one
    cdef int longest_brief

    cdef int add(self, vector[Term]& terms, Value bound, Literal condition) noexcept nogil
    cdef void undo(self, int size) noexcept nogil
    cdef void _count_events(self) noexcept nogil
    cdef void _wake(self, int number) noexcept nogil
    cdef bint _prune(self, int number) noexcept nogil
    cdef void _step_back(self, Premise* premise) noexcept nogil
