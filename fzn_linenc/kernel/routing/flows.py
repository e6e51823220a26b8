"""Recognises the loads, times and vehicles that flow along a circuit.

A flow has a variable at each node, and each arc limits how it changes. Modellers write that with elements,
as `load[next[i]] = load[i] + demand[i]`, or arc by arc, as `next[i] = j -> time[j] >= time[i] + d[i, j]`.
A circuit of predecessors is the same with its arcs reversed. What is not recognised is left out, so the
result is only a guide.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.routing.cases import Case, Surroundings
from fzn_linenc.kernel.structure import Route
from fzn_linenc.problem import kinds
from fzn_linenc.problem.kinds import Constraint, Linear, Member, Reified

Range = tuple[int, int]

FAR = 1 << 38  # beyond any domain of the kernel


class Flow:
    def __init__(self, nodes: int) -> None:
        # For each tail and head: the value at the head, less that at the tail.
        self.gains: list[dict[int, Range]] = [{} for _ in range(nodes)]
        self.levels: list[Range] = []  # the values that each node allows
        self.variables: dict[int, int] = {}  # by node
        # What an arc says of the value at only one of its ends: by that end, and then the other.
        self.on_entering: list[dict[int, Range]] = [{} for _ in range(nodes)]
        self.on_leaving: list[dict[int, Range]] = [{} for _ in range(nodes)]

    def limit(self, tail: int, head: int, lo: int, hi: int) -> None:
        _narrow(self.gains[tail], head, lo, hi)

    def reversed(self) -> "Flow":
        flow = Flow(len(self.gains))
        flow.levels, flow.variables = self.levels, self.variables
        for tail, row in enumerate(self.gains):
            for head, (lo, hi) in row.items():
                flow.limit(head, tail, -hi, -lo)
        return flow


class FlowFinder:
    def __init__(self, domains: Sequence[Domain], relations: Sequence[Constraint], route: Route) -> None:
        self._domains, self._relations, self._route = domains, relations, route
        self._node_of = {x: node for node, x in enumerate(route.successors)}
        self._flow_of: dict[tuple[int, int], Flow] = {}  # by node and variable

    def flows(self) -> list[Flow]:
        self._by_elements()
        self._by_arcs()
        flows = [flow for flow in dict.fromkeys(self._flow_of.values()) if any(flow.gains)]
        for flow in flows:
            self._set_levels(flow)
        return flows

    def _flow_with(self, variables: Mapping[int, int]) -> Flow:
        """The flow of these variables, which may so far have been taken for several."""
        unfixed = [pair for pair in variables.items() if self._domains[pair[1]].size > 1]
        known = dict.fromkeys(filter(None, map(self._flow_of.get, unfixed)))
        flow, *others = known or [Flow(len(self._route.successors))]
        for other in others:
            flow.variables.update(other.variables)
            self._flow_of.update(dict.fromkeys(other.variables.items(), flow))
            for row, gains in zip(flow.gains, other.gains):
                row.update(gains)
        flow.variables.update(variables)
        self._flow_of.update(dict.fromkeys(unfixed, flow))
        return flow

    def _by_elements(self) -> None:
        surroundings = Surroundings(self._domains, self._relations, self._node_of.keys())
        cases = [(tail, case) for x, tail in self._node_of.items() for case in surroundings.cases(x)]
        read = {(case, e): self._read_by(case, e) for _, case in cases for e in case.elements}
        for variables in read.values():
            self._flow_with(variables)
        flows = dict.fromkeys(self._flow_of.values())
        for tail, case in cases:
            results = [(self._flow_with(read[case, element]), element.result) for element in case.elements]
            for flow, result in results + [(flow, 0) for flow in flows if flow not in dict(results)]:
                self._link(flow, tail, case, result)

    def _read_by(self, case: Case, element: kinds.Element) -> dict[int, int]:
        return {j - self._route.first: element.items[i] for j, i in case.tables[element.index].items()}

    def _link(self, flow: Flow, tail: int, case: Case, result: int) -> None:
        """`result` has the next node's value, or else is 0."""
        own, first = flow.variables.get(tail, 0), self._route.first
        if own == result == 0:
            return
        if own == result:
            for j in case.values:
                flow.limit(tail, j - first, 0, 0)
            return
        values, table = self._domains[result], case.tables.get(result, {})
        for j in case.values if result else ():
            _narrow(flow.on_entering[j - first], tail, table.get(j, values.lo), table.get(j, values.hi))
        for row in case.rows_on({x for x in (own, result) if self._domains[x].size > 1}):
            there, here = row.terms.get(result, 0), row.terms.get(own, 0)
            if (sign := there or here) in (1, -1) and here != there and abs(here) <= 1:
                for j, bound in case.solved(row, sign).items():
                    head, sides = j - first, _sides(row, sign, bound)
                    if there and here:
                        flow.limit(tail, head, *sides)
                    elif there:
                        _narrow(flow.on_entering[head], tail, *sides)
                    else:
                        _narrow(flow.on_leaving[tail], head, *sides)

    def _by_arcs(self) -> None:
        """A node's variables are those that the constraints on several of its arcs share."""
        links = list(self._implied_by_arcs())
        linears = [(tail, head, body) for tail, head, body in links if isinstance(body, Linear)]
        pairs = [link for link in linears if sorted(link[2].terms.values()) == [-1, 1]]
        counts = Counter([(node, x) for *arc, body in pairs for node in arc for x in body.variables()])
        for tail, head, body in pairs:
            at_tail, at_head = sorted(body.terms, key=lambda x: counts[head, x] - counts[tail, x])
            sign, flow = body.terms[at_head], self._flow_with({tail: at_tail, head: at_head})
            flow.limit(tail, head, *_sides(body, sign, sign * body.bound))
        for tail, head, test in links:
            if isinstance(test, Member):
                values = self._domains[test.variable] & test.values
                if known := self._flow_of.get((head, test.variable)):
                    _narrow(known.on_entering[head], tail, values.lo, values.hi)
                elif known := self._flow_of.get((tail, test.variable)):
                    _narrow(known.on_leaving[tail], head, values.lo, values.hi)

    def _implied_by_arcs(self) -> Iterator[tuple[int, int, kinds.Condition]]:
        """Each tail and head, with a condition that a binary clause makes the arc imply."""
        bodies = {r.literal: r.body for r in self._relations if isinstance(r, Reified)}
        arcs = {}
        for literal, body in bodies.items():
            if isinstance(body, Member) and body.variable in self._node_of:
                domain = self._domains[body.variable]
                for values, unused in ((domain & body.values, -literal), (domain - body.values, literal)):
                    if values.size == 1:
                        arcs[unused] = self._node_of[body.variable], values.lo - self._route.first
        for relation in self._relations if arcs else ():
            if isinstance(relation, kinds.Clause) and len(relation.literals) == 2:
                for unused, other in (relation.literals, relation.literals[::-1]):
                    implied = bodies.get(other)
                    if unused in arcs and implied and getattr(implied, "relation", "") != "!=":
                        yield *arcs[unused], implied

    def _set_levels(self, flow: Flow) -> None:
        """Where one end of an arc has a single value, what the arc says of the other end is a gain."""
        linked = {node for tail, row in enumerate(flow.gains) if row for node in (tail, *row)}
        for node, *given in zip(range(len(flow.gains)), flow.on_entering, flow.on_leaving):
            domain = self._domains[flow.variables.get(node, 0) if node in linked else 0]
            # Most arcs into a depot, or out of it, may give it the same value.
            resets = [set(ranges.values()) for ranges in given if 2 * len(ranges) > len(flow.gains)]
            fixed = [(lo, hi) for ranges in resets if len(ranges) == 1 for lo, hi in ranges if lo == hi]
            flow.levels.append(fixed[0] if fixed and node in linked else (domain.lo, domain.hi))
        for depot in [node for node, (lo, hi) in enumerate(flow.levels) if lo == hi]:
            level = flow.levels[depot][0]
            for node in [node for node in linked if flow.levels[node][0] < flow.levels[node][1]]:
                if values := flow.on_entering[node].get(depot):
                    flow.limit(depot, node, values[0] - level, values[1] - level)
                if values := flow.on_leaving[node].get(depot):
                    flow.limit(node, depot, level - values[1], level - values[0])


def _narrow(ranges: dict[int, Range], key: int, lo: int, hi: int) -> None:
    known_lo, known_hi = ranges.get(key, (-FAR, FAR))
    ranges[key] = min(max(lo, known_lo), FAR), max(min(hi, known_hi), -FAR)


def _sides(linear: Linear, sign: int, gain: int) -> Range:
    """The range of a gain that has this coefficient, and is `gain` where the constraint is tight."""
    if linear.relation == "=":
        return gain, gain
    return (-FAR, gain) if sign > 0 else (gain, FAR)
