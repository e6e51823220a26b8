"""Steps a solver from Python and reads its explanations, so that tests can hold them against brute force.

A literal is a pair here: (view, value) stands for `view >= value`.
"""

cimport cython

from fzn_linenc.kernel.literals cimport Literal, at_least, from_signed, value_of, view_of
from fzn_linenc.kernel.solver cimport Solver
from fzn_linenc.kernel.trail cimport DECISION, STORED
from fzn_linenc.kernel.vector cimport vector


@cython.final
cdef class Inspector:
    cdef Solver solver
    cdef vector[Literal] premises

    def __cinit__(self, Solver solver):
        self.solver = solver

    def pair(self, signed_literal):
        return as_pair(from_signed(signed_literal))

    def decide(self, int view, value):
        """And propagate. False on a conflict."""
        self.solver.decide(at_least(view, value))
        return self.solver.propagate()

    def inferences(self):
        """For each on the trail: its position, view, old and new bound, and whether its reason is stored."""
        found = []
        for position in range(self.solver.trail.size()):
            event = &self.solver.trail.events[position]
            if event.reason.source != DECISION:
                is_stored = event.reason.source == STORED
                found.append((position, *as_pair(event.before), value_of(event.now), is_stored))
        return found

    def explain(self, int position, value):
        """Why the view of that event is at least this value."""
        event = &self.solver.trail.events[position]
        needed = at_least(view_of(event.now), value)
        self.solver.reasons.explain(event.reason, needed, position, self.premises)
        return self._take_premises()

    def explain_shift(self, int position, value):
        """The premises that shift with the value, and the others."""
        needed = at_least(view_of(self.solver.trail.events[position].now), value)
        count = self.solver.reasons.explain_shift(position, needed, self.premises)
        premises = self._take_premises()
        return premises[:count], premises[count:]

    def explain_conflict(self):
        self.solver.reasons.explain_conflict(self.premises)
        return self._take_premises()

    cdef list _take_premises(self):
        pairs = [as_pair(self.premises[index]) for index in range(self.premises.size())]
        self.premises.clear()
        return pairs


cdef tuple as_pair(Literal literal):
    return view_of(literal), value_of(literal)
