"""Random numbers by SplitMix64, which gives the same stream on every platform."""

from libc.stdint cimport int64_t, uint64_t

from fzn_linenc.kernel.vector cimport vector


cdef struct Random:
    uint64_t state


cdef inline uint64_t next_bits(Random* random) noexcept nogil:
    random.state += 0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = random.state
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline int64_t below(Random* random, int64_t count) noexcept nogil:
    """One of 0..count-1."""
    return <int64_t>(next_bits(random) % <uint64_t>count)


cdef inline double fraction(Random* random) noexcept nogil:
    """At least 0, and less than 1."""
    return <double>(next_bits(random) >> 11) / <double>(1ULL << 53)


cdef inline void shuffle(Random* random, vector[int]& items) noexcept nogil:
    cdef int last, other
    for last in range(<int>items.size() - 1, 0, -1):
        other = below(random, last + 1)
        items[last], items[other] = items[other], items[last]
