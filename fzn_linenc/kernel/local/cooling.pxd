"""The temperature. It falls geometrically in cycles, each half as long again as the last.

It begins below a typical change of cost and aims far below a small one. A cycle that freezes ends early, and
the next is hotter. One that still gains at its aim goes on, and the next is colder.
"""

from libc.math cimport exp, log, sqrt
from libc.stdint cimport INT64_MAX

from fzn_linenc.kernel.literals cimport Value


cdef struct Cooling:
    double hot  # the range of a full cycle
    double cold
    double temperature
    bint is_gentle  # this cycle began halfway down, so that it keeps most of the solution it started from
    Value start  # of this cycle, in steps
    Value length
    Value best  # its least feasible cost
    Value last_gain


cdef inline void set_range(Cooling* cooling, double typical_change, double small_change) noexcept nogil:
    cooling.hot, cooling.cold = 0.2 * typical_change, 0.06 * small_change


cdef inline void start_cycle(Cooling* cooling, Value now, bint is_gentle) noexcept nogil:
    cooling.start, cooling.is_gentle = now, is_gentle
    cool(cooling, now)


cdef inline void note_feasible(Cooling* cooling, Value now, Value cost) noexcept nogil:
    if cost < cooling.best:
        cooling.best, cooling.last_gain = cost, now


cdef inline bint cool(Cooling* cooling, Value now) noexcept nogil:
    """False if the cycle is over."""
    cdef double progress = (now - cooling.start) / <double>cooling.length
    cdef double idle, hot = sqrt(cooling.hot * cooling.cold) if cooling.is_gentle else cooling.hot
    if progress < 0.25:  # the state that it began with is no mark to beat
        cooling.best, cooling.last_gain = INT64_MAX, now
    idle = (now - cooling.last_gain) / <double>cooling.length
    if idle < 0.1 or (progress < 1 and (idle < 0.4 or cooling.best == INT64_MAX)):
        cooling.temperature = hot * exp(min(progress, 2) * log(cooling.cold / hot))
        return True
    if not cooling.is_gentle and progress < 1:
        cooling.hot, cooling.cold = 1.3 * cooling.hot, min(2 * cooling.cold, cooling.hot / 3)
    elif not cooling.is_gentle and progress > 1.05:
        cooling.cold /= 1.5
    cooling.length += cooling.length // 2 + 1
    return False
