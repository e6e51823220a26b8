"""all_different, inverse and the single cycle."""

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import AllDifferent, Inverse, SingleCycle
from fzn_linenc.problem.problem import Infeasible
from fzn_linenc.propagation.store import Store


def all_different(store: Store, constraint: AllDifferent) -> None:
    domains = store.domains
    fixed = [domains[item].lo for item in constraint.items if domains[item].size == 1]
    taken = [value for value in fixed if value not in constraint.exempt]
    if len(set(taken)) < len(taken):
        raise Infeasible
    if taken:
        free = Domain.of(taken).complement()
        for item in constraint.items:
            if domains[item].size > 1:
                store.keep(item, free)


def inverse(store: Store, constraint: Inverse) -> None:
    domains = store.domains
    for here, there in (constraint.forward, constraint.backward), (constraint.backward, constraint.forward):
        for i, variable in here.items():
            store.work += domains[variable].size
            store.keep(variable, Domain.of([j for j in domains[variable] if i in domains[there[j]]]))


def single_cycle(store: Store, constraint: SingleCycle) -> None:
    """A path of fixed arcs may close only if every other node can stay where it is."""
    domains = store.domains
    nodes = dict(enumerate(constraint.items, constraint.first))
    after = {node: domains[x].lo for node, x in nodes.items() if domains[x].size == 1}
    movers = {node for node, x in nodes.items() if node not in domains[x]}
    unseen = movers & after.keys()
    for first in [*sorted(unseen - set(after.values())), *sorted(unseen)]:
        path = [first]
        while path[-1] in unseen:
            unseen.remove(path[-1])
            path.append(after[path[-1]])
        if len(path) > 1 and path[-1] == first:
            for node in nodes.keys() - path:
                store.bound(nodes[node], node, node)
        elif len(path) > 1 and not movers.issubset(path):
            store.remove(nodes[path[-1]], first)
