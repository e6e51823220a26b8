"""The records of the evaluation graph, and the trail that undoes changes to them."""

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.vector cimport vector


cdef struct Variable:
    Value value
    Value cost  # its coefficient in the objective
    Value lo
    Value hi
    int definition  # a node, or -1
    int buckets  # where its lists of watchers by value begin, or -1
    int ranges  # where its domain lies in the cells
    int range_count


cdef struct Node:
    Value total  # the sum of its terms, or what a global constraint keeps up to date
    Value violation
    unsigned char kind
    unsigned char output
    unsigned char is_queued
    int level  # above that of every node that it reads
    int result  # a variable, or 0
    int first  # of its inputs: the terms, and then the operands
    int terms
    int operands
    int cells  # where its constants and state begin
    int cell_count
    int place  # in the list of violated nodes, or -1
    float weight
    float unit  # a typical violation


cdef struct Input:
    int variable
    Value coefficient


cdef struct Watch:
    int node
    Value key  # a term's coefficient, or an operand's position


cdef struct Saved:
    Value* slot
    Value old


ctypedef vector[Saved] Trail


cdef inline void store(Trail& trail, Value* slot, Value value) noexcept nogil:
    cdef Saved saved
    saved.slot, saved.old = slot, slot[0]
    trail.push_back(saved)
    slot[0] = value


cdef inline Value magnitude(Value value) noexcept nogil:
    return -value if value < 0 else value


cdef inline bint in_ranges(const Value* ranges, int count, Value value) noexcept nogil:
    """The ranges are ascending pairs of bounds."""
    cdef int half
    while count > 1:
        half = count // 2
        if value >= ranges[2 * half]:
            ranges, count = ranges + 2 * half, count - half
        else:
            count = half
    return count == 1 and ranges[0] <= value <= ranges[1]
