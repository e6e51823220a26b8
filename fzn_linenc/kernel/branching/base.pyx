"""A brancher goes through a list of variables, and remembers on each level how many of them are fixed."""

cimport cython
from libc.stdint cimport uint64_t

from fzn_linenc.kernel.literals cimport NO_LITERAL


@cython.final
cdef class Variables:
    """A list of variables that passes through Python without being converted."""

    def __cinit__(self, variables=()):
        for variable in variables:
            self.items.push_back(variable)

    def __len__(self):
        return self.items.size()

    def __iter__(self):
        return iter([self.items[index] for index in range(self.items.size())])


cdef class Brancher:
    def __init__(self, Domains domains, uint64_t seed=0):
        self.domains, self.trail, self.random.state = domains, domains.trail, seed

    def prepare(self, Variables free):
        """Called before each search of a neighbourhood, or of the whole problem, with its variables."""

    cdef Literal decide(self) noexcept nogil:
        return NO_LITERAL

    cdef int first_unfixed(self) noexcept nogil:
        """Its position in `variables`, or -1."""
        cdef Place place
        cdef int size = self.variables.size()
        while not self.places.empty() and is_undone(self.trail, self.places.back()):
            self.places.pop_back()
        start = place.position = 0 if self.places.empty() else self.places.back().position
        while place.position < size and self.trail.is_fixed(self.variables[place.position]):
            place.position += 1
        self.trail.ticks += 2 + place.position - start
        if place.position > start:
            place.level = self.trail.level
            place.serial = self.trail.levels.back().serial if place.level else 0
            self.places.push_back(place)
        return place.position if place.position < size else -1

    cdef void take_unfixed(self, vector[int]& variables) noexcept nogil:
        self.places.clear()
        self.variables.clear()
        self.trail.ticks += variables.size()
        for index in range(variables.size()):
            if not self.trail.is_fixed(variables[index]):
                self.variables.push_back(variables[index])


cdef inline bint is_undone(Trail trail, Place place) noexcept nogil:
    return place.level > trail.level or (place.level and trail.levels[place.level - 1].serial != place.serial)
