"""How much of a resource is left over time, as a step function."""

cimport cython

from fzn_linenc.kernel.literals cimport Value, bias
from fzn_linenc.kernel.vector cimport vector


cdef struct Step:  # it lasts until the next
    Value time
    Value free


@cython.final
cdef class Profile:
    cdef vector[Step] steps
    cdef readonly Value ticks

    def __cinit__(self, Value capacity):
        cdef Step step
        step.time, step.free = -bias(), capacity
        self.steps.push_back(step)

    def earliest_fit(self, Value start, Value duration, Value demand):
        """From `start` on. The demand must be within the capacity."""
        cdef int index = self._step_at(start), last = self.steps.size() - 1
        while index < last and self.steps[index].time < start + duration:
            index, self.ticks = index + 1, self.ticks + 1
            if self.steps[index - 1].free < demand:
                start = self.steps[index].time
        return start

    def take(self, Value start, Value duration, Value demand):
        first = self._split_at(start)
        for index in range(first, self._split_at(start + duration)):
            self.steps[index].free -= demand

    cdef int _step_at(self, Value time) noexcept nogil:
        cdef int low = 0, high = self.steps.size() - 1, middle
        self.ticks += 100
        while low < high:
            middle = (low + high + 1) // 2
            if self.steps[middle].time <= time:
                low = middle
            else:
                high = middle - 1
        return low

    cdef int _split_at(self, Value time) noexcept nogil:
        index = self._step_at(time)
        cdef Step step = self.steps[index]
        if step.time < time:
            step.time, index = time, index + 1
            self.steps.insert(self.steps.begin() + index, step)
        return index
