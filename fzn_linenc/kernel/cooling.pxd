"""A temperature that falls in cycles, each twice as long as the last. It suits any time limit."""

from libc.math cimport pow
from libc.stdint cimport int64_t


cdef struct Cooling:
    double hot
    double cold
    int64_t step
    int64_t length


cdef inline bint has_cooled(Cooling* cooling) noexcept nogil:
    """Take a step. True if that begins a new cycle."""
    cooling.step += 1
    if cooling.step < cooling.length:
        return False
    cooling.step, cooling.length = 0, 2 * cooling.length
    return True


cdef inline double temperature(Cooling* cooling) noexcept nogil:
    return cooling.hot * pow(cooling.cold / cooling.hot, <double>cooling.step / cooling.length)
