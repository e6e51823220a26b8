"""Conditional linear inequalities, propagated by their slack: the paper's lazy clause generation.

Each sum keeps its slack up to date, and no term may rise by more than that. An explanation is worked out
only when it is asked for. Whatever the terms exceed the bound by is spent on dropping and weakening them.
"""

cimport cython

from fzn_linenc.kernel.literals cimport TRUE, at_least, at_most, negation, to_signed, value_of, view_of
from fzn_linenc.kernel.propagators.base cimport CHEAP, Agenda, pop
from fzn_linenc.kernel.trail cimport Reason, because
from fzn_linenc.kernel.vector cimport sort

from fzn_linenc.thresholds import LIMITS


cdef enum:
    CONDITION = -1  # as a reason's `data`, in place of the term that was pruned


cdef bint reaches_further(const Term& one, const Term& other) noexcept nogil:
    return one.reach > other.reach or (one.reach == other.reach and one.view < other.view)


@cython.final
cdef class Sums(Propagator):
    def __init__(self, Agenda agenda):
        agenda.enrol(self, CHEAP)
        self.longest_brief = LIMITS.longest_brief_reason

    def __len__(self):
        return self.sums.size()

    def busy(self, int64_t least):
        """The sums that have explained at least so many literals, with how many."""
        numbers = [number for number in range(self.sums.size()) if self.sums[number].explained >= least]
        return [(number, self.sums[number].explained) for number in numbers]

    def read(self, int number):
        """The coefficient of each variable, the bound and the condition."""
        sum = &self.sums[number]
        terms = {}
        for index in range(sum.first, sum.first + sum.size):
            term = &self.terms[index]
            terms[term.view >> 1] = -term.coefficient if term.view & 1 else term.coefficient
        return terms, sum.bound, to_signed(sum.condition)

    def stop_pruning(self, int number):
        """Clauses have taken over. The sum is still checked, so their own variables may stay unassigned."""
        self.sums[number].reach = 0

    cdef int add(self, vector[Term]& terms, Value bound, Literal condition) noexcept nogil:
        """At the root, with one term at most for each variable. Returns the sum's number."""
        cdef Sum sum
        cdef Occurrence occurrence
        self._count_events()
        self.occurrences.resize(2 * self.trail.variables())
        self.switched.resize(2 * self.trail.variables())
        sort(terms.begin(), terms.end(), reaches_further)
        sum.slack, sum.bound, sum.reach, sum.condition = bound, bound, terms[0].reach, condition
        sum.first, sum.size, sum.is_queued, sum.explained = self.terms.size(), terms.size(), False, 0
        occurrence.sum = self.sums.size()
        for index in range(terms.size()):
            occurrence.coefficient = terms[index].coefficient
            self.occurrences[terms[index].view].push_back(occurrence)
            self.terms.push_back(terms[index])
            sum.slack -= terms[index].coefficient * self.trail.lower(terms[index].view)
        if condition != TRUE:
            self.switched[view_of(condition)].push_back(occurrence.sum)
        self.sums.push_back(sum)
        self._wake(occurrence.sum)
        return occurrence.sum

    cdef bint propagate(self) noexcept nogil:
        """Until one sum has inferred something."""
        self._count_events()
        while self.head == self.trail.size() and (number := pop(&self.queue)) >= 0:
            if not self._prune(number):
                return False
        return True

    cdef void undo(self, int size) noexcept nogil:
        while (number := pop(&self.queue)) >= 0:
            self.sums[number].is_queued = False
        while self.head > size:
            self.head -= 1
            event = &self.trail.events[self.head]
            if view_of(event.now) < <int>self.occurrences.size():
                occurrences, rise = &self.occurrences[view_of(event.now)], <Value>(event.now - event.before)
                for index in range(occurrences.size()):
                    self.sums[occurrences[0][index].sum].slack += occurrences[0][index].coefficient * rise

    cdef void _count_events(self) noexcept nogil:
        while self.head < self.trail.size():
            event = &self.trail.events[self.head]
            view, rise = view_of(event.now), <Value>(event.now - event.before)
            self.head += 1
            if view >= <int>self.occurrences.size():
                continue
            occurrences, switched = &self.occurrences[view], &self.switched[view]
            self.trail.ticks += 2 + 2 * occurrences.size() + switched.size()
            for index in range(occurrences.size()):
                self.sums[occurrences[0][index].sum].slack -= occurrences[0][index].coefficient * rise
                self._wake(occurrences[0][index].sum)
            for index in range(switched.size()):
                if event.before < self.sums[switched[0][index]].condition <= event.now:
                    self._wake(switched[0][index])

    cdef inline void _wake(self, int number) noexcept nogil:
        sum = &self.sums[number]
        if sum.slack < sum.reach and not sum.is_queued:
            if self.trail.is_true(sum.condition) or sum.slack < 0 and not self.trail.is_false(sum.condition):
                sum.is_queued = True
                self.queue.items.push_back(number)

    cdef bint _prune(self, int number) noexcept nogil:
        cdef int index = 0
        sum = &self.sums[number]
        sum.is_queued = False
        if sum.slack < 0:
            return self.trail.infer(negation(sum.condition), because(self.number, number, CONDITION))
        terms, slack = &self.terms[sum.first], sum.slack
        while index < sum.size and terms[index].reach > slack:
            view, coefficient = terms[index].view, terms[index].coefficient
            lower = self.trail.lower(view)
            if coefficient * (self.trail.upper(view) - lower) > slack:
                most = lower + slack // coefficient
                self.trail.infer(at_most(view, most), because(self.number, number, index))
            index += 1
        self.trail.ticks += 4 + index
        return True

    cdef void explain(self, Reason reason, Literal needed, int position, vector[Literal]& out) noexcept nogil:
        cdef Premise premise
        sum = &self.sums[reason.index]
        terms, excess, given = &self.terms[sum.first], -sum.bound - 1, out.size()
        self.premises.clear()
        for index in range(sum.size - 1, -1, -1):
            premise.coefficient = terms[index].coefficient
            if index == reason.data:
                excess += premise.coefficient * value_of(negation(needed))
                continue
            view = terms[index].view
            premise.literal, premise.event = self.trail.bounds[view], self.trail.latest[view]
            if premise.event >= position:
                premise.event = self.trail.first_since(view, position)
                self._step_back(&premise)
            excess += premise.coefficient * value_of(premise.literal)
            if not self.trail.is_fact(premise.event):
                self.premises.push_back(premise)
        # Undoing whole events may drop a term or lower its level, so it comes before mere weakening.
        for index in range(self.premises.size()):
            weakened = &self.premises[index]
            while excess and not self.trail.is_fact(weakened.event):
                rise = <Value>(weakened.literal - self.trail.events[weakened.event].before)
                price = weakened.coefficient * rise
                if price > excess:
                    break
                excess -= price
                self._step_back(weakened)
        for index in range(self.premises.size()):
            premise = self.premises[index]
            if not self.trail.is_fact(premise.event):
                if excess >= premise.coefficient:
                    premise.literal -= excess // premise.coefficient
                    excess %= premise.coefficient
                out.push_back(premise.literal)
        if reason.data != CONDITION:
            out.push_back(sum.condition)
        sum.explained += out.size() - given
        self.trail.ticks += 2 * sum.size

    cdef inline void _step_back(self, Premise* premise) noexcept nogil:
        event = &self.trail.events[premise.event]
        premise.literal, premise.event = event.before, event.previous
        self.trail.ticks += 1

    cdef int explain_shift(
        self, Reason reason, Literal needed, int position, vector[Literal]& out
    ) noexcept nogil:
        """The premise that shifts is the latest, if its coefficient is that of the pruned term."""
        cdef int latest = -1
        cdef Value coefficient = 0
        if reason.data == CONDITION:
            return 0
        sum = &self.sums[reason.index]
        terms, first = &self.terms[sum.first], out.size()
        excess = terms[reason.data].coefficient * value_of(negation(needed)) - sum.bound - 1
        for index in range(sum.size):
            if index != reason.data:
                out.push_back(self.trail.bound_before(terms[index].view, position))
                excess += terms[index].coefficient * value_of(out.back())
                if (event := self.trail.event_of(out.back())) > latest:
                    latest, coefficient = event, terms[index].coefficient
                    out[first], out[out.size() - 1] = out[out.size() - 1], out[first]
        self.trail.ticks += 2 * sum.size
        if coefficient != terms[reason.data].coefficient:
            return 0
        out[first] = at_least(view_of(out[first]), value_of(out[first]) - excess // coefficient)
        out.push_back(sum.condition)
        return 1

    cdef bint explains_briefly(self, Reason reason) noexcept nogil:
        return self.sums[reason.index].size <= self.longest_brief
