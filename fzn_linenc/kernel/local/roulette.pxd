"""Chooses the kind of move, in proportion to its recent gain for its work."""

from fzn_linenc.kernel.local.sampling cimport pick
from fzn_linenc.kernel.random cimport Random, fraction
from fzn_linenc.kernel.vector cimport vector


cdef struct Arm:
    int move
    double gain
    double steps


cdef inline Arm* spin(vector[Arm]& arms, Random* random) noexcept nogil:
    """A tenth of the draws are uniform, so that no kind is lost for good."""
    cdef double total = 0
    cdef size_t i
    if pick(random, 10):
        for i in range(arms.size()):
            total += arms[i].gain / arms[i].steps
        total *= fraction(random)
        for i in range(arms.size()):
            total -= arms[i].gain / arms[i].steps
            if total < 0:
                return &arms[i]
    return &arms[pick(random, arms.size())]


cdef inline void reward(Arm* arm, double gain, double steps) noexcept nogil:
    cdef double memory = 0.998
    arm.gain, arm.steps = memory * arm.gain + gain, memory * arm.steps + steps
