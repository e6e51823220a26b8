"""Bounds that creep round a cycle, as in `x < y < x`, are taken to their end in one step.

Follow the reasons of a bound back to an earlier, weaker bound on the same view. If every step stays valid
when its bounds are shifted by a constant, then each lap gains again, for ever: that is a conflict. A side
branch, such as the other item of a maximum, allows only so much of a shift, and the bound leaps that far.
"""

cimport cython

from fzn_linenc.kernel.literals cimport Value, at_least, bias, value_of, view_of


@cython.final
cdef class Cycles:
    def __cinit__(self, Reasons reasons):
        self.trail, self.reasons = reasons.trail, reasons

    cdef bint cut_short(self, int first) noexcept nogil:
        """Look behind the last event, as far back as `first`. False on a conflict."""
        self.met.resize(self.trail.bounds.size(), -1)
        repeat = self._find_repeat(first)
        root = self.met[view_of(self.trail.events[repeat].now)] if repeat >= 0 else -1
        for index in range(self.walked.size()):
            self.met[self.walked[index]] = -1
        self.walked.clear()
        return root < 0 or self._leap(root, repeat)

    cdef int _find_repeat(self, int first) noexcept nogil:
        """Walk back through the latest premises, to an event on a view that was met before, or -1."""
        cdef int event = self.trail.size() - 1
        while event >= first:
            now = self.trail.events[event].now
            if self.met[view_of(now)] >= 0:
                return event
            self.met[view_of(now)] = event
            self.walked.push_back(view_of(now))
            self.premises.clear()
            count = self.reasons.explain_shift(event, now, self.premises)
            self.trail.ticks += 8 + count
            event = -1
            for index in range(count):
                event = max(event, self.trail.event_of(self.premises[index]))
        return -1

    cdef bint _leap(self, int root, int first) noexcept nogil:
        cdef Value spare = bias()
        cdef int count, steps = 4 * (root - first)
        goal = self.trail.events[root].now
        self.steady.clear()
        self.shifting.assign(1, goal)
        while not self.shifting.empty():
            literal = self.shifting.back()
            self.shifting.pop_back()
            view = view_of(literal)
            if view == view_of(goal) and literal < goal:
                continue
            self.premises.clear()
            event, steps = self.trail.event_of(literal), steps - 1
            count = 0
            if event > first and steps > 0:
                count = self.reasons.explain_shift(event, literal, self.premises)
            self.trail.ticks += 8 + count
            if not count:
                spare = min(spare, self.trail.lower(view) - value_of(literal))
                self.premises.assign(1, self.trail.bounds[view])
            for index in range(self.premises.size()):
                if <int>index < count:
                    self.shifting.push_back(self.premises[index])
                else:
                    self.steady.push_back(self.premises[index])
        leap = at_least(view_of(goal), value_of(goal) + spare)
        if self.trail.is_true(leap):
            return True
        for index in range(self.steady.size()):
            self.trail.store(self.steady[index])
        return self.trail.infer(leap, self.trail.stored_reason())
