cimport cython

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.local.graph cimport Graph
from fzn_linenc.kernel.local.nodes cimport Node, Watch, magnitude
from fzn_linenc.kernel.local.sampling cimport Change, Sampler
from fzn_linenc.kernel.random cimport Random
from fzn_linenc.kernel.vector cimport vector


cpdef enum Move:
    CHANGE  # one variable takes another value
    SWAP  # two that share a constraint exchange values
    DISPLACE  # under all_different, the holder of the new value takes the old one
    SWAP_BLOCKS  # two parallel runs of variables exchange values
    FILL  # a run takes one value
    SHIFT  # the value at one end of a run moves to the other
    REVERSE  # a run's values
    REPAIR_CHAIN  # a change, and then repairs of what it breaks
    KEMPE_CHAIN  # the same, but the repairs exchange the first change's two values
    OR_OPT  # a path of a circuit moves elsewhere
    TWO_OPT  # a path of a circuit is reversed
    TOGGLE_VISIT  # a node joins or leaves a subcircuit


cdef enum:
    MOVE_COUNT = 12


@cython.final
cdef class Moves:
    cdef Graph graph
    cdef Sampler sampler
    cdef Random* random
    cdef Value floor
    cdef int guide  # a variable that is added to the cost, in thousandths, or 0
    cdef int longest_run, longest_chain
    cdef vector[int] position  # of each decision variable, in the model's arrays
    cdef vector[int] stride  # from there to the next decision variable
    cdef vector[int] at  # the decision variable at each position, or 0
    cdef vector[int] all_different  # for each variable, a node or -1
    cdef vector[Watch] cycle  # likewise, with its place there

    cdef vector[int] moved  # by the move in hand
    cdef Value old_cost, old_guide
    cdef vector[Change] plan
    cdef vector[int] run

    cdef bint make(self, int move, double allowance) noexcept nogil
    cdef bint is_possible(self, int move) noexcept nogil

    cdef Change _first_change(self) noexcept nogil
    cdef void _plan(self, int x, Value value) noexcept nogil
    cdef void _plan_swap(self, int x, int y) noexcept nogil
    cdef bint _apply_plan(self) noexcept nogil
    cdef int _partner(self, Change change) noexcept nogil
    cdef int _holder(self, int number, Value value) noexcept nogil
    cdef int _run_length(self) noexcept nogil
    cdef int _step_from(self, int x) noexcept nogil
    cdef int _beside(self, int x, int offset) noexcept nogil
    cdef void _plan_blocks(self, int x, int y) noexcept nogil
    cdef void _plan_run(self, int move, Change change) noexcept nogil
    cdef void _plan_tour(self, int move, Change change) noexcept nogil
    cdef void _plan_insertion(self, Node* tour, int a, int b, int before_b) noexcept nogil
    cdef void _plan_reversal(self, Node* tour, int a, int b) noexcept nogil
    cdef void _plan_arc(self, Node* tour, int tail, int head) noexcept nogil
    cdef void _follow_chain(self, Value old, Value new, bint is_kempe, double allowance) noexcept nogil
    cdef int _newly_violated(self) noexcept nogil


cdef inline double worsening(Moves moves) noexcept nogil:
    """Of the move in hand. A cost below the floor is no solution, so it counts as that far above."""
    cdef Value distance = magnitude(moves.graph.cost - moves.floor) - magnitude(moves.old_cost - moves.floor)
    cdef Value slope = moves.graph.variables[moves.guide].value - moves.old_guide
    return distance + 0.001 * slope + moves.graph.penalty
