"""Ruin and recreate, after Christiaens and Vanden Berghe, "Slack Induction by String Removals" (2020).

Strings of customers are removed from the routes near one of them, and each customer goes back where it is
cheapest, with a small chance of overlooking a place. Simulated annealing accepts the result or not. The
first tour is built in the same way, from the depots alone.
"""

cimport cython
from libc.math cimport log
from libc.stdint cimport int64_t, uint64_t

from fzn_linenc.kernel.cooling cimport Cooling, has_cooled, temperature
from fzn_linenc.kernel.random cimport Random, below, fraction
from fzn_linenc.kernel.routing.tour cimport ABSENT, Network, Tour
from fzn_linenc.kernel.vector cimport sort, vector

from fzn_linenc.thresholds import LIMITS


cdef enum:
    LONGEST_STRING = 10
    MOST_REMOVED = 22

cdef double BLINK = 0.01
cdef double HOT = 0.6  # times the typical cost of an arc
cdef double COLD = 0.01


cdef struct Ranked:
    double key
    int node


cdef bint is_before(const Ranked& one, const Ranked& other) noexcept nogil:
    return one.key < other.key or (one.key == other.key and one.node < other.node)


@cython.final
cdef class RuinAndRecreate:
    cdef Network network
    cdef readonly Tour best
    cdef Tour current, trial
    cdef Random random
    cdef vector[int] customers, waiting, route_of
    cdef vector[vector[int]] nearest  # by customer: all customers, itself first
    cdef vector[char] is_ruined  # by the depot that a route starts from
    cdef vector[double] sizes  # by node: how much it adds to the flows, for their ranges
    cdef vector[Ranked] ranking
    cdef double typical_cost
    cdef Cooling cooling

    def __cinit__(self, Tour start, sizes, uint64_t seed):
        cdef Ranked ranked
        self.network = network = start.network
        self.best, self.current, self.trial = Tour(network), Tour(network), Tour(network)
        self.random.state, self.cooling.hot, self.cooling.cold = seed, HOT, COLD
        self.cooling.length = LIMITS.first_route_cooling * network.size
        self.best.copy(start)
        self.current.copy(start)
        for size in sizes:
            self.sizes.push_back(size)
        for node in range(network.size):
            if not network.is_depot[node]:
                self.customers.push_back(node)
        self.nearest.resize(network.size)
        self.route_of.resize(network.size)
        for index in range(self.customers.size()):
            node = self.customers[index]
            self.ranking.clear()
            for other in range(self.customers.size()):
                ranked.node = self.customers[other]
                ranked.key = min(network.cost(node, ranked.node), network.cost(ranked.node, node))
                ranked.key = -network.forbidden if ranked.node == node else ranked.key
                self.ranking.push_back(ranked)
            self._sort_into(self.nearest[node])

    @property
    def ticks(self):
        return self.trial.ticks

    def adopt(self, Tour tour):
        """If it is better than the best."""
        if tour.cost < self.best.cost:
            self.best.copy(tour)
            self.current.copy(tour)

    def search(self, int64_t ticks):
        """Whether it found a better tour that leaves out no node that must be visited."""
        cdef double before = self.best.cost
        ticks += self.trial.ticks
        with nogil:
            while self.trial.ticks < ticks:
                self._step()
        return self.best.cost < min(before, self.network.forbidden / 2)

    cdef void _step(self) noexcept nogil:
        if has_cooled(&self.cooling):
            self.current.copy(self.best)
        self.trial.copy(self.current)
        self.trial.ticks += 100
        if not self._ruin():
            return
        self._recreate()
        tolerance = -self.typical_cost * temperature(&self.cooling) * log(1 - fraction(&self.random))
        if self.trial.cost < self.current.cost + tolerance:
            self.current.copy(self.trial)
        if self.trial.cost < self.best.cost - 1e-9 * self.typical_cost:
            self.best.copy(self.trial)
            self._measure_arcs()

    cdef void _measure_arcs(self) noexcept nogil:
        """The temperature follows the mean cost of a customer's arc in the best tour."""
        cdef double total = 0
        for index in range(self.customers.size()):
            node = self.customers[index]
            if self.best.after[node] != ABSENT:
                cost = self.network.cost(node, self.best.after[node])
                total += max(cost, -cost) if cost < self.network.forbidden else 0
        self.typical_cost = total / self.customers.size()

    cdef bint _ruin(self) noexcept nogil:
        """False if what is left is not feasible."""
        cdef int node = self.network.anchor, depot = node, wanted = 1 + below(&self.random, MOST_REMOVED)
        cdef bint is_feasible = True
        while (node := self.trial.after[node]) != self.network.anchor:
            depot = node if self.network.is_depot[node] else depot
            self.route_of[node] = depot
        self.is_ruined.assign(self.network.size, False)
        nearest = &self.nearest[self.customers[below(&self.random, self.customers.size())]]
        for index in range(nearest.size()):
            node = nearest[0][index]
            if wanted <= 0:
                break
            if self.trial.after[node] == ABSENT:
                continue
            # A route may lose a second string, as there may be only one.
            if not self.is_ruined[self.route_of[node]] or not below(&self.random, 4):
                self.is_ruined[self.route_of[node]] = True
                length = 1 + below(&self.random, min(wanted, LONGEST_STRING))
                for _ in range(below(&self.random, length)):
                    if not self.network.is_depot[self.trial.before[node]]:
                        node = self.trial.before[node]
                tail = self.trial.before[node]
                while length and not self.network.is_depot[self.trial.after[tail]]:
                    self.trial.unlink(self.trial.after[tail])
                    length, wanted = length - 1, wanted - 1
                is_feasible &= self.trial.refresh(tail, self.trial.after[tail])
        self.trial.ticks += self.network.size
        return is_feasible

    cdef void _recreate(self) noexcept nogil:
        """In random order, the largest first, the farthest first or the nearest first."""
        cdef Ranked ranked
        order = below(&self.random, 11)
        self.ranking.clear()
        for index in range(self.customers.size()):
            ranked.node = self.customers[index]
            if self.trial.after[ranked.node] == ABSENT:
                away = self.network.cost(ranked.node, self.network.anchor)
                away = min(away, self.network.cost(self.network.anchor, ranked.node))
                ranked.key = 1e-6 * fraction(&self.random)
                if order >= 4:
                    ranked.key -= self.sizes[ranked.node] if order < 8 else away if order < 10 else -away
                self.ranking.push_back(ranked)
        self._sort_into(self.waiting)
        for index in range(self.waiting.size()):
            self._insert_cheapest(self.waiting[index])

    cdef void _insert_cheapest(self, int node) noexcept nogil:
        cdef int best = ABSENT, head
        cdef double least = self.network.cost(node, node)
        for tail in range(self.network.size):
            if (head := self.trial.after[tail]) != ABSENT:
                added = self.network.cost(tail, node) + self.network.cost(node, head)
                added -= self.network.cost(tail, head)
                if added < least and self.trial.fits(node, tail) and fraction(&self.random) > BLINK:
                    best, least = tail, added
        self.trial.ticks += self.network.size // 2
        if best != ABSENT:
            self.trial.insert(node, best)

    cdef void _sort_into(self, vector[int]& nodes) noexcept nogil:
        sort(self.ranking.begin(), self.ranking.end(), is_before)
        nodes.clear()
        for index in range(self.ranking.size()):
            nodes.push_back(self.ranking[index].node)
