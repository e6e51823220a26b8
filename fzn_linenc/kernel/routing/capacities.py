"""Capacities that are written as a sum for each vehicle, restated as loads that flow along the routes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.routing.flows import Flow
from fzn_linenc.problem import kinds
from fzn_linenc.problem.kinds import Constraint, Terms


def loads(domains: Sequence[Domain], relations: Sequence[Constraint], vehicles: Flow) -> Iterator[Flow]:
    """Those of a flow whose values are vehicles, and which is therefore fixed at the depots."""
    depots = {node: lo for node, (lo, hi) in enumerate(vehicles.levels) if lo == hi}
    visits = _visits(
        domains, relations, {x: node for node, x in vehicles.variables.items() if node not in depots}
    )
    sums = defaultdict[int, list[tuple[Terms, int]]](
        list
    )  # by vehicle: the demands by node, and the capacity
    for relation in relations if visits else ():
        terms, bound = _as_inequality(domains, relation)
        is_load = len(terms) > 1 and terms.keys() <= visits.keys() and min(terms.values()) > 0
        if is_load and len(named := {visits[x][1] for x in terms}) == 1:
            sums[named.pop()].append(({visits[x][0]: demand for x, demand in terms.items()}, bound))
    for resource in range(min(map(len, sums.values()), default=0)):
        demands = {node: demand for found in sums.values() for node, demand in found[resource][0].items()}
        most = max(found[resource][1] for found in sums.values())
        unusable = {node: most - sums[k][resource][1] if k in sums else 0 for node, k in depots.items()}
        yield _load(vehicles, demands, unusable, most)


def _visits(
    domains: Sequence[Domain], relations: Sequence[Constraint], nodes: Mapping[int, int]
) -> dict[int, tuple[int, int]]:
    """The Booleans that give a node one vehicle, with the two."""
    visits = {}
    for r in relations:
        if isinstance(r, kinds.Reified) and isinstance(r.body, kinds.Member) and r.body.variable in nodes:
            domain = domains[r.body.variable]
            values = domain & r.body.values if r.literal > 0 else domain - r.body.values
            visits.update({r.result: (nodes[r.body.variable], values.lo)} if values.size == 1 else {})
    return visits


def _as_inequality(domains: Sequence[Domain], relation: Constraint) -> tuple[Terms, int]:
    if isinstance(relation, kinds.Sum):
        return relation.terms, domains[relation.result].hi - relation.constant
    if isinstance(relation, kinds.Linear) and relation.relation == "<=":
        return relation.terms, relation.bound
    return {}, 0


def _load(vehicles: Flow, demands: Terms, unusable: Mapping[int, int], most: int) -> Flow:
    """It grows with the distance from the depot that names the vehicle, which may be at either end."""
    nodes = range(len(vehicles.gains))
    flow = Flow(len(nodes))
    flow.levels = [(unusable[node], unusable[node]) if node in unusable else (0, most) for node in nodes]
    is_forward = any(
        lo == hi
        for depot in unusable
        for head, (lo, hi) in vehicles.gains[depot].items()
        if head not in unusable
    )
    for node in [node for node in nodes if node not in unusable]:
        demand = demands.get(node, 0)
        for other in nodes:
            if is_forward:
                flow.limit(other, node, demand, demand)
            else:
                flow.limit(node, other, -demand, -demand)
    return flow
