"""A result that is at most the greatest of its items: half of a maximum, or of an element.

An item counts only while its selector may be true. Differences give the other half of each constraint,
and on the opposite views this is a minimum.
"""

cimport cython

from fzn_linenc.kernel.literals cimport (
    TRUE, Literal, Value, at_least, at_most, from_signed, negation, value_of, view_of
)
from fzn_linenc.kernel.propagators.base cimport CHEAP, Agenda, Propagator
from fzn_linenc.kernel.trail cimport Reason, because
from fzn_linenc.kernel.vector cimport vector

from fzn_linenc.thresholds import LIMITS


cdef enum:
    RESULT = -1  # as a reason's `index`, in place of the item that was raised


cdef struct Item:
    Literal selector
    int view


@cython.final
cdef class Maximum(Propagator):
    cdef vector[Item] items
    cdef int result
    cdef int support  # the item that was the greatest last time
    cdef bint has_selectors, is_brief

    def __init__(self, Agenda agenda, int result, views, selectors=None):
        """Some other constraint must keep one of the selectors true."""
        cdef Item item
        agenda.enrol(self, CHEAP)
        self.result, self.has_selectors = result, selectors is not None
        self.is_brief = len(views) <= LIMITS.longest_brief_reason
        for index, view in enumerate(views):
            item.view, item.selector = view, from_signed(selectors[index]) if self.has_selectors else TRUE
            self.items.push_back(item)
            agenda.subscribe(self, item.view ^ 1)
            agenda.subscribe(self, view_of(item.selector) ^ 1)
        if not self.has_selectors:
            agenda.subscribe(self, result)

    cdef bint propagate(self) noexcept nogil:
        cdef int greatest = -1, able = 0
        cdef Value highest = 0, least = self.trail.lower(self.result)
        item = &self.items[self.support]
        if self.has_selectors and not self.trail.is_false(item.selector):
            if self.trail.upper(item.view) >= self.trail.upper(self.result):
                return True
        self.trail.ticks += self.items.size()
        for index in range(self.items.size()):
            if not self.trail.is_false(self.items[index].selector):
                upper = self.trail.upper(self.items[index].view)
                able += upper >= least
                if greatest < 0 or upper > highest:
                    greatest, highest = index, upper
        if greatest < 0:
            return True
        self.support = greatest
        if not self.trail.infer(at_most(self.result, highest), because(self.number, RESULT, 0)):
            return False
        if able > 1 or self.has_selectors:
            return True
        return self.trail.infer(at_least(self.items[greatest].view, least), because(self.number, greatest, 0))

    cdef void explain(self, Reason reason, Literal needed, int position, vector[Literal]& out) noexcept nogil:
        self.explain_shift(reason, needed, position, out)

    cdef int explain_shift(
        self, Reason reason, Literal needed, int position, vector[Literal]& out
    ) noexcept nogil:
        cdef int shifting = 0
        first = out.size()
        self.trail.ticks += 2 * self.items.size()
        if reason.index == RESULT:
            for index in range(self.items.size()):
                item = &self.items[index]
                out.push_back(at_most(item.view, -value_of(needed)))
                if self._is_ruled_out(item, out.back(), position):
                    out[out.size() - 1] = negation(item.selector)
                else:
                    out[first + shifting], out[first + index] = out[first + index], out[first + shifting]
                    shifting += 1
            return shifting
        # The result is above all the other items, so it is this one.
        least = value_of(needed)
        for index in range(<int>self.items.size()):
            if index != reason.index:
                least = max(least, self.trail.upper_before(self.items[index].view, position) + 1)
        out.push_back(at_least(self.result, least))
        for index in range(<int>self.items.size()):
            if index != reason.index:
                out.push_back(at_most(self.items[index].view, least - 1))
        return 0

    cdef inline bint _is_ruled_out(self, Item* item, Literal is_low, int position) noexcept nogil:
        """Whether its selector explains better than its bound."""
        if self.trail.bound_before(view_of(is_low), position) < is_low:
            return True
        if not self.trail.is_false(item.selector):
            return False
        return self.trail.event_of(negation(item.selector)) < self.trail.event_of(is_low)

    cdef bint explains_briefly(self, Reason reason) noexcept nogil:
        return self.is_brief
