"""Variables whose values in the incumbent are alike: a window of time, or the contents of a few bins."""

cimport cython

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.neighbourhoods.base cimport Neighbourhood
from fzn_linenc.kernel.random cimport below, fraction
from fzn_linenc.kernel.vector cimport sort, vector


cdef struct Candidate:
    double distance
    int variable


cdef bint is_nearer(const Candidate& one, const Candidate& other) noexcept nogil:
    return one.distance < other.distance or (one.distance == other.distance and one.variable < other.variable)


@cython.final
cdef class NearValues(Neighbourhood):
    """Those nearest to one or two values."""

    cdef vector[Candidate] candidates

    cdef void choose(self) noexcept nogil:
        cdef Candidate candidate
        one = other = self.free.incumbent[self.any_variable()]
        if below(&self.random, 2):
            other = self.free.incumbent[self.any_variable()]
        self.candidates.clear()
        for index in range(self.pool.size()):
            candidate.variable = self.pool[index]
            value = self.free.incumbent[candidate.variable]
            candidate.distance = min(distance(value, one), distance(value, other)) + fraction(&self.random)
            self.candidates.push_back(candidate)
        sort(self.candidates.begin(), self.candidates.end(), is_nearer)
        self.trail.ticks += 12 * self.pool.size()
        for index in range(self.missing):
            self.take(self.candidates[index].variable)


@cython.final
cdef class EqualValues(Neighbourhood):
    """Those that have one of a few values. No value gives more than half of them."""

    cdef void choose(self) noexcept nogil:
        cdef int size = self.pool.size(), share = (self.missing + 1) // 2, tries = self.missing
        while self.missing and tries:
            value, start = self.free.incumbent[self.any_variable()], below(&self.random, size)
            enough = max(self.missing - share, 0)
            for offset in range(size):
                variable = self.pool[(start + offset) % size]
                if self.missing > enough and self.free.incumbent[variable] == value:
                    self.take(variable)
            self.trail.ticks += size
            tries = tries * 7 // 8


cdef inline Value distance(Value one, Value other) noexcept nogil:
    return max(one - other, other - one)
