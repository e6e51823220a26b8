"""A greedy construction, with a little noise.

Circuits grow from the end of one path to the nearest node. Tasks start as early as they can, the earliest
first, and each then gets its machine. Any other choice takes its cheapest value, and the one with the fewest
values goes first.
"""

cimport cython

from fzn_linenc.kernel.branching.base cimport Brancher, Variables
from fzn_linenc.kernel.branching.prices cimport Prices, Route
from fzn_linenc.kernel.domains cimport Domains
from fzn_linenc.kernel.literals cimport NO_LITERAL, Literal, Value, at_most, bias
from fzn_linenc.kernel.random cimport below, fraction, shuffle
from fzn_linenc.kernel.vector cimport vector

from fzn_linenc.thresholds import LIMITS

cdef double NOISE = 0.3  # of a cost


@cython.final
cdef class Greedy(Brancher):
    cdef Prices prices
    cdef vector[int] starts, open_starts
    cdef vector[char] is_wide  # by variable
    cdef vector[vector[int]] modes  # by start: the choices that its task's duration and demands depend on
    cdef int lookahead, last_start

    def __init__(self, Domains domains, seed, Prices prices, starts, modes, wide):
        super().__init__(domains, seed)
        self.prices, self.starts, self.lookahead = prices, Variables(starts).items, LIMITS.branching_lookahead
        self.is_wide.resize(len(domains))
        for variable in wide:
            self.is_wide[variable] = True
        self.modes.resize(len(domains))
        for variable, choices in modes.items():
            self.modes[variable] = Variables(choices).items

    def prepare(self, Variables free):
        cdef vector[int] choices
        self.take_unfixed(self.starts)
        shuffle(&self.random, self.variables)
        self.open_starts.swap(self.variables)
        for index in range(free.items.size()):
            if not self.is_wide[free.items[index]]:
                choices.push_back(free.items[index])
        self.take_unfixed(choices)
        shuffle(&self.random, self.variables)

    cdef Literal decide(self) noexcept nogil:
        for index in range(self.prices.routes.size()):
            if variable := self._end_of_path(&self.prices.routes[index]):
                return self._cheapest(variable)
        modes = &self.modes[self.last_start]
        for index in range(modes.size() if self.trail.is_fixed(self.last_start) else 0):
            if not self.trail.is_fixed(modes[0][index]):
                return self._cheapest(modes[0][index])
        if variable := self._earliest_start():
            self.last_start = variable
            return at_most(2 * variable, self.trail.lower(2 * variable))
        if variable := self._fewest_values():
            return self._cheapest(variable)
        return NO_LITERAL

    cdef int _end_of_path(self, Route* route) noexcept nogil:
        """The successor that is still open on the path from the last node, or 0."""
        variable = route.successors.back()
        for _ in range(route.successors.size()):
            if not self.trail.is_fixed(variable):
                return variable
            variable = route.successors[self.trail.lower(2 * variable) - route.first]
            self.trail.ticks += 2
        return 0

    cdef int _earliest_start(self) noexcept nogil:
        cdef int best = 0
        self.trail.ticks += self.open_starts.size()
        for index in range(self.open_starts.size()):
            variable = self.open_starts[index]
            if not self.trail.is_fixed(variable):
                if not best or self.trail.lower(2 * variable) < self.trail.lower(2 * best):
                    best = variable
        return best

    cdef int _fewest_values(self) noexcept nogil:
        cdef int best = 0, first = self.first_unfixed()
        cdef Value fewest = bias()
        if first < 0:
            return 0
        for position in range(first, min(first + self.lookahead, <int>self.variables.size())):
            variable = self.variables[position]
            if not self.trail.is_fixed(variable) and (size := self.domains.size(variable, fewest)) < fewest:
                best, fewest = variable, size
                if size == 2:
                    break
        return best

    cdef Literal _cheapest(self, int variable) noexcept nogil:
        cdef double lowest = -1
        prices, lo = &self.prices.of[variable], self.trail.lower(2 * variable)
        best = lo + below(&self.random, self.trail.upper(2 * variable) - lo + 1)
        for index in range(prices.size()):
            price = &prices[0][index]
            if 0 <= lowest < price.cost:
                break
            self.trail.ticks += 3
            literal = self.domains.known_equality(variable, price.value)
            if not literal or not self.trail.is_false(literal):
                cost = price.cost * (1 + NOISE * fraction(&self.random)) + NOISE * fraction(&self.random)
                if lowest < 0 or cost < lowest:
                    best, lowest = price.value, cost
        return self.domains.toward(variable, best)
