"""A tour that is written as a `circuit` or `subcircuit`, with the costs of its arcs."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.kernel.routing.capacities import loads
from fzn_linenc.kernel.routing.flows import Flow, FlowFinder, Range
from fzn_linenc.kernel.structure import Route
from fzn_linenc.problem.kinds import Inverse

Costs = list[dict[int, float]]  # by tail and head. An arc that is missing is forbidden


class Circuit(NamedTuple):
    route: Route
    costs: Costs
    flows: Sequence[Flow]
    name: str = "circuit"

    def successors(self, value_of: Callable[[int], int]) -> list[int]:
        return [value_of(x) - self.route.first for x in self.route.successors]

    def values(self, successors: Sequence[int]) -> dict[int, int]:
        return {x: head + self.route.first for x, head in zip(self.route.successors, successors)}


def circuits(kernel: Kernel) -> Iterator[Circuit]:
    """Those whose arcs have costs."""
    domains, relations = kernel.loader.domains, [*kernel.loaded.definitions, *kernel.loaded.constraints]
    for route in kernel.structure.routes:
        flows, inverses = FlowFinder(domains, relations, route).flows(), list(_inverses(kernel, route))
        for inverse in inverses:
            flows += [flow.reversed() for flow in FlowFinder(domains, relations, inverse).flows()]
        flows += [load for flow in flows for load in loads(domains, relations, flow)]
        if costs := _prices(kernel, route, inverses) or _durations(kernel, route, flows):
            yield Circuit(route, costs, flows)


def _inverses(kernel: Kernel, route: Route) -> Iterator[Route]:
    """The same tour, by its predecessors."""
    nodes = dict(enumerate(route.successors, route.first))
    for c in kernel.loaded.constraints:
        for one, other in (
            ((c.forward, c.backward), (c.backward, c.forward)) if isinstance(c, Inverse) else ()
        ):
            if one == nodes and other.keys() == nodes.keys():
                yield Route([other[node] for node in nodes], route.first)


def _prices(kernel: Kernel, route: Route, inverses: Sequence[Route]) -> Costs | None:
    """What the objective charges for each arc."""
    prices, first = kernel.structure.prices, route.first
    if not any(x in prices for some in (route, *inverses) for x in some.successors):
        return None
    costs = [
        {j - first: prices.get(x, {}).get(j, 0) for j in kernel.loader.domains[x]} for x in route.successors
    ]
    for inverse in inverses:
        for head, x in enumerate(inverse.successors):
            for i, price in prices.get(x, {}).items():
                if head in costs[i - first]:
                    costs[i - first][head] += price
    return costs


def _durations(kernel: Kernel, route: Route, flows: Sequence[Flow]) -> Costs | None:
    """The least change along each arc of a flow that is in the objective."""
    weights, domains = kernel.structure.weights, kernel.loader.domains
    timed = next((f for f in flows if any(weights.get(x, 0) > 0 for x in f.variables.values())), None)
    if not timed:
        return None
    heads = [[j - route.first for j in domains[x]] for x in route.successors]
    return [
        {head: least_change(row.get(head, (0, 0))) for head in some} for row, some in zip(timed.gains, heads)
    ]


def least_change(gain: Range) -> int:
    return max(gain[0], -gain[1], 0)
