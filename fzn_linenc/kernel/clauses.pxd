cimport cython
from libc.stdint cimport uint32_t, uint64_t

from fzn_linenc.kernel.literals cimport Literal
from fzn_linenc.kernel.trail cimport Trail
from fzn_linenc.kernel.vector cimport vector


cdef enum:
    HEADER_WORDS = 2


cdef enum Role:
    GIVEN
    LEARNT
    AT_MOST_ONE
    DELETED


cdef struct Header:  # in the arena, before the literals
    int size
    int resume  # where the last search for a new watch ended; while collecting garbage, the new address
    float activity
    unsigned char glue
    unsigned char role
    unsigned char is_locked


cdef struct Watch:
    Literal blocker  # another literal of the clause: while it is true, there is nothing to do
    uint32_t offset  # of the literal that wakes it, within the bucket
    int address  # of the clause, or BINARY


cdef struct Watches:  # of one view
    uint64_t occupied  # a bit for each bucket that may have watches
    Literal first  # the weakest literal of the first bucket
    int shift  # each bucket has 2^shift literals
    vector[vector[Watch]] buckets


@cython.final
cdef class Clauses:
    cdef Trail trail
    cdef vector[uint64_t] arena
    cdef vector[Watches] watches
    cdef vector[int] marks  # where the arena ended when each open scope of temporary clauses began
    cdef int head  # the first event that has not been propagated
    cdef int learnt, most_learnt, learnt_growth, garbage
    cdef float bump
    cdef readonly long long count  # of those that were given

    cdef bint add(self, vector[Literal]& literals) noexcept nogil
    cdef bint add_at_most_one(self, vector[Literal]& literals) noexcept nogil
    cdef void attach_binary(self, Literal first, Literal second) noexcept nogil
    cdef int attach(self, vector[Literal]& literals, Role role, int glue) noexcept nogil
    cdef void detach(self, int address) noexcept nogil
    cdef void open_scope(self) noexcept nogil
    cdef void close_scope(self) noexcept nogil
    cdef bint propagate(self) noexcept nogil
    cdef inline void _fetch_ahead(self) noexcept nogil
    cdef void reduce(self) noexcept nogil
    cdef void collect_garbage(self, vector[int]& addresses) noexcept nogil
    cdef int _allocate(self, vector[Literal]& literals, Role role, int glue) noexcept nogil
    cdef void _watch(self, Literal trigger, Literal blocker, int address) noexcept nogil
    cdef bint _visit(self, vector[Watch]& bucket, Literal first, Literal before, Literal now) noexcept nogil
    cdef bint _exclude_others(self, int address, Literal chosen) noexcept nogil

    cdef inline Header* header(self, int address) noexcept nogil:
        return <Header*>&self.arena[address]

    cdef inline Literal* literals(self, int address) noexcept nogil:
        return self.arena.data() + address + HEADER_WORDS

    cdef inline int after(self, int address) noexcept nogil:
        return address + HEADER_WORDS + self.header(address).size
