"""Bounds reasoning for all_different, by Hall intervals: k values that k variables cannot leave.

In order of their upper bounds, the variables each take the least free value. The taken values form runs.
A run that ends at the upper bound of the variable that was placed last is a Hall interval, and later
variables must start above it. The opposite views give the upper bounds.
"""

cimport cython

from fzn_linenc.kernel.literals cimport Value, at_least
from fzn_linenc.kernel.propagators.base cimport COSTLY, REDUNDANT, Agenda, Propagator
from fzn_linenc.kernel.vector cimport sort, vector


cdef struct Item:
    Value lower
    Value upper
    Value taken
    int view


cdef struct Run:
    Value first
    Value last


cdef bint ends_sooner(const Item& one, const Item& other) noexcept nogil:
    return one.upper < other.upper or (one.upper == other.upper and one.view < other.view)


cdef bint took_more(const Item& one, const Item& other) noexcept nogil:
    return one.taken > other.taken


cdef size_t first_reaching(vector[Run]& runs, Value value) noexcept nogil:
    """The first run that does not end below the value."""
    cdef size_t low = 0, high = runs.size(), middle
    while low < high:
        middle = (low + high) // 2
        if runs[middle].last < value:
            low = middle + 1
        else:
            high = middle
    return low


@cython.final
cdef class HallIntervals(Propagator):
    cdef vector[Item] items, members
    cdef vector[Run] runs, intervals

    def __init__(self, Agenda agenda, views, bint is_redundant):
        """The views must be on distinct variables."""
        cdef Item item
        agenda.enrol(self, REDUNDANT if is_redundant else COSTLY)
        item.lower = item.upper = item.taken = 0
        for item.view in views:
            self.items.push_back(item)
            agenda.subscribe(self, item.view)
            agenda.subscribe(self, item.view ^ 1)

    cdef bint propagate(self) noexcept nogil:
        self.trail.ticks += 30 * self.items.size()
        return self._raise_opposite_views() and self._raise_opposite_views()

    cdef bint _raise_opposite_views(self) noexcept nogil:
        for index in range(self.items.size()):
            item = &self.items[index]
            item.view ^= 1
            item.lower, item.upper = self.trail.lower(item.view), self.trail.upper(item.view)
        sort(self.items.begin(), self.items.end(), ends_sooner)
        self.runs.clear()
        self.intervals.clear()
        for index in range(self.items.size()):
            item = &self.items[index]
            found = first_reaching(self.intervals, item.lower)
            if found < self.intervals.size() and self.intervals[found].first <= item.lower:
                if not self._push_past(index, self.intervals[found]):
                    return False
            run = self._take_least_free(item)
            if run.last == item.upper:
                while not self.intervals.empty() and self.intervals.back().first >= run.first:
                    self.intervals.pop_back()
                self.intervals.push_back(run)
        return True

    cdef Run _take_least_free(self, Item* item) noexcept nogil:
        """Returns the run that the value is then in."""
        cdef Run run
        index = first_reaching(self.runs, item.lower - 1)
        if index < self.runs.size() and self.runs[index].first <= item.lower:
            self.runs[index].last += 1
        else:
            run.first = run.last = item.lower
            self.runs.insert(self.runs.begin() + index, run)
        item.taken = self.runs[index].last
        if index + 1 < self.runs.size() and self.runs[index + 1].first == item.taken + 1:
            self.runs[index].last = self.runs[index + 1].last
            self.runs.erase(self.runs.begin() + (index + 1))
        return self.runs[index]

    cdef bint _push_past(self, int pushed, Run interval) noexcept nogil:
        """The reason is the shortest end of the interval that is a Hall interval and holds the item."""
        cdef size_t count = 0
        cdef Value first = self.items[pushed].lower
        self.members.clear()
        for index in range(pushed):
            if interval.first <= self.items[index].taken <= interval.last:
                self.members.push_back(self.items[index])
        sort(self.members.begin(), self.members.end(), took_more)
        while count < self.members.size() and self.members[count].taken >= first:
            first = min(first, self.members[count].lower)
            count += 1
        for index in range(count):
            self.trail.store_range(self.members[index].view, first, interval.last)
        self.trail.store(at_least(self.items[pushed].view, first))
        self.trail.ticks += pushed
        above = at_least(self.items[pushed].view, interval.last + 1)
        return self.trail.infer(above, self.trail.stored_reason())
