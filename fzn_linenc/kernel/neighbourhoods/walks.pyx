"""Variables that are linked by constraints, found by random walks in the constraint graph."""

cimport cython

from fzn_linenc.kernel.branching.base cimport Variables
from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.neighbourhoods.base cimport Neighbourhood
from fzn_linenc.kernel.random cimport below, fraction
from fzn_linenc.kernel.vector cimport vector

from fzn_linenc.thresholds import LIMITS


cdef enum:
    CONSTRAINTS_PER_STEP = 3
    VARIABLES_PER_CONSTRAINT = 6
    DRAWS = 20  # for a variable that is above its least value


@cython.final
cdef class Graph:
    cdef vector[vector[int]] scopes  # by constraint
    cdef vector[vector[int]] readers  # by variable: the constraints that it is in
    cdef vector[int] definition  # by variable: a constraint, or -1

    def __cinit__(self, int variables, scopes, results):
        """The first constraints are the definitions of `results`."""
        self.readers.resize(variables)
        self.definition.resize(variables, -1)
        for number, result in enumerate(results):
            self.definition[result] = number
        for scope in scopes:
            self.scopes.push_back(Variables(scope).items)
            for index in range(self.scopes.back().size()):
                self.readers[self.scopes.back()[index]].push_back(self.scopes.size() - 1)


cdef class Walk(Neighbourhood):
    """From any variable of the pool, in all directions."""

    cdef Graph graph
    cdef vector[int] frontier, reached
    cdef vector[char] is_reached
    cdef int reach

    def __init__(self, free, seed, Graph graph):
        super().__init__(free, seed)
        self.graph, self.reach = graph, LIMITS.walk_reach
        self.is_reached.resize(graph.readers.size())

    cdef void choose(self) noexcept nogil:
        self.frontier.clear()
        for _ in range(self.reach * (self.missing + 5)):
            if not self.missing:
                break
            if self.frontier.empty():
                self.frontier.push_back(self.origin())
            self.step()
            self.trail.ticks += 30
        for index in range(self.reached.size()):
            self.is_reached[self.reached[index]] = False
        self.reached.clear()

    cdef int origin(self) noexcept nogil:
        return self.any_variable()

    cdef void step(self) noexcept nogil:
        variable = self.leave(below(&self.random, self.frontier.size()))
        self.take(variable)
        self.spread(variable)

    cdef int leave(self, int position) noexcept nogil:
        variable = self.frontier[position]
        self.frontier[position] = self.frontier.back()
        self.frontier.pop_back()
        return variable

    cdef void spread(self, int variable) noexcept nogil:
        readers = &self.graph.readers[variable]
        if self.graph.definition[variable] >= 0:
            self.enter(self.graph.definition[variable], False)
        for _ in range(min(<int>readers.size(), CONSTRAINTS_PER_STEP)):
            self.enter(readers[0][below(&self.random, readers.size())], False)

    cdef void enter(self, int constraint, bint prefers_raised) noexcept nogil:
        scope = &self.graph.scopes[constraint]
        cdef bint is_long = scope.size() > VARIABLES_PER_CONSTRAINT
        for index in range(min(<int>scope.size(), VARIABLES_PER_CONSTRAINT)):
            variable = scope[0][index]
            for _ in range((DRAWS if prefers_raised else 1) if is_long else 0):
                variable = scope[0][below(&self.random, scope.size())]
                if self.free.incumbent[variable] > self.trail.lower(2 * variable):
                    break
            if not self.is_reached[variable] and not self.trail.is_fixed(variable):
                self.is_reached[variable] = True
                self.reached.push_back(variable)
                self.frontier.push_back(variable)


@cython.final
cdef class CostWalk(Walk):
    """From a term of the objective that can still fall, down its definitions to the choices behind it."""

    cdef vector[int] terms  # views
    cdef vector[Value] coefficients

    def __init__(self, free, seed, graph, terms):
        super().__init__(free, seed, graph)
        for variable, coefficient in terms.items():
            self.terms.push_back(2 * variable + (coefficient < 0))
            self.coefficients.push_back(abs(coefficient))

    cdef int origin(self) noexcept nogil:
        """Each term has a chance in proportion to what it could save."""
        cdef double total = 0, saving
        origin = self.any_variable()
        for index in range(self.terms.size()):
            view = self.terms[index]
            value = -self.free.incumbent[view >> 1] if view & 1 else self.free.incumbent[view >> 1]
            saving = <double>self.coefficients[index] * (value - self.trail.lower(view))
            total += saving
            if saving > 0 and fraction(&self.random) * total < saving:
                origin = view >> 1
        self.trail.ticks += 2 * self.terms.size()
        return origin

    cdef void step(self) noexcept nogil:
        """Mostly depth first."""
        size = self.frontier.size()
        variable = self.leave(size - 1 if below(&self.random, 4) else below(&self.random, size))
        if self.is_available[variable] or self.graph.definition[variable] < 0:
            self.take(variable)
            self.spread(variable)
        else:
            self.enter(self.graph.definition[variable], True)
