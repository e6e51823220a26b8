"""all_different, inverse, and the single cycle of circuit and subcircuit."""

from collections import defaultdict
from heapq import heapify, heappop, heappush
from itertools import combinations

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.forms import all_different_by_value
from fzn_linenc.domain import Domain
from fzn_linenc.integers import LogInteger
from fzn_linenc.problem.kinds import AllDifferent, Inverse, SingleCycle
from fzn_linenc.sat import gates
from fzn_linenc.sat.at_most_one import at_most_one
from fzn_linenc.sat.formula import FALSE, Formula
from fzn_linenc.thresholds import LIMITS

Arcs = dict[int, dict[int, int]]  # the literal of each arc, by tail and head


def all_different(to: Encoding, constraint: AllDifferent) -> None:
    """At most one taker for each value. In a permutation, also at least one."""
    items = to.integers(constraint.items)
    if not all_different_by_value(to.problem, constraint):
        for x, y in combinations(items, 2):
            to.post([(1, x), (-1, y)], "!=", 0, -x.within(constraint.exempt))
        return
    takers = defaultdict[int, list[int]](list)
    for item in items:
        for value in item.domain - constraint.exempt:
            takers[value].append(item.equals(value))
    spare = len(takers) - sum([not item.domain.meets(constraint.exempt) for item in items])
    if spare < 0:
        to.formula.add()
    for literals in takers.values():
        at_most_one(to.formula, literals)
        if spare == 0:
            to.formula.add(*literals)


def inverse(to: Encoding, constraint: Inverse) -> None:
    for here, there in (constraint.forward, constraint.backward), (constraint.backward, constraint.forward):
        for i, variable in here.items():
            for j in to.problem.domains[variable]:
                to.formula.add(-to.integer(variable).equals(j), to.integer(there[j]).equals(i))


def single_cycle(to: Encoding, constraint: SingleCycle) -> None:
    """One node that moves is the root. Without the arcs into it, the graph must have no cycle."""
    formula, domains = to.formula, to.problem.domains
    successors = dict(enumerate(constraint.items, constraint.first))
    moves = {node: -to.integer(x).equals(node) for node, x in successors.items()}
    is_root, earlier_moves = {}, FALSE
    for node in sorted(successors, key=lambda node: node in domains[successors[node]]):
        is_root[node] = gates.all_of(formula, (moves[node], -earlier_moves))
        earlier_moves = gates.any_of(formula, (moves[node], earlier_moves))
    arcs: Arcs = {}
    for tail, x in successors.items():
        used = {
            h: gates.all_of(formula, (to.integer(x).equals(h), -is_root[h])) for h in domains[x].without(tail)
        }
        arcs[tail] = {head: literal for head, literal in used.items() if literal != FALSE}
    if order := _elimination_order(arcs):
        _acyclic_by_elimination(formula, arcs, order)
    else:
        ranks = {node: LogInteger(formula, Domain.span(1, len(arcs))) for node in arcs}
        for tail, heads in arcs.items():
            for head, literal in heads.items():
                to.linear.post([(1, ranks[tail]), (-1, ranks[head])], "<=", -1, literal)


def _elimination_order(arcs: Arcs) -> list[int] | None:
    """Least degree first, or None if that takes too many clauses."""
    heads = {node: set(arcs[node]) for node in arcs}
    tails: dict[int, set[int]] = {node: set() for node in arcs}
    for tail in arcs:
        for head in arcs[tail]:
            tails[head].add(tail)
    heap = [(len(heads[node]) * len(tails[node]), node) for node in arcs]
    heapify(heap)
    order, clauses = [], 0
    while heap:
        noted, node = heappop(heap)
        if (paths := len(heads[node]) * len(tails[node])) > noted:
            heappush(heap, (paths, node))
            continue
        order.append(node)
        if (clauses := clauses + paths) > LIMITS.most_elimination_clauses:
            return None
        for near, far in (heads, tails), (tails, heads):
            for neighbour in far[node]:
                near[neighbour] |= near[node]
                near[neighbour] -= {node, neighbour}
    return order


def _acyclic_by_elimination(formula: Formula, arcs: Arcs, order: list[int]) -> None:
    """Vertex elimination (Rankooh and Rintanen): a path through a removed node becomes an arc of its own."""
    paths: Arcs = {node: {} for node in arcs}
    tails = defaultdict[int, list[int]](list)

    def path(tail: int, head: int) -> int:
        if head not in paths[tail]:
            paths[tail][head] = formula.new_literal()
            tails[head].append(tail)
        return paths[tail][head]

    formula.extend([(-literal, path(tail, head)) for tail in arcs for head, literal in arcs[tail].items()])
    for node in order:
        onward = paths.pop(node)
        for tail in tails[node]:
            if tail in paths:
                into = paths[tail].pop(node)
                formula.extend(
                    [(-into, -out, FALSE if h == tail else path(tail, h)) for h, out in onward.items()]
                )
