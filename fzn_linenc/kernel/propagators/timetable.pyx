"""Time-tabling for a cumulative resource.

A task surely runs from its latest start to its earliest end. These compulsory parts add up to a profile,
and no task may overlap a segment of it that leaves too little room. An explanation names a moment, or as
short a stretch as will do, and enough of the tasks that cover it.
"""

cimport cython

from fzn_linenc.kernel.literals cimport Literal, Value, at_least, at_most, value_of
from fzn_linenc.kernel.propagators.base cimport COSTLY, REDUNDANT, Agenda, Propagator
from fzn_linenc.kernel.propagators.resource cimport Task, read_tasks
from fzn_linenc.kernel.trail cimport Reason, because
from fzn_linenc.kernel.vector cimport sort, vector


cdef enum Rule:  # a reason's `index` is `task * RULES + rule`, and its `data` is a moment
    LATER
    EARLIER
    SHORTER
    LIGHTER
    CAPACITY
    RULES


cdef struct Segment:
    Value begin
    Value end
    Value height


cdef struct Change:
    Value time
    Value height


cdef bint is_sooner(const Change& one, const Change& other) noexcept nogil:
    return one.time < other.time


@cython.final
cdef class Timetable(Propagator):
    cdef vector[Task] tasks
    cdef int capacity
    cdef vector[Segment] parts  # by task
    cdef vector[Change] changes
    cdef vector[Segment] profile
    cdef Value peak

    def __init__(self, Agenda agenda, tasks, int capacity, bint is_redundant=False):
        """No duration, demand or capacity may be negative."""
        agenda.enrol(self, REDUNDANT if is_redundant else COSTLY)
        read_tasks(agenda, self, self.tasks, tasks, capacity)
        self.capacity = capacity
        self.parts.resize(self.tasks.size())

    cdef bint propagate(self) noexcept nogil:
        self._build_profile()
        for index in range(self.profile.size()):
            segment = &self.profile[index]
            middle = segment.begin + (segment.end - segment.begin) // 2
            height = min(segment.height, self.trail.upper(self.capacity) + 1)
            if not self._infer(at_least(self.capacity, height), 0, CAPACITY, middle):
                return False
        for task in range(self.tasks.size()):
            if self.peak + self.trail.upper(self.tasks[task].demand) > self.trail.upper(self.capacity):
                if not (self._move(task) and self._shrink(task)):
                    return False
        return True

    cdef void _build_profile(self) noexcept nogil:
        cdef Change change
        cdef Segment segment
        self.changes.clear()
        self.profile.clear()
        for index in range(self.tasks.size()):
            task, part = &self.tasks[index], &self.parts[index]
            part.begin, part.height = self.trail.upper(task.start), self.trail.lower(task.demand)
            part.end = self.trail.lower(task.start) + self.trail.lower(task.duration)
            if part.begin < part.end and part.height:
                change.time, change.height = part.begin, part.height
                self.changes.push_back(change)
                change.time, change.height = part.end, -part.height
                self.changes.push_back(change)
        sort(self.changes.begin(), self.changes.end(), is_sooner)
        self.peak = segment.height = 0
        for index in range(1, self.changes.size()):
            segment.begin, segment.end = self.changes[index - 1].time, self.changes[index].time
            segment.height += self.changes[index - 1].height
            if segment.begin < segment.end and segment.height:
                self.profile.push_back(segment)
                self.peak = max(self.peak, segment.height)
        self.trail.ticks += 4 * self.tasks.size() + 5 * self.changes.size()

    cdef int _first_ending_after(self, Value time) noexcept nogil:
        cdef int low = 0, high = self.profile.size(), middle
        self.trail.ticks += 4
        while low < high:
            middle = (low + high) // 2
            if self.profile[middle].end <= time:
                low = middle + 1
            else:
                high = middle
        return low

    cdef inline Value _room(self, int task, Segment* segment) noexcept nogil:
        """What the other tasks leave of the capacity."""
        part = &self.parts[task]
        own = part.height if part.begin <= segment.begin < part.end else 0
        return self.trail.upper(self.capacity) - segment.height + own

    cdef bint _move(self, int task) noexcept nogil:
        start, demand = self.tasks[task].start, self.parts[task].height
        duration = self.trail.lower(self.tasks[task].duration)
        if not duration or not demand or self.trail.is_fixed(start >> 1):
            return True
        for index in range(self._first_ending_after(self.trail.lower(start)), <int>self.profile.size()):
            segment, end = &self.profile[index], self.trail.lower(start) + duration
            if segment.begin >= end:
                break
            if self._room(task, segment) < demand:
                if not self._infer(at_least(start, segment.end), task, LATER, min(segment.end, end) - 1):
                    return False
        last = self._first_ending_after(self.trail.upper(start) + duration - 1)
        last = min(last, <int>self.profile.size() - 1)
        for index in range(last, -1, -1):
            segment, begin = &self.profile[index], self.trail.upper(start)
            if segment.end <= begin:
                break
            if segment.begin < begin + duration and self._room(task, segment) < demand:
                moment = max(segment.begin, begin)
                if not self._infer(at_most(start, segment.begin - duration), task, EARLIER, moment):
                    return False
        return True

    cdef bint _shrink(self, int index) noexcept nogil:
        """From its latest start on, a task must fit under the profile or end."""
        task = &self.tasks[index]
        if self.trail.is_fixed(task.duration >> 1) and self.trail.is_fixed(task.demand >> 1):
            return True
        earliest, latest = self.trail.lower(task.start), self.trail.upper(task.start)
        for number in range(self._first_ending_after(latest), <int>self.profile.size()):
            segment = &self.profile[number]
            moment, room = max(segment.begin, latest), self._room(index, segment)
            if moment >= earliest + self.trail.upper(task.duration):
                break
            self.trail.ticks += 2
            if moment < earliest + self.trail.lower(task.duration):
                if not self._infer(at_most(task.demand, room), index, LIGHTER, moment):
                    return False
            elif room < self.trail.lower(task.demand):
                return self._infer(at_most(task.duration, moment - earliest), index, SHORTER, moment)
        return True

    cdef inline bint _infer(self, Literal literal, int task, Rule rule, Value moment) noexcept nogil:
        return self.trail.infer(literal, because(self.number, task * RULES + rule, moment))

    cdef void explain(self, Reason reason, Literal needed, int position, vector[Literal]& out) noexcept nogil:
        cdef Value first = reason.data, last = reason.data, demand
        index, rule = reason.index // RULES, reason.index % RULES
        if rule == CAPACITY:
            self._explain_load(first, last, value_of(needed), -1, position, out)
            return
        task = &self.tasks[index]
        duration = self.trail.lower_before(task.duration, position)
        demand = self.trail.lower_before(task.demand, position)
        if rule == LIGHTER:
            demand = 1 - value_of(needed)
        else:
            out.push_back(at_least(task.demand, demand))
        if rule == SHORTER:
            duration = 1 - value_of(needed)
        else:
            out.push_back(at_least(task.duration, duration))
        if rule == LATER:
            last = max(last, value_of(needed) - 1)
        else:
            out.push_back(at_most(task.start, last))
        if rule == EARLIER:
            first = min(first, duration - value_of(needed))
        else:
            out.push_back(at_least(task.start, first + 1 - duration))
        capacity = self.trail.upper_before(self.capacity, position)
        out.push_back(at_most(self.capacity, capacity))
        self._explain_load(first, last, capacity + 1 - demand, index, position, out)

    cdef void _explain_load(
        self, Value first, Value last, Value load, int skipped, int position, vector[Literal]& out
    ) noexcept nogil:
        """Tasks that ran at every moment from `first` to `last`, and together used at least `load`."""
        self.trail.ticks += 2 * self.tasks.size()
        for index in range(<int>self.tasks.size()):
            task = &self.tasks[index]
            if load <= 0:
                return
            if index == skipped or self.trail.upper_before(task.start, position) > first:
                continue
            duration = self.trail.lower_before(task.duration, position)
            demand = min(self.trail.lower_before(task.demand, position), load)
            if demand and self.trail.lower_before(task.start, position) + duration > last:
                load -= demand
                out.push_back(at_most(task.start, first))
                out.push_back(at_least(task.start, last + 1 - duration))
                out.push_back(at_least(task.duration, duration))
                out.push_back(at_least(task.demand, demand))

    cdef bint explains_briefly(self, Reason reason) noexcept nogil:
        return False
