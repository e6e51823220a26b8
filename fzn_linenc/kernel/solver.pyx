"""Clause learning over bounds: propagate, decide, learn and backjump.

The lowest levels are *facts*, which analysis leaves out of its clauses. There are three kinds:

- The root.
- A guard, such as a bound on the cost. Clauses that are learnt under it name it, and so they last.
- Scopes, in which a neighbourhood holds its variables. What is learnt in one is deleted when it closes.
"""

cimport cython

from fzn_linenc.kernel.checks cimport CHECKED, check
from fzn_linenc.kernel.clauses cimport LEARNT
from fzn_linenc.kernel.literals cimport NO_LITERAL, allows, from_signed, negation, variable_of, view_of
from fzn_linenc.kernel.trail cimport CLAUSE, DECISION, LITERAL, because

from fzn_linenc.thresholds import LIMITS

cdef float CLAUSE_BUMP_GROWTH = 1.0005
cdef float HIGHEST_CLAUSE_BUMP = 1e20


@cython.final
cdef class Solver:
    def __cinit__(self):
        self.trail = Trail()
        self.clauses, self.agenda = Clauses(self.trail), Agenda(self.trail)
        self.activity = Activity(self.trail)
        self.differences, self.sums = Differences(self.agenda), Sums(self.agenda)
        self.reasons = Reasons(self.clauses, self.agenda)
        self.analysis, self.cycles = Analysis(self.reasons, self.activity), Cycles(self.reasons)
        self.clauses.watches.resize(2)
        self.activity.atoms_of.resize(1)
        self.creeping_from, self.longest_propagation = LIMITS.creeping_from, LIMITS.longest_propagation

    @property
    def is_at_facts(self):
        return self.trail.level == self.trail.fact_level

    def bounds(self, int variable):
        return self.trail.lower(2 * variable), self.trail.upper(2 * variable)

    def is_true(self, int64_t literal):
        return self.trail.is_true(from_signed(literal))

    def plant(self, values):
        """Give the checked build a solution, with a value for every variable, that no clause may cut off."""
        self.planted.clear()
        for value in values:
            self.planted.push_back(value)

    def assume(self, int64_t guard):
        """Start again from the root under this guard, unless the search is under it already."""
        if from_signed(guard) == self.assumed and self.edge_counts.empty():
            return
        self.reset()
        self.assumed = from_signed(guard)
        if self.settle() and not self.trail.is_true(self.assumed):
            self._open_facts()
            self.guard = self.assumed
            self.hold(self.guard)

    def require(self, int64_t literal):
        """Make it a fact, until the present scope closes."""
        self.restart()
        self.hold(from_signed(literal))

    def is_consistent(self):
        """Whether the facts propagate without a conflict."""
        return self.settle()

    cpdef restart(self):
        self.backtrack(self.trail.fact_level)

    cpdef reset(self):
        """Go back to the root."""
        while not self.edge_counts.empty():
            self.close_scope()
        self.trail.fact_level, self.guard, self.assumed = 0, NO_LITERAL, NO_LITERAL
        self.restart()

    cpdef open_scope(self):
        self.settle()
        self._open_facts()
        self.clauses.open_scope()
        self.edge_counts.push_back(self.differences.edges.size())

    cpdef close_scope(self):
        self.trail.fact_level -= 1
        self.restart()
        self.clauses.close_scope()
        self.differences.truncate(self.edge_counts.back())
        self.edge_counts.pop_back()

    cdef void _open_facts(self) noexcept nogil:
        self.trail.open_level()
        self.trail.fact_level = self.trail.level

    cdef int add_variable(self, Value lo, Value hi) noexcept nogil:
        variable = self.trail.add_variable(lo, hi)
        self.clauses.watches.resize(2 * variable + 2)
        self.activity.atoms_of.resize(variable + 1)
        return variable

    cdef void add_clause(self, vector[Literal]& literals) noexcept nogil:
        check(not self.trail.level, "constraints are added at the root")
        if not self.clauses.add(literals):
            self.fail()

    cdef void hold(self, Literal literal) noexcept nogil:
        if not self.trail.infer(literal, because(DECISION, 0, 0)):
            self.fail()

    cdef void fail(self) noexcept nogil:
        if not self.is_failed:
            self.is_failed, self.failed_level = True, self.trail.fact_level

    cdef bint settle(self) noexcept nogil:
        """Restart, and propagate the facts. False if they fail."""
        self.backtrack(self.trail.fact_level)
        if not self.is_failed and not self.propagate():
            self.fail()
        return not self.is_failed

    cdef bint propagate(self) noexcept nogil:
        """The cheapest first, to a fixpoint. False on a conflict."""
        cdef int first = self.trail.size(), suspicious = self.creeping_from, size
        while True:
            if not self.clauses.propagate():
                return False
            size = self.trail.size()
            if not self.differences.propagate():
                return False
            if size == self.trail.size() and not self.sums.propagate():
                return False
            if size == self.trail.size() and not self.agenda.run_next():
                return False
            if size == self.trail.size():
                return True
            if self.trail.size() - first > suspicious:
                suspicious += suspicious // 2 + 1
                if not self.cycles.cut_short(first):
                    return False
                if self.trail.size() - first > self.longest_propagation * (1 + self.trail.variables() / 1e5):
                    self.has_given_up = True
                    return True

    cdef void decide(self, Literal literal) noexcept nogil:
        check(not self.trail.is_true(literal) and not self.trail.is_false(literal), "a decision is open")
        self.decisions += 1
        self.trail.ticks += 12
        self.trail.open_level()
        self.hold(literal)

    cdef bint learn(self) noexcept nogil:
        """Learn from the conflict, and backjump. False if the facts have failed."""
        self.conflicts += 1
        self.trail.ticks += 100
        if self.trail.level == self.trail.fact_level or not self.analysis.analyse():
            self.backtrack(self.trail.fact_level)
            self.fail()
            return False
        clause, is_lasting = &self.analysis.clause, self.edge_counts.empty()
        if CHECKED:
            self._check_planted(clause[0])
        self.total_glue += self.analysis.glue
        self.total_levels += self.trail.level
        self.backtrack(self.analysis.backjump)
        if is_lasting and self.guard and not names_view(clause[0], view_of(self.guard) ^ 1):
            clause.push_back(negation(self.guard))
        reason = because(DECISION, 0, 0)
        if clause.size() == 2 and is_lasting:
            self.clauses.attach_binary(clause[0][0], clause[0][1])
            reason = because(LITERAL, 0, negation(clause[0][1]))
        elif clause.size() > 1:
            reason = because(CLAUSE, self.clauses.attach(clause[0], LEARNT, self.analysis.glue), 0)
        self.trail.infer(clause[0][0], reason)
        self.activity.decay()
        self.clauses.bump *= CLAUSE_BUMP_GROWTH
        self.tidy()
        return True

    cdef void tidy(self) noexcept nogil:
        cdef bint is_full = self.clauses.learnt > self.clauses.most_learnt
        is_full |= self.clauses.bump > HIGHEST_CLAUSE_BUMP
        if is_full:
            self.clauses.reduce()
        if is_full or 2 * <size_t>self.clauses.garbage > self.clauses.arena.size() + self.trail.bounds.size():
            self.clauses.collect_garbage(self.pinned)

    cdef void backtrack(self, int level) noexcept nogil:
        if level < self.trail.level:
            size = self.trail.levels[level].first_event
            self.sums.undo(size)
            self.agenda.undo(size)
            self.clauses.head = min(self.clauses.head, size)
            self.differences.head = min(self.differences.head, size)
            self.trail.backtrack(level)
        self.activity.undo(level)
        self.is_failed = self.is_failed and self.failed_level <= level

    cdef void _check_planted(self, vector[Literal]& clause) noexcept nogil:
        cdef int position = 0
        cdef bint holds_orders = self.edge_counts.size() and self.edge_counts[0] < self.differences.started
        if self.planted.empty() or holds_orders:
            return
        while position < self.trail.size() and self.trail.is_fact(position):
            event = &self.trail.events[position]
            if not self._is_planted(event.now):
                check(event.level > 0, "the root agrees with the planted solution")
                return
            position += 1
        for index in range(clause.size()):
            if self._is_planted(clause[index]):
                return
        check(False, "a learnt clause agrees with the planted solution")

    cdef bint _is_planted(self, Literal literal) noexcept nogil:
        """Variables that came after the solution get the benefit of the doubt."""
        if variable_of(literal) >= <int>self.planted.size():
            return True
        return allows(literal, self.planted[variable_of(literal)])


cdef bint names_view(vector[Literal]& clause, int view) noexcept nogil:
    for index in range(clause.size()):
        if view_of(clause[index]) == view:
            return True
    return False
