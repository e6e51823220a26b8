"""Clauses over bounds, with two watched literals, and at-most-one constraints beside them.

A clause has at most one literal on each view. A view's watches are bucketed by value, so a change of bound
visits only those that it passes. Binary clauses live in their watches alone, and the others in one arena.
"""

cimport cython
from libc.stdint cimport int64_t

from fzn_linenc.kernel.literals cimport at_least, false_literal, negation, view_of
from fzn_linenc.kernel.trail cimport CLAUSE, DECISION, LITERAL, Event, because
from fzn_linenc.kernel.vector cimport sort

from fzn_linenc.thresholds import LIMITS


cdef extern from "<bit>" namespace "std" nogil:
    int countr_zero(uint64_t)


cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void*)


cdef enum:
    BINARY = -1
    LAST_BUCKET = 63
    LASTING_GLUE = 2  # a learnt clause on so few levels is never deleted


cdef struct Candidate:
    float worth
    int address


cdef bint is_worth_less(const Candidate& one, const Candidate& other) noexcept nogil:
    return one.worth < other.worth or (one.worth == other.worth and one.address < other.address)


@cython.final
cdef class Clauses:
    def __cinit__(self, Trail trail):
        self.trail = trail
        self.most_learnt, self.learnt_growth = LIMITS.first_learnt_limit, LIMITS.learnt_limit_growth
        self.bump = 1

    cdef bint add(self, vector[Literal]& literals) noexcept nogil:
        """At the root. False if the clause is false there."""
        cdef int size = 0
        sort(literals.begin(), literals.end())
        for index in range(literals.size()):
            literal = literals[index]
            if self.trail.is_true(literal):
                return True
            if self.trail.is_false(literal) or (size and view_of(literals[size - 1]) == view_of(literal)):
                continue
            if size and view_of(literals[size - 1]) == view_of(literal) ^ 1:
                if negation(literals[size - 1]) >= literal:
                    return True
            literals[size] = literal
            size += 1
        literals.resize(size)
        self.count += 1
        if size < 2:
            return size and self.trail.infer(literals[0], because(DECISION, 0, 0))
        if size == 2:
            self.attach_binary(literals[0], literals[1])
        else:
            self.attach(literals, GIVEN, 0)
        return True

    cdef bint add_at_most_one(self, vector[Literal]& literals) noexcept nogil:
        """At the root, on distinct literals. False if two are true there."""
        cdef vector[Literal] undecided
        cdef int true = 0
        for index in range(literals.size()):
            if self.trail.is_true(literals[index]):
                true += 1
            elif not self.trail.is_false(literals[index]):
                undecided.push_back(literals[index])
        self.count += 1
        if true:
            for index in range(undecided.size()):
                if not self.trail.infer(negation(undecided[index]), because(DECISION, 0, 0)):
                    return False
        elif undecided.size() > 1:
            address = self._allocate(undecided, AT_MOST_ONE, 0)
            for index in range(undecided.size()):
                self._watch(undecided[index], false_literal(), address)
        return true < 2

    cdef void attach_binary(self, Literal first, Literal second) noexcept nogil:
        self._watch(negation(first), second, BINARY)
        self._watch(negation(second), first, BINARY)

    cdef int attach(self, vector[Literal]& literals, Role role, int glue) noexcept nogil:
        """Watch the first two literals, and return the clause's address."""
        address = self._allocate(literals, role, glue)
        self._watch(negation(literals[0]), literals[1], address)
        self._watch(negation(literals[1]), literals[0], address)
        self.learnt += role == LEARNT
        return address

    cdef void detach(self, int address) noexcept nogil:
        for side in range(2):
            trigger = negation(self.literals(address)[side])
            watches = &self.watches[view_of(trigger)]
            bucket = &watches.buckets[(trigger - watches.first) >> watches.shift]
            index = bucket.size() - 1
            while bucket[0][index].address != address:
                index -= 1
            bucket[0][index] = bucket.back()
            bucket.pop_back()
        self.learnt -= self.header(address).role == LEARNT
        self.garbage += self.header(address).size
        self.header(address).role = DELETED

    cdef void open_scope(self) noexcept nogil:
        self.marks.push_back(self.arena.size())

    cdef void close_scope(self) noexcept nogil:
        """Delete every clause since the scope was opened."""
        cdef int address = self.marks.back(), garbage = self.garbage
        while address < <int>self.arena.size():
            if self.header(address).role != DELETED:
                self.detach(address)
            address = self.after(address)
        self.garbage = garbage
        self.arena.resize(self.marks.back())
        self.marks.pop_back()

    cdef bint propagate(self) noexcept nogil:
        cdef uint64_t passed
        while self.head < self.trail.size():
            before, now = self.trail.events[self.head].before, self.trail.events[self.head].now
            self.head += 1
            self.trail.ticks += 4
            self._fetch_ahead()
            watches = &self.watches[view_of(now)]
            if not watches.occupied or now < watches.first:
                continue
            lowest = (max(before + 1, watches.first) - watches.first) >> watches.shift
            highest = (now - watches.first) >> watches.shift
            passed = watches.occupied & (~0ULL << lowest) & (~0ULL >> (LAST_BUCKET - highest))
            while passed:
                bucket = countr_zero(passed)
                passed &= passed - 1
                first = watches.first + (<Literal>bucket << watches.shift)
                if not self._visit(watches.buckets[bucket], first, before, now):
                    return False
        return True

    cdef inline void _fetch_ahead(self) noexcept nogil:
        """A watch is three pointers away, so each of the next events has one of them loaded early."""
        cdef int waiting = self.trail.size() - self.head
        cdef Event* following = self.trail.events.data() + self.head
        if waiting > 2:
            prefetch(&self.watches[view_of(following[2].now)])
        if waiting > 1:
            prefetch(self.watches[view_of(following[1].now)].buckets.data())
        if waiting and self.watches[view_of(following.now)].occupied:
            prefetch(self.watches[view_of(following.now)].buckets[0].data())

    cdef void reduce(self) noexcept nogil:
        """Mark the less useful half of the learnt clauses for `collect_garbage`."""
        cdef vector[Candidate] candidates
        cdef Candidate candidate
        cdef int address = 0
        for position in range(self.trail.size()):
            if self.trail.events[position].reason.source == CLAUSE:
                self.header(self.trail.events[position].reason.index).is_locked = True
        while address < <int>self.arena.size():
            header = self.header(address)
            if header.role == LEARNT:
                header.activity /= self.bump
                if header.glue > LASTING_GLUE and not header.is_locked:
                    candidate.worth, candidate.address = header.activity / header.glue, address
                    candidates.push_back(candidate)
            header.is_locked = False
            address = self.after(address)
        sort(candidates.begin(), candidates.end(), is_worth_less)
        for index in range(candidates.size() // 2):
            self.header(candidates[index].address).role = DELETED
        self.learnt -= candidates.size() // 2
        self.most_learnt = max(self.most_learnt + self.learnt_growth, self.learnt + self.learnt // 4)
        self.bump = 1

    cdef void collect_garbage(self, vector[int]& addresses) noexcept nogil:
        """Close the gaps in the arena, and bring `addresses` up to date."""
        cdef int address = 0, end = 0, kept
        cdef size_t mark = 0
        while True:
            while mark < self.marks.size() and self.marks[mark] == address:
                self.marks[mark] = end
                mark += 1
            if address == <int>self.arena.size():
                break
            self.header(address).resume = end
            if self.header(address).role != DELETED:
                end += self.after(address) - address
            address = self.after(address)
        for view in range(self.watches.size()):
            for number in range(self.watches[view].buckets.size()):
                bucket, kept = &self.watches[view].buckets[number], 0
                for index in range(bucket.size()):
                    watch = bucket[0][index]
                    if watch.address != BINARY:
                        if self.header(watch.address).role == DELETED:
                            continue
                        watch.address = self.header(watch.address).resume
                    bucket[0][kept] = watch
                    kept += 1
                self.trail.ticks += 1 + bucket.size()
                bucket.resize(kept)
        for position in range(self.trail.size()):
            reason = &self.trail.events[position].reason
            if reason.source == CLAUSE:
                reason.index = self.header(reason.index).resume
        for index in range(addresses.size()):
            addresses[index] = self.header(addresses[index]).resume
        address = 0
        while address < <int>self.arena.size():
            following, target = self.after(address), self.header(address).resume
            if self.header(address).role != DELETED:
                self.header(address).resume = 2
                for word in range(following - address):
                    self.arena[target + word] = self.arena[address + word]
            address = following
        self.arena.resize(end)
        self.garbage = 0

    cdef int _allocate(self, vector[Literal]& literals, Role role, int glue) noexcept nogil:
        cdef int address = self.arena.size()
        self.arena.resize(address + HEADER_WORDS)
        for index in range(literals.size()):
            self.arena.push_back(literals[index])
        header = self.header(address)
        header.size, header.resume, header.activity = literals.size(), 2, self.bump
        header.glue, header.role, header.is_locked = min(glue, 255), role, False
        return address

    cdef void _watch(self, Literal trigger, Literal blocker, int address) noexcept nogil:
        cdef Watch watch
        cdef int64_t last
        view = view_of(trigger)
        watches = &self.watches[view]
        if not watches.occupied:
            watches.first = at_least(view, self.trail.lower_before(view, 0) + 1)
            last = at_least(view, self.trail.upper_before(view, 0)) - watches.first
            while last >> watches.shift > LAST_BUCKET:
                watches.shift += 1
            watches.buckets.resize((last >> watches.shift) + 1)
        bucket = (trigger - watches.first) >> watches.shift
        watch.blocker, watch.address = blocker, address
        watch.offset = trigger - watches.first - (bucket << watches.shift)
        watches.buckets[bucket].push_back(watch)
        watches.occupied |= 1ULL << bucket

    cdef bint _visit(self, vector[Watch]& bucket, Literal first, Literal before, Literal now) noexcept nogil:
        """Wake the watches on the literals above `before`, up to `now`."""
        cdef Watch* unread = bucket.data()
        cdef Watch* end = unread + bucket.size()
        cdef Watch* kept = unread
        cdef const Literal* bounds = self.trail.bounds.data()
        cdef bint is_consistent = True
        cdef int other, ticks = 2 + bucket.size()
        while unread != end:
            watch = kept[0] = unread[0]
            unread, kept = unread + 1, kept + 1
            trigger = first + watch.offset
            if holds(bounds, watch.blocker) or not before < trigger <= now or not is_consistent:
                continue
            if watch.address == BINARY:
                is_consistent = self.trail.infer(watch.blocker, because(LITERAL, 0, trigger))
                continue
            header, literals = self.header(watch.address), self.literals(watch.address)
            if header.role == AT_MOST_ONE:
                is_consistent = self._exclude_others(watch.address, trigger)
                continue
            ticks += 4
            literals[0], literals[1] = literals[0] ^ literals[1] ^ negation(trigger), negation(trigger)
            kept[-1].blocker = literals[0]
            if holds(bounds, literals[0]):
                continue
            other = first_not_false(bounds, literals, header.resume, header.size)
            if not other:
                other = first_not_false(bounds, literals, 2, header.resume)
            if other:
                ticks += 3
                header.resume = other
                literals[1], literals[other] = literals[other], literals[1]
                self._watch(negation(literals[1]), literals[0], watch.address)
                kept -= 1
            else:
                ticks += header.size // 2
                is_consistent = self.trail.infer(literals[0], because(CLAUSE, watch.address, 0))
        bucket.resize(kept - bucket.data())
        self.trail.ticks += ticks
        return is_consistent

    cdef bint _exclude_others(self, int address, Literal chosen) noexcept nogil:
        literals, reason = self.literals(address), because(LITERAL, 0, chosen)
        self.trail.ticks += self.header(address).size
        for index in range(self.header(address).size):
            if literals[index] != chosen and not self.trail.infer(negation(literals[index]), reason):
                return False
        return True


cdef inline bint holds(const Literal* bounds, Literal literal) noexcept nogil:
    return bounds[view_of(literal)] >= literal


cdef inline int first_not_false(const Literal* bounds, Literal* literals, int start, int stop) noexcept nogil:
    """Or 0."""
    for index in range(start, stop):
        if not holds(bounds, negation(literals[index])):
            return index
    return 0
