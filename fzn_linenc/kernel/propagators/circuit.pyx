"""The single cycle of circuit and subcircuit, in a permutation that other constraints enforce.

Once a cycle is closed, every other node stays where it is. So a path may not be closed while some node
outside it has to move.
"""

cimport cython

from fzn_linenc.kernel.literals cimport Literal, Value, from_signed, negation, view_of
from fzn_linenc.kernel.propagators.base cimport COSTLY, Agenda, Propagator
from fzn_linenc.kernel.vector cimport vector


cdef enum:
    NONE = -1


@cython.final
cdef class Circuit(Propagator):
    cdef vector[int] successors  # views
    cdef vector[Literal] arcs  # row by row: the node's successor is this one
    cdef vector[int] following, path_of
    cdef vector[char] is_entered
    cdef Value first  # the value that stands for node 0
    cdef int size

    def __init__(self, Agenda agenda, successors, Value first, arcs):
        agenda.enrol(self, COSTLY)
        self.first, self.size = first, len(successors)
        for view, row in zip(successors, arcs):
            self.successors.push_back(view)
            agenda.subscribe(self, view)
            agenda.subscribe(self, view ^ 1)
            for literal in row:
                self.arcs.push_back(from_signed(literal))
        for node in range(self.size):
            agenda.subscribe(self, view_of(self._arc(node, node)) ^ 1)

    cdef bint propagate(self) noexcept nogil:
        self.following.assign(self.size, NONE)
        self.path_of.assign(self.size, NONE)
        self.is_entered.assign(self.size, False)
        self.trail.ticks += 3 * self.size
        for node in range(self.size):
            head = self.trail.lower(self.successors[node]) - self.first
            if head != node and self.trail.is_true(self._arc(node, head)):
                if self.is_entered[head]:
                    return True  # the all_different is about to fail
                self.following[node], self.is_entered[head] = head, True
        for node in range(self.size):
            if self.following[node] != NONE and not self.is_entered[node] and not self._keep_open(node):
                return False
        for node in range(self.size):
            if self.following[node] != NONE and self.path_of[node] == NONE:
                return self._leave_others_out(node)
        return True

    cdef inline Literal _arc(self, int tail, int head) noexcept nogil:
        return self.arcs[<size_t>tail * self.size + head]

    cdef int _mark_path(self, int start) noexcept nogil:
        """Returns its last node."""
        node = start
        self.path_of[node] = start
        while self.following[node] != NONE and self.following[node] != start:
            node = self.following[node]
            self.path_of[node] = start
        return node

    cdef void _store_path(self, int start, int end) noexcept nogil:
        while start != end:
            self.trail.store(self._arc(start, self.following[start]))
            start = self.following[start]

    cdef bint _keep_open(self, int start) noexcept nogil:
        end = self._mark_path(start)
        if self.trail.is_false(self._arc(end, start)):
            return True
        for node in range(self.size):
            if self.path_of[node] != start and self.trail.is_false(self._arc(node, node)):
                self._store_path(start, end)
                self.trail.store(negation(self._arc(node, node)))
                return self.trail.infer(negation(self._arc(end, start)), self.trail.stored_reason())
        return True

    cdef bint _leave_others_out(self, int start) noexcept nogil:
        end = self._mark_path(start)
        self._store_path(start, end)
        self.trail.store(self._arc(end, start))
        reason = self.trail.stored_reason()
        for node in range(self.size):
            if self.path_of[node] != start and not self.trail.infer(self._arc(node, node), reason):
                return False
        return True
