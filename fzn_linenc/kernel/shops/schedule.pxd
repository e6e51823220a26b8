cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.vector cimport vector


cdef enum:
    NOBODY = -1


cdef struct Lag:
    int node
    Value length


cdef struct Use:  # of a machine, by a mode
    int machine
    int place  # among the machine's modes
    Value duration


cdef struct Mode:
    Value earliest
    Value latest
    double price
    int first_lag
    int last_lag  # exclusive, as is `last_use`
    int first_use
    int last_use


cdef struct Machine:
    vector[Value] gaps  # by the places of two modes in turn. Empty if there are no set-up times
    int places
    int operation  # while timing: the last one on it, its place, and its start and end
    int place
    Value start
    Value end


@cython.final
cdef class Schedule:
    cdef int operations
    cdef vector[int] first_mode  # by operation, with one more at the end
    cdef vector[Mode] modes
    cdef vector[Lag] lags
    cdef vector[Use] uses
    cdef vector[Machine] machines
    cdef vector[double] weights  # by node
    cdef vector[Value] releases

    cdef vector[int] order  # of the operations, which the lags allow
    cdef vector[int] mode_of
    cdef vector[Value] times  # by node
    cdef vector[int] causes  # by node: the operation that it waits for
    cdef double cost
    cdef double load  # the sum of the durations
    cdef readonly int64_t ticks

    cdef void time(self) noexcept nogil
    cdef void sort_by_start(self) noexcept nogil
    cdef void _clear(self) noexcept nogil
    cdef Value _start_in(self, int operation, Mode* mode, int* cause) noexcept nogil
    cdef void _place(self, int operation) noexcept nogil
    cdef void _add_terms(self) noexcept nogil
