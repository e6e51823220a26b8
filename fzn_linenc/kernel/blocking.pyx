"""Rules out each solution of an enumeration, by a clause on the decisions that fixed its outputs.

In a depth-first search, the clause for a finished subtree subsumes those for the solutions in it. These
are deleted, so the clauses stay few however many solutions there are.
"""

cimport cython

from fzn_linenc.kernel.branching.base cimport Variables
from fzn_linenc.kernel.checks cimport check
from fzn_linenc.kernel.clauses cimport GIVEN
from fzn_linenc.kernel.domains cimport Domains
from fzn_linenc.kernel.literals cimport Literal, Value, negation, variable_of, view_of
from fzn_linenc.kernel.solver cimport Solver
from fzn_linenc.kernel.trail cimport CLAUSE, DECISION, Trail, because
from fzn_linenc.kernel.vector cimport vector


@cython.final
cdef class Blocking:
    cdef Domains domains
    cdef Solver solver
    cdef Trail trail
    cdef vector[int] outputs
    cdef vector[char] is_output, is_named  # by variable, and by view
    cdef vector[Value] values
    cdef vector[vector[Literal]] paths  # the decisions behind each of the solver's pinned clauses
    cdef vector[Literal] path, clause

    def __cinit__(self, Domains domains, outputs):
        self.domains, self.solver, self.trail = domains, domains.solver, domains.trail
        self.outputs = Variables(outputs).items
        self.is_output.resize(len(domains))
        for variable in outputs:
            self.is_output[variable] = True

    def block(self):
        """The solver must stand at a solution, with no guard and no scope."""
        self._decide_outputs()
        self._add_clause()

    cdef void _decide_outputs(self) noexcept nogil:
        """Reach the same outputs by decisions on them alone, and list those."""
        self.path.clear()
        self.values.clear()
        for index in range(self.outputs.size()):
            self.values.push_back(self.trail.lower(2 * self.outputs[index]))
        for level in range(self.trail.fact_level, self.trail.level):
            decision = self.trail.events[self.trail.levels[level].first_event].now
            owner = self.domains.owners[variable_of(decision)]
            if owner >= <int>self.is_output.size() or not self.is_output[owner]:
                self.solver.backtrack(level)
                break
            self.path.push_back(decision)
        for index in range(self.outputs.size()):
            while not self.trail.is_fixed(self.outputs[index]):
                self.path.push_back(self.domains.toward(self.outputs[index], self.values[index]))
                self.solver.decide(self.path.back())
                is_consistent = self.solver.propagate()
                check(is_consistent, "a solution can be replayed")

    cdef void _add_clause(self) noexcept nogil:
        cdef int backjump = self.trail.fact_level
        if self.path.empty():
            self.solver.fail()
            return
        # A decision is redundant beside a later one on the same view.
        self.clause.clear()
        self.is_named.resize(self.trail.bounds.size())
        for index in range(<int>self.path.size() - 1, -1, -1):
            if not self.is_named[view_of(self.path[index])]:
                self.is_named[view_of(self.path[index])] = True
                self.clause.push_back(negation(self.path[index]))
                if self.clause.size() == 2:
                    backjump += index + 1
        for index in range(self.path.size()):
            self.is_named[view_of(self.path[index])] = False
        self.solver.backtrack(backjump)
        while not self.paths.empty() and begins_with(self.paths.back(), self.path):
            if self.trail.is_true(self.solver.clauses.literals(self.solver.pinned.back())[0]):
                break  # it may be a reason
            self.solver.clauses.detach(self.solver.pinned.back())
            self.solver.pinned.pop_back()
            self.paths.pop_back()
        reason = because(DECISION, 0, 0)
        if self.clause.size() > 1:
            reason = because(CLAUSE, self.solver.clauses.attach(self.clause, GIVEN, 0), 0)
            self.solver.pinned.push_back(reason.index)
            self.paths.push_back(self.path)
        self.trail.infer(self.clause[0], reason)
        self.solver.tidy()


cdef bint begins_with(vector[Literal]& path, vector[Literal]& prefix) noexcept nogil:
    if path.size() < prefix.size():
        return False
    for index in range(prefix.size()):
        if path[index] != prefix[index]:
            return False
    return True
