"""A kind of neighbourhood chooses so many variables from a pool. The plainest kinds are here too."""

cimport cython
from libc.stdint cimport uint64_t

from fzn_linenc.kernel.branching.base cimport Variables
from fzn_linenc.kernel.random cimport below


cdef class Neighbourhood:
    """By itself, it chooses scattered variables. They also make up for any that a subclass misses."""

    def __init__(self, FreeSearch free, uint64_t seed):
        self.free, self.trail, self.random.state = free, free.trail, seed
        self.is_available.resize(free.traits.size())

    def select(self, Variables pool, int count):
        """They keep the order that they have in the pool."""
        cdef Variables selection = Variables()
        if count >= len(pool):
            return pool
        self.pool, self.missing = pool.items, count
        for index in range(self.pool.size()):
            self.is_available[self.pool[index]] = True
        self.choose()
        while self.missing:
            self.take(self.any_variable())
        for index in range(self.pool.size()):
            if not self.is_available[self.pool[index]]:
                selection.items.push_back(self.pool[index])
            self.is_available[self.pool[index]] = False
        self.trail.ticks += 2 * self.pool.size() + 4 * count
        return selection

    cdef void choose(self) noexcept nogil:
        pass

    cdef void take(self, int variable) noexcept nogil:
        if self.missing and self.is_available[variable]:
            self.is_available[variable] = False
            self.missing -= 1

    cdef int any_variable(self) noexcept nogil:
        return self.pool[below(&self.random, self.pool.size())]


@cython.final
cdef class Stretches(Neighbourhood):
    """One or two runs of the pool, whose order is the annotation's or the model's."""

    cdef void choose(self) noexcept nogil:
        for parts in range(1 + below(&self.random, 2), 0, -1):
            start = below(&self.random, self.pool.size())
            for offset in range(self.missing // parts):
                self.take(self.pool[(start + offset) % <int>self.pool.size()])
