"""Searches tours by their arcs' costs and their flows alone. The kernel judges each result."""

from collections.abc import Mapping

from fzn_linenc.kernel.kernel import TICKS, Kernel
from fzn_linenc.kernel.proposals import Proposal, Unrecognised
from fzn_linenc.kernel.routing.circuits import Circuit, circuits, least_change
from fzn_linenc.kernel.routing.flows import FAR, Range
from fzn_linenc.kernel.routing.permutations import Permutation, permutations
from fzn_linenc.kernel.routing.ruin import RuinAndRecreate
from fzn_linenc.kernel.routing.tour import Network, Tour


class RouteSearch:
    def __init__(self, kernel: Kernel) -> None:
        """For the tour of which most is recognised. Raises `Unrecognised`."""
        tours: list[Circuit | Permutation] = [*circuits(kernel), *permutations(kernel)]
        if not tours:
            raise Unrecognised
        found = max(tours, key=lambda tour: len(tour.flows))
        self._kernel, self._written, self._costs = kernel, found, found.costs
        self._nodes, self._flows = (
            range(len(found.costs)),
            [(flow.levels, flow.gains) for flow in found.flows],
        )
        self._depots = self._find_depots()
        if len(self._depots) + 1 >= len(self._nodes):
            raise Unrecognised
        self.summary = (
            f"a {found.name} of {len(self._nodes)} nodes, "
            f"with {len(self._depots)} fixed and {len(found.flows)} flows"
        )
        self._network = Network(found.costs, self._depots, self._flows)
        start = Tour(self._network)
        self.is_ready = start.follow(self._skeleton())
        self._search = self._starting_from(start)

    def adopt(self) -> None:
        successors, nodes = self._written.successors(self._kernel.engine.value), self._depots[:1]
        while successors[nodes[-1]] != nodes[0]:
            nodes.append(successors[nodes[-1]])
        if set(self._depots) <= set(nodes) and (tour := Tour(self._network)).follow(nodes):
            self._search = self._search if self.is_ready else self._starting_from(tour)
            self._search.adopt(tour)
            self.is_ready = True

    def propose(self, work: int) -> Proposal | None:
        ticks = self._search.ticks
        is_better = self._search.search(TICKS * work)
        self._kernel.solver.trail.spend(self._search.ticks - ticks)
        return Proposal(self._written.values(self._search.best.successors())) if is_better else None

    def _starting_from(self, tour: Tour) -> RuinAndRecreate:
        return RuinAndRecreate(tour, map(self._size, self._nodes), self._kernel.seed())

    def _find_depots(self) -> list[int]:
        """The nodes that are never moved: the ends of fixed arcs, and those at which a flow starts afresh."""
        depots = [
            end
            for tail, row in enumerate(self._costs)
            if len(row) == 1
            for end in (tail, *row)
            if tail not in row
        ]
        for allowed, _ in self._flows:
            fixed = [
                node for node, (lo, hi) in enumerate(allowed) if lo == hi and node not in self._costs[node]
            ]
            depots += fixed if 3 * len(fixed) <= 2 * len(allowed) else []
        visited = [node for node, row in enumerate(self._costs) if node not in row]
        return list(dict.fromkeys(depots or visited[:1] or [0]))

    def _skeleton(self) -> list[int]:
        """A tour of the depots: each goes on to the first that its arcs and the flows allow."""
        nodes, left = self._depots[:1], self._depots[1:]
        while left:
            tail = nodes[-1]
            nodes.append(
                max(left, key=lambda head: (head in self._costs[tail], self._may_follow(tail, head)))
            )
            left.remove(nodes[-1])
        return nodes

    def _may_follow(self, tail: int, head: int) -> bool:
        for allowed, gains in self._flows:
            lo, hi = gains[tail].get(head, (-FAR, FAR))
            if allowed[tail][0] + lo > allowed[head][1] or allowed[tail][1] + hi < allowed[head][0]:
                return False
        return True

    def _size(self, node: int) -> float:
        """The part of each flow's range that the node surely uses."""
        return sum(
            [_least_use(gains[node]) / max(max(hi for _, hi in allowed), 1) for allowed, gains in self._flows]
        )


def _least_use(gains: Mapping[int, Range]) -> int:
    return min(map(least_change, gains.values()), default=0)
