"""What a propagator is, and the agenda that wakes it when a view that it reads has risen."""

cimport cython

from fzn_linenc.kernel.checks cimport check
from fzn_linenc.kernel.literals cimport view_of

from fzn_linenc.thresholds import LIMITS


cdef class Propagator:
    """It must fail, at the latest, when its variables are fixed to values that break its constraint."""

    cdef bint propagate(self) noexcept nogil:
        """False on a conflict."""
        return True

    cdef void explain(self, Reason reason, Literal needed, int position, vector[Literal]& out) noexcept nogil:
        """Append literals that were true before `position`, and that imply `needed`.

        That is what was inferred there, or something weaker. Stored reasons need no such method.
        """
        check(False, "a propagator explains the reasons that name it")

    cdef int explain_shift(
        self, Reason reason, Literal needed, int position, vector[Literal]& out
    ) noexcept nogil:
        """Explain so that adding any constant to `needed` and to the first few premises keeps it valid.

        Returns how many those are, or 0 if there is no such explanation.
        """
        return 0

    cdef bint explains_briefly(self, Reason reason) noexcept nogil:
        """Whether the explanation is cheap enough to be tried when a clause is minimised."""
        return True


@cython.final
cdef class Agenda:
    def __cinit__(self, Trail trail):
        self.trail = trail
        self.owned = []
        self.queues.resize(PRIORITIES)
        self.patience, self.longest_rest = LIMITS.redundant_patience, LIMITS.redundant_rest

    cdef void enrol(self, Propagator propagator, Priority priority):
        cdef Standing standing
        propagator.trail, propagator.number = self.trail, len(self.owned)
        self.owned.append(propagator)
        self.propagators.push_back(<PyObject*>propagator)
        standing.priority, standing.is_queued, standing.fruitless, standing.rest = priority, False, 0, 0
        self.standings.push_back(standing)
        self._schedule(propagator.number)

    cdef void subscribe(self, Propagator propagator, int view):
        if not self.trail.is_fixed(view >> 1):
            if view >= <int>self.subscribers.size():
                self.subscribers.resize(view + 1)
            if self.subscribers[view].empty() or self.subscribers[view].back() != propagator.number:
                self.subscribers[view].push_back(propagator.number)

    cdef bint run_next(self) noexcept nogil:
        """Run propagators until one infers something, or none is awake. False on a conflict."""
        cdef int priority = 0
        while self.head < self.trail.size():
            view = view_of(self.trail.events[self.head].now)
            self.head += 1
            if view < <int>self.subscribers.size():
                subscribers = &self.subscribers[view]
                self.trail.ticks += subscribers.size()
                for index in range(subscribers.size()):
                    self._schedule(subscribers[0][index])
        while priority < PRIORITIES and self.head == self.trail.size():
            number = pop(&self.queues[priority])
            if number < 0:
                priority += 1
            elif not self._run(number):
                return False
        return True

    cdef void undo(self, int size) noexcept nogil:
        self.head = min(self.head, size)
        for priority in range(<int>PRIORITIES):
            while (number := pop(&self.queues[priority])) >= 0:
                self.standings[number].is_queued = False

    cdef void _schedule(self, int number) noexcept nogil:
        standing = &self.standings[number]
        if not standing.is_queued:
            standing.is_queued = True
            self.queues[<int>standing.priority].items.push_back(number)

    cdef bint _run(self, int number) noexcept nogil:
        """The longer a redundant propagator has inferred nothing, the more of its calls are skipped."""
        standing = &self.standings[number]
        standing.is_queued = False
        if standing.rest:
            standing.rest -= 1
            return True
        self.trail.ticks += 5
        is_consistent = (<Propagator>self.propagators[number]).propagate()
        if standing.priority == REDUNDANT:
            standing.fruitless += 1
            if not is_consistent or self.head < self.trail.size():
                standing.fruitless //= 4
            standing.rest = min(standing.fruitless // self.patience, self.longest_rest)
        return is_consistent
