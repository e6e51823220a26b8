"""Boxes that may not overlap, where they are too many for each pair to have literals.

Of the four ways to keep two boxes apart, the last that is left is enforced. Only the boxes whose bounds have
changed are compared with the others.
"""

cimport cython

from fzn_linenc.kernel.literals cimport Value, at_least, at_most
from fzn_linenc.kernel.propagators.base cimport COSTLY, Agenda, Propagator
from fzn_linenc.kernel.vector cimport vector


cdef struct Side:
    int origin  # views
    int size
    Value first  # their bounds, at the last call
    Value last
    Value least


@cython.final
cdef class Boxes(Propagator):
    cdef vector[Side] sides  # two for each box
    cdef vector[char] is_due  # by box: it has not been compared with all others since it last changed
    cdef Value solid  # the least size at which a box counts

    def __init__(self, Agenda agenda, boxes, bint is_strict):
        """No size may be negative."""
        cdef Side side
        agenda.enrol(self, COSTLY)
        self.solid, side.first, side.last, side.least = not is_strict, 0, 0, -1
        for box in boxes:
            self.is_due.push_back(True)
            for side.origin, side.size in box:
                self.sides.push_back(side)
                for view in (side.origin, side.origin ^ 1, side.size):
                    agenda.subscribe(self, view)

    cdef bint propagate(self) noexcept nogil:
        cdef int count = self.sides.size()
        self.trail.ticks += count
        for box in range(0, count, 2):
            self.is_due[box // 2] |= self._read(box) | self._read(box + 1)
        for box in range(0, count, 2):
            if self.is_due[box // 2] and self._is_solid(box):
                size = self.trail.size()
                self.trail.ticks += count
                for other in range(0, count, 2):
                    if other != box and not self._keep_apart(box, other):
                        return False
                # An inference may be undone while this box stays as it is.
                self.is_due[box // 2] = self.trail.size() > size
        return True

    cdef inline bint _read(self, int index) noexcept nogil:
        """Whether its bounds have changed."""
        side = &self.sides[index]
        first, last = self.trail.lower(side.origin), self.trail.upper(side.origin)
        least = self.trail.lower(side.size)
        cdef bint is_same = first == side.first and last == side.last and least == side.least
        side.first, side.last, side.least = first, last, least
        return not is_same

    cdef inline bint _is_solid(self, int box) noexcept nogil:
        width, height = self.trail.lower(self.sides[box].size), self.trail.lower(self.sides[box + 1].size)
        return min(width, height) >= self.solid

    cdef inline Value _end(self, int index) noexcept nogil:
        return self.trail.lower(self.sides[index].origin) + self.trail.lower(self.sides[index].size)

    cdef inline bint _may_precede(self, int before, int after) noexcept nogil:
        return self._end(before) <= self.trail.upper(self.sides[after].origin)

    cdef inline bint _keep_apart(self, int box, int other) noexcept nogil:
        cdef int before = box, after = other, ways = 0
        for axis in range(2):
            if self._may_precede(box + axis, other + axis):
                before, after, ways = box + axis, other + axis, ways + 1
            if self._may_precede(other + axis, box + axis):
                before, after, ways = other + axis, box + axis, ways + 1
            if ways > 1:
                return True
        return not self._is_solid(other) or self._enforce(before, after)

    cdef bint _enforce(self, int before, int after) noexcept nogil:
        first, second = &self.sides[before], &self.sides[after]
        latest = self.trail.upper(second.origin) - self.trail.lower(first.size)
        if self._end(before) > self.trail.lower(second.origin):
            self._store_other_ways(before, after)
            self.trail.store(self.trail.bounds[first.origin])
            if not self.trail.infer(at_least(second.origin, self._end(before)), self.trail.stored_reason()):
                return False
        if latest < self.trail.upper(first.origin):
            self._store_other_ways(before, after)
            self.trail.store(at_most(second.origin, latest + self.trail.lower(first.size)))
            return self.trail.infer(at_most(first.origin, latest), self.trail.stored_reason())
        return True

    cdef void _store_other_ways(self, int before, int after) noexcept nogil:
        """Why they are impossible, with all four sizes."""
        self.trail.store(self.trail.bounds[self.sides[before].size])
        self._store_overrun(after, before)
        self._store_overrun(before ^ 1, after ^ 1)
        self._store_overrun(after ^ 1, before ^ 1)

    cdef inline void _store_overrun(self, int before, int after) noexcept nogil:
        self.trail.store(self.trail.bounds[self.sides[before].origin])
        self.trail.store(self.trail.bounds[self.sides[before].size])
        self.trail.store(at_most(self.sides[after].origin, self._end(before) - 1))
