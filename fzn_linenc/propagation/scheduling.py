"""Resources. `overload.py` has the counting argument that looks across them."""

from fzn_linenc.domain import INFINITY
from fzn_linenc.problem.kinds import Cumulative, NoOverlap
from fzn_linenc.propagation.store import Store


def cumulative(store: Store, constraint: Cumulative) -> None:
    domains = store.domains
    demands = [demand for _, duration, demand in constraint.tasks if domains[duration].lo > 0]
    store.bound(constraint.capacity, max([domains[demand].lo for demand in demands], default=0), INFINITY)
    for demand in demands:
        store.bound(demand, 0, domains[constraint.capacity].hi)


def no_overlap(store: Store, constraint: NoOverlap) -> None:
    """Nothing: the pairs are left to the search."""
