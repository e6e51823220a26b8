cimport cython

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.local.nodes cimport Input, Node, Trail, Variable, Watch, in_ranges
from fzn_linenc.kernel.vector cimport vector


# A condition's amount is 0 if it holds, and otherwise says how far it is from holding.
cpdef enum Kind:
    AT_MOST  # total <= 0
    EQUAL  # total = 0
    UNEQUAL
    ODD
    CLAUSE  # as AT_MOST, but graded by its least operand
    MEMBER  # the cells are ranges
    SUM
    LOOKUP  # a cell for each value of the operand
    ELEMENT  # the index, and then an operand for each of its values
    MAXIMUM
    MINIMUM
    TIMES
    DIV
    MOD
    POW
    ALL_DIFFERENT
    LAYER  # the item, and then the result of the layer before, which counts that layer's changes
    CYCLE  # the cell is the first index. The node before is an ALL_DIFFERENT of the same operands
    CUMULATIVE
    NO_OVERLAP


# What becomes of a node's amount.
cpdef enum Output:
    REQUIRED  # it is the violation
    TRUTH  # the result says whether it is 0
    FALSITY
    VALUE  # it is the result, as far as that one's bounds allow. The rest is the violation


cdef struct Regraded:
    int node
    Value old


cdef struct Mark:
    size_t saved
    size_t regraded
    Value cost
    double penalty


@cython.final
cdef class Graph:
    cdef vector[Variable] variables
    cdef vector[Node] nodes
    cdef vector[Input] inputs
    cdef vector[Value] cells
    cdef vector[vector[Watch]] sums  # for each variable, the nodes that have it as a term
    cdef vector[vector[Watch]] readers  # and as an operand
    cdef vector[vector[int]] buckets  # the nodes that wake when a variable takes or leaves one value
    cdef vector[vector[int]] queue  # by level
    cdef int queued, lowest_queued
    cdef vector[Value] scratch

    cdef readonly Value cost
    cdef vector[int] violated  # as of the last commit
    cdef double penalty  # the change in weighted violations since then
    cdef vector[Regraded] regraded  # the changes of violations since then
    cdef Trail trail
    cdef int intact_cycle  # a node that the move in hand keeps true, or -1
    cdef Value steps

    cdef void assign(self, int x, Value value) noexcept nogil
    cdef void propagate(self) noexcept nogil
    cdef Mark mark(self) noexcept nogil
    cdef void undo(self, Mark mark) noexcept nogil
    cdef void commit(self) noexcept nogil

    cdef int _append_cells(self, values) except -1
    cdef void _watch(self, int number, triggers)
    cdef inline void _add_to_total(self, int number, Value change) noexcept nogil
    cdef inline void _notify(self, int number, int position, Value old, Value value) noexcept nogil
    cdef inline void _wake(self, int number) noexcept nogil
    cdef inline void _evaluate(self, int number) noexcept nogil
    cdef inline Value _amount(self, Node* node) noexcept nogil
    cdef Value _extreme(self, Node* node, int sign) noexcept nogil
    cdef Value _advance(self, Node* node) noexcept nogil
    cdef inline void _regrade(self, int number, Value violation) noexcept nogil


cdef inline int operand(Graph graph, const Node* node, int position) noexcept nogil:
    return graph.inputs[node.first + node.terms + position].variable


cdef inline Value operand_value(Graph graph, const Node* node, int position) noexcept nogil:
    return graph.variables[operand(graph, node, position)].value


cdef inline Value index_offset(Graph graph, const Node* node) noexcept nogil:
    """How far the first operand is above its lower bound."""
    cdef Variable* index = &graph.variables[operand(graph, node, 0)]
    return index.value - index.lo


cdef inline Value* cells_of(Graph graph, const Node* node) noexcept nogil:
    return graph.cells.data() + node.cells


cdef inline bint allows(Graph graph, int x, Value value) noexcept nogil:
    cdef Variable* variable = &graph.variables[x]
    return in_ranges(graph.cells.data() + variable.ranges, variable.range_count, value)
