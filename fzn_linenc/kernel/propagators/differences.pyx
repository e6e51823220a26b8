"""Conditional differences, `condition -> y >= x + gap`, as the edges of one graph over views.

A rise of x is pushed along its edges. An edge that no longer fits switches its condition off.
"""

cimport cython

from fzn_linenc.kernel.literals cimport TRUE, at_least, at_most, negation, value_of, view_of
from fzn_linenc.kernel.propagators.base cimport CHEAP, Agenda
from fzn_linenc.kernel.trail cimport Reason, because


@cython.final
cdef class Differences(Propagator):
    def __init__(self, Agenda agenda):
        agenda.enrol(self, CHEAP)

    cdef void add(self, int source, Value gap, int target, Literal condition) noexcept nogil:
        cdef Edge edge
        cdef size_t views = (max(source, target, view_of(condition)) | 1) + 1
        if views > self.leaving.size():
            self.leaving.resize(views)
            self.switched.resize(views)
        if condition != TRUE:
            self.switched[view_of(condition)].push_back(self.edges.size())
        edge.condition, edge.gap, edge.source, edge.target = condition, gap, source, target
        for _ in range(2):
            edge.number = self.edges.size()
            self.edges.push_back(edge)
            self.leaving[edge.source].push_back(edge)
            edge.source, edge.target = target ^ 1, source ^ 1

    cdef void truncate(self, int count) noexcept nogil:
        """Keep only the first edges. The others must be unconditional."""
        while <int>self.edges.size() > count:
            self.leaving[self.edges.back().source].pop_back()
            self.edges.pop_back()
        self.started = min(self.started, count)

    cdef bint propagate(self) noexcept nogil:
        """One round, over the events so far, so that the caller can look for cycles between rounds."""
        cdef int stop = self.trail.size()
        while self.started < <int>self.edges.size():
            self.started += 1
            if not self._follow(&self.edges[self.started - 1]):
                return False
        while self.head < stop:
            before, now = self.trail.events[self.head].before, self.trail.events[self.head].now
            view = view_of(now)
            self.head += 1
            if view >= <int>self.leaving.size():
                continue
            switched, leaving = &self.switched[view], &self.leaving[view]
            self.trail.ticks += 1 + 3 * switched.size()
            for index in range(switched.size()):
                edge = &self.edges[switched[0][index]]
                if before < edge.condition <= now and not (self._follow(edge) and self._follow(edge + 1)):
                    return False
            if now == self.trail.bounds[view]:  # or else a later event will do this
                self.trail.ticks += leaving.size()
                for index in range(leaving.size()):
                    if not self._follow(&leaving[0][index]):
                        return False
        return True

    cdef inline bint _follow(self, Edge* edge) noexcept nogil:
        reach = self.trail.lower(edge.source) + edge.gap
        if reach <= self.trail.lower(edge.target):
            return True
        if self.trail.is_true(edge.condition):
            return self.trail.infer(at_least(edge.target, reach), because(self.number, edge.number, 0))
        if reach <= self.trail.upper(edge.target):
            return True
        return self.trail.infer(negation(edge.condition), because(self.number, ~edge.number, reach))

    cdef void explain(self, Reason reason, Literal needed, int position, vector[Literal]& out) noexcept nogil:
        if self.explain_shift(reason, needed, position, out):
            return
        # Any value between the two ends shows that the edge does not fit. A fact need not be weakened.
        edge = &self.edges[~reason.index]
        ceiling = self.trail.bound_before(edge.target ^ 1, position)
        between = 1 - value_of(ceiling)
        if not self.trail.is_fact(self.trail.event_of(ceiling)):
            between += (reason.data - between) // 2
        out.push_back(at_least(edge.source, between - edge.gap))
        out.push_back(at_most(edge.target, between - 1))

    cdef int explain_shift(
        self, Reason reason, Literal needed, int position, vector[Literal]& out
    ) noexcept nogil:
        if reason.index < 0:
            return 0
        edge = &self.edges[reason.index]
        out.push_back(at_least(edge.source, value_of(needed) - edge.gap))
        out.push_back(edge.condition)
        return 1
