"""Extrema, array accesses and arithmetic."""

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem.arithmetic import image, integer_root
from fzn_linenc.problem.kinds import Arithmetic, Choice, Element, Extremum, Lookup
from fzn_linenc.propagation.store import Store


def extremum(store: Store, function: Extremum) -> None:
    domains, result = store.domains, function.result
    pick = max if function.sign > 0 else min
    items = [domains[item] for item in function.items]
    store.bound(result, pick([item.lo for item in items]), pick([item.hi for item in items]))
    if any(item.has_holes for item in items):
        store.keep(result, Domain.union({span for item in items for span in item.ranges}))
    lo, hi = domains[result].lo, domains[result].hi
    least, most = (-INFINITY, hi) if function.sign > 0 else (lo, INFINITY)
    for item, domain in zip(function.items, items):
        if domain.hi > hi if function.sign > 0 else domain.lo < lo:
            store.bound(item, least, most)
    able = [item for item in function.items if domains[item].hi >= lo and domains[item].lo <= hi]
    if len(able) == 1:
        store.bound(able[0], lo, hi)


def element(store: Store, function: Element) -> None:
    domains, items = store.domains, function.items
    index, result = domains[function.index], domains[function.result]
    able = [i for i in index if domains[items[i]].meets(result)]
    store.work += 5 + 2 * index.size
    if len(able) < index.size:
        store.keep(function.index, Domain.of(able))
    if len(able) == 1:
        store.keep(function.result, domains[items[able[0]]])
        store.keep(items[able[0]], domains[function.result])
    else:
        store.keep(function.result, Domain.union({r for i in able for r in domains[items[i]].ranges}))


def lookup(store: Store, function: Lookup) -> None:
    index, result, table = store.domains[function.index], store.domains[function.result], function.table
    values = set(map(table.__getitem__, index))
    allowed = result.among(values)
    store.work += 6 + index.size // 2
    if len(allowed) < result.size:
        store.shrink(function.result, allowed)
    if len(allowed) < len(values):
        store.keep(function.index, Domain.of([i for i in index if table[i] in allowed]))


def choice(store: Store, function: Choice) -> None:
    truths = list(map(store.truth, function.weights))
    weights = [weight for weight, truth in zip(function.weights.values(), truths) if truth is not False]
    store.keep(function.result, Domain.of(weights if True in truths else [0, *weights]))


def arithmetic(store: Store, function: Arithmetic) -> None:
    domains = store.domains
    x, y = domains[function.x], domains[function.y]
    store.keep(function.result, image(function.operation, x, y))
    z = domains[function.result]
    store.work += 10
    if function.operation == "times":
        if function.x == function.y:
            store.bound(function.result, 0, INFINITY)
            _bound_base(store, function.x, 2, z.magnitude)
        for factor, other in (function.x, y), (function.y, x):
            if 0 not in other or 0 not in z:
                store.keep(factor, image("div", z, other))
    elif function.operation == "div":
        largest = (z.magnitude + 1) * y.magnitude
        store.bound(function.x, -largest, largest)
    elif function.operation == "pow":
        if y.lo > 0:
            _bound_base(store, function.x, y.lo, z.magnitude)
        if x.lo > 1 or x.hi < -1:
            store.bound(function.y, -INFINITY, z.magnitude.bit_length() - 1 if z.bounded else INFINITY)


def _bound_base(store: Store, base: int, exponent: int, largest: int) -> None:
    """By `abs(base) ** exponent <= largest`."""
    if largest < INFINITY:
        root = integer_root(largest, exponent)
        store.bound(base, -root, root)
