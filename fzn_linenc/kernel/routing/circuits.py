"""A tour that is written as a `circuit` or `subcircuit`, with the costs of its arcs."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.kernel.routing.flows import Flow, FlowFinder
from fzn_linenc.kernel.structure import Route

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
    relations = [*kernel.loaded.definitions, *kernel.loaded.constraints]
    for route in kernel.structure.routes:
        flows = FlowFinder(kernel.loader.domains, relations, route).flows()
        if costs := _arc_costs(kernel, route, flows):
            yield Circuit(route, costs, flows)


def _arc_costs(kernel: Kernel, route: Route, flows: Sequence[Flow]) -> Costs | None:
    """Those in the objective, or else the least gains of a flow that is in it."""
    structure, domains = kernel.structure, kernel.loader.domains
    timed = [flow for flow in flows if any(structure.weights.get(x, 0) > 0 for x in flow.variables.values())]
    is_priced = any(x in structure.prices for x in route.successors)
    if not (is_priced or timed):
        return None
    costs = []
    for tail, x in enumerate(route.successors):
        if is_priced:
            prices = structure.prices.get(x, {})
            costs.append({j - route.first: prices.get(j, 0) for j in domains[x]})
        else:
            gains = timed[0].gains[tail]
            costs.append({j - route.first: max(gains.get(j - route.first, (0, 0))[0], 0) for j in domains[x]})
    return costs
