"""Recognises the loads, times and vehicles that flow along a circuit.

A flow has a variable at each node, and each arc limits how it changes. Modellers write that with elements,
as `load[next[i]] = load[i] + demand[i]`, or arc by arc, as `next[i] = j -> time[j] >= time[i] + d[i, j]`.
A circuit of predecessors is the same with its arcs reversed. What is not recognised is left out, so the
result is only a guide.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.structure import Route
from fzn_linenc.problem import kinds
from fzn_linenc.problem.kinds import Constraint, Element, Linear, Lookup, Member, Reified

Range = tuple[int, int]

FAR = 1 << 38  # beyond any domain of the kernel


@dataclass(eq=False)
class Flow:
    gains: list[dict[int, Range]]  # for each tail and head: the value at the head, less that at the tail
    variables: dict[int, int] = field(default_factory=dict)  # by node. At any other, the value is 0

    def limit(self, tail: int, head: int, lo: int, hi: int) -> None:
        known_lo, known_hi = self.gains[tail].get(head, (-FAR, FAR))
        self.gains[tail][head] = min(max(lo, known_lo), FAR), max(min(hi, known_hi), -FAR)


class FlowFinder:
    def __init__(self, domains: Sequence[Domain], relations: Sequence[Constraint], route: Route) -> None:
        self._domains, self._relations, self._route = domains, relations, route
        self._node_of = {x: node for node, x in enumerate(route.successors)}
        self._lookups = {r.result: r for r in relations if isinstance(r, Lookup) and r.index in self._node_of}
        self._flow_of: dict[tuple[int, int], Flow] = {}  # by node and variable

    def flows(self) -> list[Flow]:
        self._by_elements()
        self._by_arcs()
        return [flow for flow in dict.fromkeys(self._flow_of.values()) if any(flow.gains)]

    def _flow_with(self, variables: Mapping[int, int]) -> Flow:
        unfixed = [pair for pair in variables.items() if self._domains[pair[1]].size > 1]
        flow = next(filter(None, map(self._flow_of.get, unfixed)), None)
        flow = flow or Flow([{} for _ in self._route.successors])
        flow.variables.update(variables)
        self._flow_of.update(dict.fromkeys(unfixed, flow))
        return flow

    def _by_elements(self) -> None:
        first = self._route.first
        elements = [r for r in self._relations if isinstance(r, Element) and r.index in self._node_of]
        flows = [
            self._flow_with({j - first: element.items[j] for j in self._domains[element.index]})
            for element in elements
        ]
        linears = defaultdict[int, list[Linear]](list, {element.result: [] for element in elements})
        for relation in self._relations:
            linear = relation.equation() if isinstance(relation, kinds.Sum) else relation
            if isinstance(linear, Linear) and linear.relation != "!=":
                for result in linears.keys() & linear.terms.keys():
                    linears[result].append(linear)
        for element, flow in zip(elements, flows):
            tail, values = self._node_of[element.index], self._domains[element.result]
            own = flow.variables.get(tail, 0)
            if own == element.result or self._domains[own].size == 1 or not own:
                level = self._domains[own].lo if own else 0
                gain = (0, 0) if own == element.result else (values.lo - level, values.hi - level)
                for j in self._domains[element.index]:
                    flow.limit(tail, j - first, *gain)
            for linear in linears[element.result]:
                self._link(flow, element, linear)

    def _link(self, flow: Flow, element: Element, linear: Linear) -> None:
        """If the constraint compares the next node's value with this node's and with lookups on the arc."""
        tail, sign = self._node_of[element.index], linear.terms[element.result]
        own = flow.variables.get(tail, 0)
        offset = self._domains[own].lo if own and own not in linear.terms else 0
        tables = []
        for x, coefficient in linear.terms.items():
            if x in self._lookups and self._lookups[x].index == element.index:
                tables.append((sign * coefficient, self._lookups[x].table))
            elif x != element.result and (x != own or coefficient != -sign):
                return
        if abs(sign) != 1 or (own and own not in linear.terms and self._domains[own].size > 1):
            return
        for j in self._domains[element.index]:
            gain = sign * linear.bound - offset - sum([weight * table[j] for weight, table in tables])
            flow.limit(tail, j - self._route.first, *_sides(linear, sign, gain))

    def _by_arcs(self) -> None:
        """A node's variables are those that the constraints on several of its arcs share."""
        links = list(self._implied_by_arcs())
        pairs = [
            link
            for link in links
            if isinstance(link[2], Linear) and sorted(link[2].terms.values()) == [-1, 1]
        ]
        counts = Counter([(node, x) for *arc, body in pairs for node in arc for x in body.variables()])
        for tail, head, body in pairs:
            assert isinstance(body, Linear)
            at_tail, at_head = sorted(body.terms, key=lambda x: counts[head, x] - counts[tail, x])
            sign = body.terms[at_head]
            self._merged({tail: at_tail, head: at_head}).limit(
                tail, head, *_sides(body, sign, sign * body.bound)
            )
        for tail, head, body in links:
            if isinstance(body, Member):
                values = self._domains[body.variable] & body.values
                if (flow := self._flow_of.get((head, body.variable))) and tail not in flow.variables:
                    flow.limit(tail, head, values.lo, values.hi)
                elif (flow := self._flow_of.get((tail, body.variable))) and head not in flow.variables:
                    flow.limit(tail, head, -values.hi, -values.lo)

    def _merged(self, variables: Mapping[int, int]) -> Flow:
        """The flow of both variables, which may so far have been taken for two."""
        known = [flow for pair in variables.items() if (flow := self._flow_of.get(pair))]
        flow = self._flow_with(variables)
        for other in known:
            if other is not flow:
                flow.variables.update(other.variables)
                self._flow_of.update(dict.fromkeys(other.variables.items(), flow))
                for row, gains in zip(flow.gains, other.gains):
                    row.update(gains)
        return flow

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


def _sides(linear: Linear, sign: int, gain: int) -> Range:
    """The range of a gain that has this coefficient, and is `gain` where the constraint is tight."""
    if linear.relation == "=":
        return gain, gain
    return (-FAR, gain) if sign > 0 else (gain, FAR)
