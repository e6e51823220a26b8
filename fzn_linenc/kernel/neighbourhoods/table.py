"""The kinds of neighbourhood that suit a problem: each way to choose, on each pool of variables."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from fzn_linenc.kernel.branching.base import Variables
from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.kernel.neighbourhoods.base import Neighbourhood, Stretches
from fzn_linenc.kernel.neighbourhoods.holding import Holder, OrderHolder
from fzn_linenc.kernel.neighbourhoods.routes import RouteSegments
from fzn_linenc.kernel.neighbourhoods.values import EqualValues, NearValues
from fzn_linenc.kernel.neighbourhoods.walks import CostWalk, Graph, Walk
from fzn_linenc.thresholds import LIMITS

_DISTINCT = 1.3  # times the size of one pool, from which another is worth having too
_ASKED_FAVOUR = 10  # of the modeller's own neighbourhood

# Each gives None where it does not apply.
NEIGHBOURHOODS: dict[str, Callable[[Kernel, Graph], Neighbourhood | None]] = {
    "scattered": lambda k, _: Neighbourhood(k.free, k.seed()),
    "stretches": lambda k, _: Stretches(k.free, k.seed()),
    "near values": lambda k, _: NearValues(k.free, k.seed()),
    "equal values": lambda k, _: EqualValues(k.free, k.seed()),
    "walk": lambda k, graph: Walk(k.free, k.seed(), graph),
    "cost walk": lambda k, graph: CostWalk(k.free, k.seed(), graph, k.structure.objective),
    "route segments": lambda k, _: RouteSegments(k.free, k.seed(), k.prices) if k.structure.routes else None,
}


class Kind(NamedTuple):
    name: str
    neighbourhood: Neighbourhood
    pool: Variables
    holder: Holder
    lets_times_follow: bool = False
    nests: bool = True
    size: int = 0  # if it is not to adapt
    favour: float = 1


def kinds_for(kernel: Kernel) -> Iterator[Kind]:
    loaded, guide = kernel.loaded, kernel.guide
    scopes = [relation.variables() for relation in (*loaded.definitions, *loaded.constraints)]
    graph = Graph(len(kernel.problem.domains), scopes, [function.result for function in loaded.definitions])
    ways = {name: way for name, make in NEIGHBOURHOODS.items() if (way := make(kernel, graph))}
    by_value = Holder(kernel.free)
    if guide.relaxed:
        size = max(1, len(guide.relaxed) * (100 - guide.percent_kept) // 100)
        asked = Kind("relax_and_reconstruct", ways["scattered"], Variables(guide.relaxed), by_value)
        yield asked._replace(nests=False, size=size, favour=_ASKED_FAVOUR)
    for pool in map(Variables, _pools(kernel)):
        yield from [Kind(name, way, pool, by_value) for name, way in ways.items()]
    structure = kernel.structure
    if structure.starts and not structure.routes:
        resources = [(resource.tasks, resource.capacity) for resource in structure.resources]
        holder: Holder = OrderHolder(kernel.free, structure.orders, resources, structure.companions)
        choices = list(dict.fromkeys([*structure.choices, *structure.starts]))
    else:
        successors = [x for route in structure.routes for x in route.successors]
        holder, choices = by_value, successors or structure.choices
    is_new = holder is not by_value or len(choices) < len(structure.choices) + len(structure.times)
    if is_new and len(choices) >= LIMITS.fewest_decisions:
        pool, nests = Variables(choices), holder is by_value
        yield from [Kind(f"{name}, by order", way, pool, holder, True, nests) for name, way in ways.items()]


def _pools(kernel: Kernel) -> list[list[int]]:
    """The annotation's variables, all that nothing defines, and those of them that are not in the cost."""
    structure, domains = kernel.structure, kernel.loader.domains
    is_whole_cost = structure.objective if len(structure.objective) == 1 else {}
    annotated = [
        x
        for x in kernel.annotated
        if domains[x].size > 1 and x not in structure.slack and x not in is_whole_cost
    ]
    undefined = [x for x in structure.undefined if x not in structure.slack]
    annotated_undefined = [x for x in annotated if x not in structure.defined]
    if 2 * len(annotated_undefined) > len(annotated):
        annotated = annotated_undefined
    pools: list[list[int]] = []
    for pool in (annotated, undefined, [x for x in undefined if x not in structure.objective]):
        is_distinct = all(len({*pool, *other}) > _DISTINCT * min(len(pool), len(other)) for other in pools)
        if len(pool) >= LIMITS.fewest_decisions and is_distinct:
            pools.append(pool)
    return pools
