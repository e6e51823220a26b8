"""Constraint weights, which keep the search near the edge of the feasible region.

After a batch of moves each violated constraint gains weight, and if there is none, all weights decay. The
longer either lasts, the faster it goes. All gain the same amount, a share of their mean: growth in proportion
to each one's own weight lets a few dwarf the rest.
"""

from libc.math cimport exp

from fzn_linenc.kernel.literals cimport Value
from fzn_linenc.kernel.local.graph cimport Graph
from fzn_linenc.kernel.local.nodes cimport Node
from fzn_linenc.kernel.local.sampling cimport pick
from fzn_linenc.kernel.random cimport Random

cdef enum:
    MOST_RAISED = 32  # at a time
    PATIENCE = 500  # batches, after which the rate has doubled
    RANGE = 100_000  # from a typical change of cost to the greatest weight
    STEPS_PER_DECAY = 30  # for each node, so that the passes over them cost little


cdef struct Weights:
    double ceiling
    double heaviest
    double decay  # that is due, as a logarithm
    Value next_decay
    Value streak  # of batches that ended feasible, or that did not
    bint was_feasible


cdef inline void start_weights(Weights* weights, Graph graph, double typical_change) noexcept nogil:
    cdef size_t i
    weights.heaviest, weights.ceiling = typical_change, RANGE * typical_change
    for i in range(graph.nodes.size()):
        graph.nodes[i].weight = typical_change


cdef inline void adjust_weights(Weights* weights, Graph graph, Random* random, double least) noexcept nogil:
    cdef double rate, slowest = 0.003, fastest_growth = 0.015, decay_share = 0.15
    weights.streak = weights.streak + 1 if weights.was_feasible == graph.violated.empty() else 0
    weights.was_feasible = graph.violated.empty()
    rate = slowest * (1 + weights.streak / <double>PATIENCE)
    if weights.was_feasible:
        weights.decay += decay_share * rate
    else:
        raise_weights(weights, graph, random, min(rate, fastest_growth), least)
    if graph.steps >= weights.next_decay or weights.heaviest > 2 * weights.ceiling:
        decay_weights(weights, graph, least)


cdef inline void raise_weights(
    Weights* weights, Graph graph, Random* random, double rate, double least
) noexcept nogil:
    cdef Node* node
    cdef int i, count = min(<int>graph.violated.size(), <int>MOST_RAISED)
    cdef double mean = 0
    for i in range(count):
        mean += graph.nodes[graph.violated[i]].weight / count
    while count:
        node = &graph.nodes[graph.violated[pick(random, graph.violated.size())]]
        node.weight += rate * (mean + least)
        weights.heaviest = max(weights.heaviest, node.weight)
        count -= 1


cdef inline void decay_weights(Weights* weights, Graph graph, double least) noexcept nogil:
    cdef double factor = min(exp(-weights.decay), weights.ceiling / weights.heaviest)
    cdef size_t i
    for i in range(graph.nodes.size()):
        graph.nodes[i].weight = max(graph.nodes[i].weight * factor, least)
    weights.heaviest, weights.decay = max(weights.heaviest * factor, least), 0
    weights.next_decay = graph.steps + STEPS_PER_DECAY * graph.nodes.size()
