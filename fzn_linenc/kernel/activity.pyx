"""VSIDS on bounds: the literals of recent conflicts are decided first.

A literal has a score only once it has been in a conflict. Those of a wide variable share scores, by their
values modulo a power of two. An assigned literal leaves the heap when it reaches the top, and returns when
its level is undone.
"""

cimport cython

from fzn_linenc.kernel.literals cimport NO_LITERAL, negation, value_of, variable_of, view_of

from fzn_linenc.thresholds import LIMITS

cdef double GROWTH = 1.05
cdef double HIGHEST_SCORE = 1e100


@cython.final
cdef class Activity:
    def __cinit__(self, Trail trail):
        self.trail = trail
        self.increment = 1
        self.most_atoms = LIMITS.scores_per_variable

    cdef void bump(self, Literal literal) noexcept nogil:
        cdef Atom blank
        variable = variable_of(literal)
        atoms = &self.atoms_of[variable]
        if not atoms.count:
            width = self.trail.root_upper(2 * variable) - self.trail.root_lower(2 * variable)
            atoms.first, atoms.count = self.atoms.size(), 1
            while atoms.count < min(width, self.most_atoms):
                atoms.count *= 2
            blank.score, blank.literal, blank.position = 0, NO_LITERAL, -1
            self.atoms.resize(atoms.first + atoms.count, blank)
        if view_of(literal) & 1:
            literal = negation(literal)
        atom = atoms.first + (value_of(literal) & (atoms.count - 1))
        self.atoms[atom].literal = literal
        self.atoms[atom].score += self.increment
        self._promote(atom)

    cdef void decay(self) noexcept nogil:
        self.increment *= GROWTH
        if self.increment > HIGHEST_SCORE:
            for atom in range(self.atoms.size()):
                self.atoms[atom].score /= HIGHEST_SCORE
            self.increment /= HIGHEST_SCORE

    cdef Literal most_active(self) noexcept nogil:
        """The unassigned literal with the highest score, if any has one."""
        while not self.heap.empty():
            literal = self.atoms[self.heap[0]].literal
            if self.trail.is_false(literal):
                literal = negation(literal)
            elif not self.trail.is_true(literal):
                return literal
            event = self.trail.event_of(literal)
            self._remove_top(self.trail.events[event].level if event >= 0 else 0)
        return NO_LITERAL

    cdef void pass_over(self) noexcept nogil:
        """Leave out the most active literal until the next decision is undone."""
        self._remove_top(self.trail.level + 1)

    cdef void undo(self, int level) noexcept nogil:
        while self.deepest > level:
            atoms = &self.removed[self.deepest]
            for index in range(atoms.size()):
                self._promote(atoms[0][index])
            self.trail.ticks += 2 * atoms.size()
            atoms.clear()
            self.deepest -= 1

    cdef void keep_scores(self) noexcept nogil:
        self.kept_scores.resize(self.atoms.size())
        for atom in range(self.atoms.size()):
            self.kept_scores[atom] = self.atoms[atom].score / self.increment
        self.trail.ticks += self.atoms.size() // 4

    cdef void restore_scores(self) noexcept nogil:
        """Forget the conflicts since `keep_scores`."""
        cdef vector[int] waiting
        self.kept_scores.resize(self.atoms.size(), 0)
        self.increment = 1
        for atom in range(self.atoms.size()):
            self.atoms[atom].score, self.atoms[atom].position = self.kept_scores[atom], -1
        waiting.swap(self.heap)
        for index in range(waiting.size()):
            self._promote(waiting[index])
        self.trail.ticks += 2 * self.atoms.size()

    cdef void _remove_top(self, int level) noexcept nogil:
        cdef int position = 0, child = 1, size = self.heap.size() - 1
        top, last = self.heap[0], self.heap.back()
        while child < size:
            sibling = min(child + 1, size - 1)
            if self.atoms[self.heap[sibling]].score > self.atoms[self.heap[child]].score:
                child += 1
            if self.atoms[self.heap[child]].score <= self.atoms[last].score:
                break
            self.heap[position] = self.heap[child]
            self.atoms[self.heap[position]].position = position
            position, child = child, 2 * child + 1
        self.heap[position], self.atoms[last].position = last, position
        self.heap.pop_back()
        self.atoms[top].position = -1
        self.trail.ticks += 14
        if level:
            if level >= <int>self.removed.size():
                self.removed.resize(level + 1)
            self.removed[level].push_back(top)
            self.deepest = max(self.deepest, level)

    cdef void _promote(self, int atom) noexcept nogil:
        """Put it in the heap, and as high as its score takes it."""
        cdef int position = self.atoms[atom].position
        if position < 0:
            position = self.heap.size()
            self.heap.push_back(atom)
        while position and self.atoms[self.heap[(position - 1) // 2]].score < self.atoms[atom].score:
            self.heap[position] = self.heap[(position - 1) // 2]
            self.atoms[self.heap[position]].position = position
            position = (position - 1) // 2
        self.heap[position], self.atoms[atom].position = atom, position
