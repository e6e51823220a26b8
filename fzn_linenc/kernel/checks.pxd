"""Assertions that only the checked build makes. The compiler drops them from a release."""

from libc.stdio cimport fprintf, stderr
from libc.stdlib cimport abort


cdef extern from *:
    const bint CHECKED "LINENC_CHECKED"


cdef inline void check(bint holds, const char* invariant) noexcept nogil:
    if CHECKED and not holds:
        fprintf(stderr, "the kernel broke an invariant: %s\n", invariant)
        abort()
