"""A tour that is written as a permutation, with a cost for each two neighbours: `d[x[i], x[i + 1]]`.

The values are the nodes. Unless the last position is a neighbour of the first, one more node closes the tour,
and its arcs cost what the two ends pay for their values.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.kernel.routing.circuits import Costs
from fzn_linenc.kernel.routing.flows import Flow
from fzn_linenc.problem import kinds

_Pairs = Mapping[int, Mapping[int, tuple[kinds.Lookup, kinds.Sum]]]  # by either variable, and the other


class Permutation(NamedTuple):
    positions: Sequence[int]
    labels: Sequence[int | None]  # the value of each node. The one that closes the tour has none
    costs: Costs
    flows: Sequence[Flow] = ()
    name: str = "permutation"

    def successors(self, value_of: Callable[[int], int]) -> list[int]:
        nodes = [0] * (self.labels[0] is None) + [self.labels.index(value_of(x)) for x in self.positions]
        return [head for _, head in sorted(zip(nodes, [*nodes[1:], nodes[0]]))]

    def values(self, successors: Sequence[int]) -> dict[int, int]:
        nodes = [0]
        while successors[nodes[-1]]:
            nodes.append(successors[nodes[-1]])
        return dict(
            zip(self.positions, [label for node in nodes if (label := self.labels[node]) is not None])
        )


def permutations(kernel: Kernel) -> Iterator[Permutation]:
    domains, pairs = kernel.loader.domains, _priced_pairs(kernel)
    for constraint in kernel.loaded.constraints if pairs else ():
        if isinstance(constraint, kinds.AllDifferent) and not constraint.exempt.size:
            items = {x for x in constraint.items if domains[x].size > 1}
            taken = Domain.of([domains[x].lo for x in constraint.items if x not in items])
            values = Domain.union([stretch for x in items for stretch in domains[x].ranges]) - taken
            if values.size == len(items) > 2 and (positions := _chain(items, pairs)):
                yield _permutation(kernel, positions, list(values), pairs)


def _priced_pairs(kernel: Kernel) -> _Pairs:
    indices = {}
    for r in (*kernel.loaded.definitions, *kernel.loaded.constraints):
        if isinstance(r, kinds.Table) and r.affine:
            indices[r.items[0]] = r.as_sum()
        elif isinstance(r, kinds.Sum) and r.terms:
            indices[r.result] = r
    pairs = defaultdict[int, dict[int, tuple[kinds.Lookup, kinds.Sum]]](dict)
    for lookup in kernel.loaded.definitions:
        is_priced = lookup.result in kernel.structure.weights
        if is_priced and isinstance(lookup, kinds.Lookup) and lookup.index in indices:
            x, *others = indices[lookup.index].terms
            for y in others if len(others) == 1 else ():
                pairs[x][y] = pairs[y][x] = lookup, indices[lookup.index]
    return dict(pairs)


def _chain(items: set[int], pairs: _Pairs) -> list[int]:
    """The items in the order of their costs, or none if those form no single path or cycle."""
    neighbours = {x: sorted(items.intersection(pairs.get(x, ()))) for x in sorted(items)}
    chain: dict[int, None] = {}
    onward = [min(neighbours, key=lambda x: len(neighbours[x]))]
    while onward:
        chain[onward[0]] = None
        onward = [x for x in neighbours[onward[0]] if x not in chain]
    return list(chain) if len(chain) == len(items) and max(map(len, neighbours.values())) <= 2 else []


def _permutation(kernel: Kernel, positions: list[int], values: list[int], pairs: _Pairs) -> Permutation:
    """The pair with the most values stands for all."""
    domains, structure = kernel.loader.domains, kernel.structure
    x, y = max(pairwise(positions), key=lambda pair: domains[pair[0]].size * domains[pair[1]].size)
    (lookup, index), is_open = pairs[x][y], positions[0] not in pairs[positions[-1]]
    weight, nodes = structure.weights[lookup.result], list(enumerate(values, is_open))
    costs: Costs = []
    for _, a in nodes:
        cells = [
            (head, lookup.table.get(index.constant + index.terms[x] * a + index.terms[y] * b))
            for head, b in nodes
            if b != a
        ]
        costs.append({head: weight * cell for head, cell in cells if cell is not None})
    if not is_open:
        return Permutation(positions, values, costs)
    first, last = (structure.prices.get(end, {}) for end in (positions[0], positions[-1]))
    for row, value in zip(costs, values):
        row.update({0: last.get(value, 0)} if value in domains[positions[-1]] else {})
    leaving = {head: first.get(value, 0) for head, value in nodes if value in domains[positions[0]]}
    return Permutation(positions, [None, *values], [leaving, *costs])
