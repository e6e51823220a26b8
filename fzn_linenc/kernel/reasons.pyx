"""Turns the reason of an event into its premises, whatever inferred it."""

cimport cython

from fzn_linenc.kernel.checks cimport CHECKED, check
from fzn_linenc.kernel.literals cimport negation, view_of
from fzn_linenc.kernel.propagators.base cimport Propagator
from fzn_linenc.kernel.trail cimport CLAUSE, DECISION, LITERAL, STORED


@cython.final
cdef class Reasons:
    def __cinit__(self, Clauses clauses, Agenda agenda):
        self.trail, self.clauses, self.agenda = clauses.trail, clauses, agenda

    cdef void explain(self, Reason reason, Literal needed, int position, vector[Literal]& out) noexcept nogil:
        """Append literals that imply `needed`, given the facts."""
        first = out.size()
        check(reason.source != DECISION, "only inferences are explained")
        if reason.source == LITERAL:
            out.push_back(reason.data)
        elif reason.source == CLAUSE:
            literals = self.clauses.literals(reason.index)
            check(view_of(literals[0]) == view_of(needed), "a clause implies its first literal")
            for index in range(1, self.clauses.header(reason.index).size):
                out.push_back(negation(literals[index]))
        elif reason.source == STORED:
            for index in range(reason.index, reason.index + reason.data):
                out.push_back(self.trail.stored[index])
        else:
            (<Propagator>self.agenda.propagators[reason.source]).explain(reason, needed, position, out)
        self.trail.ticks += 6 + 2 * (out.size() - first)
        if CHECKED:
            for index in range(first, out.size()):
                earlier = self.trail.bound_before(view_of(out[index]), position)
                check(earlier >= out[index], "premises are true before what they imply")

    cdef void explain_conflict(self, vector[Literal]& out) noexcept nogil:
        """Append true literals that cannot all hold."""
        self.explain(self.trail.failure, self.trail.failed, self.trail.size(), out)
        out.push_back(negation(self.trail.failed))

    cdef int explain_shift(self, int event, Literal needed, vector[Literal]& out) noexcept nogil:
        """As `Propagator.explain_shift`."""
        reason = self.trail.events[event].reason
        if reason.source < 0:
            return 0
        return (<Propagator>self.agenda.propagators[reason.source]).explain_shift(reason, needed, event, out)

    cdef bint is_brief(self, Reason reason) noexcept nogil:
        if reason.source < 0:
            return reason.source != DECISION
        return (<Propagator>self.agenda.propagators[reason.source]).explains_briefly(reason)
