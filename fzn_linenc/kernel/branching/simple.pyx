"""Branchers that take their variables in one fixed or shuffled order."""

cimport cython

from fzn_linenc.kernel.branching.base cimport Brancher, Variables
from fzn_linenc.kernel.domains cimport Domains
from fzn_linenc.kernel.literals cimport NO_LITERAL, Literal, Value, at_most, floor_div
from fzn_linenc.kernel.random cimport below, shuffle
from fzn_linenc.kernel.vector cimport vector


@cython.final
cdef class WarmStart(Brancher):
    """Given values. One that clashes with those before it gives way to the nearest that does not."""

    cdef vector[Value] values

    def __init__(self, Domains domains, values):
        super().__init__(domains)
        for variable, value in values.items():
            self.variables.push_back(variable)
            self.values.push_back(value)

    cdef Literal decide(self) noexcept nogil:
        first = self.first_unfixed()
        return self.domains.toward(self.variables[first], self.values[first]) if first >= 0 else NO_LITERAL


@cython.final
cdef class RandomValues(Brancher):
    def prepare(self, Variables free):
        self.take_unfixed(free.items)
        shuffle(&self.random, self.variables)

    cdef Literal decide(self) noexcept nogil:
        if (first := self.first_unfixed()) < 0:
            return NO_LITERAL
        view = 2 * self.variables[first]
        lo = self.trail.lower(view)
        return self.domains.toward(view >> 1, lo + below(&self.random, self.trail.upper(view) - lo + 1))


@cython.final
cdef class CheapTerms(Brancher):
    """The terms of the objective, each bisected towards its cheap end."""

    cdef vector[int] terms
    cdef vector[char] is_negative  # by variable

    def __init__(self, Domains domains, seed, terms):
        super().__init__(domains, seed)
        self.is_negative.resize(len(domains))
        for variable, coefficient in terms.items():
            self.terms.push_back(variable)
            self.is_negative[variable] = coefficient < 0

    def prepare(self, Variables free):
        self.take_unfixed(self.terms)
        shuffle(&self.random, self.variables)

    cdef Literal decide(self) noexcept nogil:
        if (first := self.first_unfixed()) < 0:
            return NO_LITERAL
        view = 2 * self.variables[first] + self.is_negative[self.variables[first]]
        return at_most(view, floor_div(self.trail.lower(view) + self.trail.upper(view), 2))
