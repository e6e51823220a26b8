cimport cython

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.vector cimport vector


cdef struct Price:
    Value value
    double cost  # beyond that of the variable's cheapest value


cdef struct Route:  # a circuit
    vector[int] successors
    Value first  # the value that stands for node 0


@cython.final
cdef class Prices:
    cdef vector[vector[Price]] of  # by variable, the cheapest first
    cdef vector[Route] routes
