"""Short segments of a circuit, around the nodes that are cheapest to reach from one of them."""

cimport cython

from fzn_linenc.kernel.branching.prices cimport Prices, Route
from fzn_linenc.kernel.neighbourhoods.base cimport Neighbourhood
from fzn_linenc.kernel.random cimport below
from fzn_linenc.kernel.vector cimport vector


cdef enum:
    LONGEST_SEGMENT = 4
    DRAWS = 50  # for a node that is in the pool


@cython.final
cdef class RouteSegments(Neighbourhood):
    cdef Prices prices
    cdef vector[int] predecessors

    def __init__(self, free, seed, Prices prices):
        super().__init__(free, seed)
        self.prices = prices

    cdef void choose(self) noexcept nogil:
        cdef int centre = 0
        route = &self.prices.routes[below(&self.random, self.prices.routes.size())]
        size, length = <int>route.successors.size(), 1 + below(&self.random, LONGEST_SEGMENT)
        self.predecessors.resize(size)
        for node in range(size):
            self.predecessors[self._successor(route, node)] = node
        for _ in range(DRAWS):
            centre = below(&self.random, size)
            if self.is_available[route.successors[centre]]:
                break
        self._take_segment(route, centre, length)
        nearest = &self.prices.of[route.successors[centre]]
        for index in range(nearest.size() or size):
            node = nearest[0][index].value - route.first if nearest.size() else below(&self.random, size)
            if self.missing and 0 <= node < size and below(&self.random, 5):
                self._take_segment(route, node, length)
        self.trail.ticks += 4 * size

    cdef inline int _successor(self, Route* route, int node) noexcept nogil:
        return self.free.incumbent[route.successors[node]] - route.first

    cdef void _take_segment(self, Route* route, int node, int length) noexcept nogil:
        """With the arc into it."""
        node = self.predecessors[node]
        for _ in range(length + 1):
            self.take(route.successors[node])
            node = self._successor(route, node)
