"""Conflict analysis: the first unique implication point, and then recursive minimisation.

An event may pass many values at once. Only the strongest literal that the conflict needs of it is explained
or learnt, which is often weaker than the bound that it set.
"""

cimport cython

from fzn_linenc.kernel.literals cimport NO_LITERAL, negation, view_of
from fzn_linenc.kernel.trail cimport CLAUSE
from fzn_linenc.kernel.vector cimport sort

from fzn_linenc.thresholds import LIMITS


@cython.final
cdef class Analysis:
    def __cinit__(self, Reasons reasons, Activity activity):
        self.trail, self.reasons, self.activity = reasons.trail, reasons, activity
        self.deepest = LIMITS.minimisation_depth

    cdef bint analyse(self) noexcept nogil:
        """Make `clause` from the trail's conflict. False if the facts alone are in conflict."""
        cdef Mark blank
        blank.needed, blank.implied, blank.is_refused = NO_LITERAL, NO_LITERAL, False
        if self.marks.size() < self.trail.events.size():
            self.marks.resize(2 * self.trail.size(), blank)
        self.premises.clear()
        self.reasons.explain_conflict(self.premises)
        self.level = 0
        for index in range(self.premises.size()):
            if (event := self.trail.event_of(self.premises[index])) >= 0:
                self.level = max(self.level, self.trail.events[event].level)
        if self.level <= self.trail.fact_level:
            return False
        self.earlier.clear()
        self._resolve()
        self._write_clause()
        for index in range(self.marked.size()):
            self.marks[self.marked[index]] = blank
        self.marked.clear()
        return True

    cdef void _resolve(self) noexcept nogil:
        """Replace events of the conflict's level by their premises, the latest first, until one is left."""
        cdef int event = self.trail.size()
        reason = self.trail.failure
        self.unresolved = 0
        while True:
            if reason.source == CLAUSE:
                self.reasons.clauses.header(reason.index).activity += self.reasons.clauses.bump
            self._need_premises()
            event -= 1
            while not self.marks[event].needed:
                event -= 1
            self.unresolved -= 1
            if not self.unresolved:
                break
            reason = self.trail.events[event].reason
            self.reasons.explain(reason, self.marks[event].needed, event, self.premises)
        self.uip = event

    cdef void _need_premises(self) noexcept nogil:
        for index in range(self.premises.size()):
            premise = self.premises[index]
            event = self.trail.event_of(premise)
            if self.trail.is_fact(event):
                continue
            mark = &self.marks[event]
            if not mark.needed:
                self.marked.push_back(event)
                self.activity.bump(premise)
                self.trail.ticks += 8
                if self.trail.events[event].level == self.level:
                    self.unresolved += 1
                else:
                    self.earlier.push_back(event)
            mark.needed = max(mark.needed, premise)
        self.premises.clear()

    cdef void _write_clause(self) noexcept nogil:
        cdef int level = -1
        sort(self.earlier.begin(), self.earlier.end())
        self.earlier.push_back(self.uip)
        self.strongest.resize(self.trail.bounds.size(), -1)
        self.has_level.assign(self.level + 1, False)
        for index in range(self.earlier.size()):
            event = self.earlier[index]
            self.strongest[view_of(self.marks[event].needed)] = event
            self.has_level[self.trail.events[event].level] = True
        # In the order of the trail, so that what is known to be implied stays so.
        for index in range(self.earlier.size() - 1):
            event = self.earlier[index]
            needed = self.marks[event].needed
            if self.strongest[view_of(needed)] != event or self._follows(event, needed, event, 0):
                self.earlier[index] = ~event
        self.clause.clear()
        self.backjump, self.glue = self.trail.fact_level, 0
        for index in range(<int>self.earlier.size() - 1, -1, -1):
            event = self.earlier[index]
            self.strongest[view_of(self.marks[max(event, ~event)].needed)] = -1
            if event >= 0:
                self.clause.push_back(negation(self.marks[event].needed))
                self.glue += self.trail.events[event].level != level
                level = self.trail.events[event].level
                if self.clause.size() == 2:
                    self.backjump = level

    cdef bint _follows(self, int event, Literal literal, int limit, int depth) noexcept nogil:
        """Whether its premises are implied by the clause's events before `limit`, and its last."""
        reason, first = self.trail.events[event].reason, self.premises.size()
        if not self.reasons.is_brief(reason):
            return False
        self.reasons.explain(reason, literal, event, self.premises)
        while self.premises.size() > first and self._is_implied(self.premises.back(), limit, depth):
            self.premises.pop_back()
        unproved = self.premises.size() - first
        self.premises.resize(first)
        return not unproved

    cdef bint _is_implied(self, Literal literal, int limit, int depth) noexcept nogil:
        cover = self.strongest[view_of(literal)]
        if cover >= 0 and (cover < limit or cover == self.uip) and self.marks[cover].needed >= literal:
            return True
        event = self.trail.event_of(literal)
        if self.trail.is_fact(event) or self.marks[event].implied >= literal:
            return True
        level = self.trail.events[event].level
        if self.marks[event].is_refused or depth == self.deepest or not self.has_level[level]:
            return False
        self.marked.push_back(event)
        if self._follows(event, literal, limit, depth + 1):
            self.marks[event].implied = literal
            return True
        self.marks[event].is_refused = True
        return False
