"""What each value of a variable seems to cost, and the circuits along which such choices are made."""

cimport cython

from fzn_linenc.kernel.branching.base cimport Variables
from fzn_linenc.kernel.vector cimport sort


cdef bint is_cheaper(const Price& one, const Price& other) noexcept nogil:
    return one.cost < other.cost or (one.cost == other.cost and one.value < other.value)


@cython.final
cdef class Prices:
    def __cinit__(self, int variables, costs, circuits):
        cdef Price price
        cdef Route route
        self.of.resize(variables)
        for variable, by_value in costs.items():
            prices = &self.of[variable]
            least = <double>min(by_value.values())
            for price.value, price.cost in by_value.items():
                price.cost -= least
                prices.push_back(price)
            sort(prices.begin(), prices.end(), is_cheaper)
        for successors, route.first in circuits:
            route.successors = Variables(successors).items
            self.routes.push_back(route)
