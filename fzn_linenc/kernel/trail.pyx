"""The current bounds, and the trail of their changes.

Each event is linked to the last one on the same view. So a bound can be read as it was at any earlier
position, and a propagator can put off its explanation until conflict analysis asks for it. Jump pointers
(Myers, 1983) keep such a lookup logarithmic where bounds have crept through many events.
"""

cimport cython

from fzn_linenc.kernel.literals cimport nearest, variable_of


@cython.final
cdef class Trail:
    def __cinit__(self):
        self.add_variable(0, 0)

    def __len__(self):
        return self.size()

    def raised_since(self, int position, Value by=0):
        """The new lower bound of each variable that has risen since then, or risen by just so much."""
        raised = {}
        for index in range(position, self.size()):
            view = view_of(self.events[index].now)
            if not view & 1 and (not by or self.lower(view) - self.lower_before(view, position) == by):
                raised[view >> 1] = self.lower(view)
        self.ticks += 10 * (self.size() - position)
        return raised

    def spend(self, int64_t ticks):
        """For work that is done outside."""
        self.ticks += ticks

    cdef int add_variable(self, Value lo, Value hi) noexcept nogil:
        variable = self.variables()
        self.bounds.push_back(at_least(2 * variable, lo))
        self.bounds.push_back(at_most(2 * variable, hi))
        self.latest.resize(2 * variable + 2, -1)
        self.saved.push_back(lo)
        return variable

    cdef void open_level(self) noexcept nogil:
        cdef Level level
        self.serials += 1
        level.first_event, level.first_stored, level.serial = self.size(), self.stored.size(), self.serials
        self.levels.push_back(level)
        self.level += 1

    cdef void backtrack(self, int level) noexcept nogil:
        first = self.levels[level].first_event
        for position in range(self.size() - 1, first - 1, -1):
            event = &self.events[position]
            view = view_of(event.now)
            self.bounds[view], self.latest[view] = event.before, event.previous
            saved = &self.saved[variable_of(event.now)]
            saved[0] = nearest(saved[0], event.now)
        self.inferences += self.size() - first
        self.ticks += 2 * (self.size() - first)
        self.events.resize(first)
        self.next_reason = self.levels[level].first_stored
        self.stored.resize(self.next_reason)
        self.levels.resize(level)
        self.level = level
