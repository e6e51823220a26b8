cimport cython

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.local.graph cimport Graph
from fzn_linenc.kernel.local.nodes cimport Node
from fzn_linenc.kernel.random cimport Random, next_bits
from fzn_linenc.kernel.vector cimport vector


cdef struct Change:
    int variable  # 0 if none was found
    Value value


@cython.final
cdef class Sampler:
    cdef Graph graph
    cdef Random random
    cdef vector[int] decisions
    cdef vector[int] cost_terms
    cdef vector[vector[Value]] cheapest  # for each variable, the values that cost least by themselves
    cdef vector[char] is_moved  # by the move in hand, so that a repair leaves it alone
    cdef int tries

    cdef Change any_change(self) noexcept nogil
    cdef Change lower_cost(self) noexcept nogil
    cdef Change repair(self, int number) noexcept nogil
    cdef Value other_value(self, int x) noexcept nogil
    cdef int shared_node(self, int x) noexcept nogil
    cdef int decision_under(self, int number) noexcept nogil

    cdef Change _towards(self, int x, Value target) noexcept nogil
    cdef Change _input_change(self, Node* node, Value target) noexcept nogil
    cdef Change _term_change(self, Node* node, Value gap) noexcept nogil
    cdef Change _index_change(self, Node* node, Value target) noexcept nogil
    cdef Change _member_change(self, Node* node, bint is_wanted) noexcept nogil
    cdef int _culprit(self, Node* node) noexcept nogil
    cdef bint _is_culprit(self, Node* node, int position) noexcept nogil
    cdef int _any_reader(self, int x) noexcept nogil
    cdef Value _any_member(self, const Value* ranges, int count, Value lo, Value hi) noexcept nogil


cdef inline int pick(Random* random, int count) noexcept nogil:
    """One of 0..count-1, without the division of `below`."""
    return ((next_bits(random) >> 32) * count) >> 32


cdef inline Change change_of(int variable, Value value) noexcept nogil:
    cdef Change change
    change.variable, change.value = variable, value
    return change
