"""Finds the sets of nodes that a point does not connect to the rest of their cycle."""

from collections.abc import Iterator, Sequence

from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.relaxation.rows.program import Cycle, added, combined

_TOLERANCE = 1e-4


def subtour_rows(cycle: Cycle, point: Sequence[float]) -> Iterator[Row]:
    """Rows that the point violates. The point only chooses among rows that hold in every solution."""
    nodes = range(len(cycle.stays))
    staying = [sum([a * point[j] for j, a in stay.items()]) for stay in cycle.stays]
    graph: dict[int, dict[int, float]] = {node: {} for node in nodes if staying[node] < 1 - _TOLERANCE}
    for (a, b), column in cycle.edges.items():
        if point[column] > _TOLERANCE and a in graph and b in graph:
            graph[a][b] = graph[b][a] = point[column]
    seen = set()
    for side, crossing in _light_cuts(graph):
        small, large = sorted((side, frozenset(nodes) - side), key=lambda part: (len(part), min(part)))
        inner, outer = min(small, key=staying.__getitem__), min(large, key=staying.__getitem__)
        if crossing < 2 * (1 - staying[inner] - staying[outer]) - _TOLERANCE and small not in seen:
            seen.add(small)
            yield _row(cycle, small, inner, outer)


def _row(cycle: Cycle, side: frozenset[int], inner: int, outer: int) -> Row:
    """If `inner` and `outer` both move, some node of `side` has its successor outside."""
    edges = {cycle.edges[a, b]: 1 for a in side for b in side if (a, b) in cycle.edges}
    kept = added([edges, *[cycle.stays[node] for node in side]])
    return Row(combined([(1, kept), (-1, cycle.stays[inner]), (-1, cycle.stays[outer])]), len(side) - 1)


def _light_cuts(graph: dict[int, dict[int, float]]) -> Iterator[tuple[frozenset[int], float]]:
    """Stoer and Wagner's contraction, which takes whole edges first. It meets a lightest cut."""
    members = {node: frozenset([node]) for node in graph}
    while len(graph) > 1:
        whole = ((a, b) for a, near in graph.items() for b, weight in near.items() if weight > 1 - _TOLERANCE)
        kept, merged = next(whole, None) or _last_two(graph)
        yield members[merged], sum(graph[merged].values())
        for other, weight in graph.pop(merged).items():
            del graph[other][merged]
            if other != kept:
                graph[kept][other] = graph[other][kept] = graph[kept].get(other, 0) + weight
        members[kept] |= members.pop(merged)
        if len(graph) > 1:
            yield members[kept], sum(graph[kept].values())


def _last_two(graph: dict[int, dict[int, float]]) -> tuple[int, int]:
    """The end of an order in which each node is the most tightly joined to those before it."""
    pull = dict.fromkeys(graph, 0.0)
    order = []
    while pull:
        order.append(max(pull, key=pull.__getitem__))
        del pull[order[-1]]
        for other, weight in graph[order[-1]].items():
            if other in pull:
                pull[other] += weight
    return order[-2], order[-1]
