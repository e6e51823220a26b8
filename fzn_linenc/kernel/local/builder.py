"""Adds variables and nodes to a graph, and declines what could overflow 64 bits or take too much memory."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.kernel.local.graph import Graph, Kind, Output
from fzn_linenc.kernel.local.views import View
from fzn_linenc.problem.kinds import Lookup, Sum, Terms
from fzn_linenc.problem.problem import span
from fzn_linenc.thresholds import LIMITS

SAFE = 1 << 60  # so that the difference of two amounts fits too
_NO_TERMS: Terms = {}


class Declined(Exception):
    pass


class Builder:
    def __init__(self, domains: Sequence[Domain], views: Mapping[int, View]) -> None:
        self.graph = Graph()
        self.domains: list[Domain] = []
        self._size = 0  # inputs and cells
        self.read: set[int] = set()
        self.views = dict(views)  # those that have no node yet
        self._magnitudes: list[int] = []
        self._constants: dict[int, int] = {}
        self._tests: dict[tuple[int, int], int] = {}
        for domain in domains:
            self.variable(domain)

    def variable(self, domain: Domain) -> int:
        """A huge one is harmless while no node has it."""
        self._magnitudes.append(max(domain.magnitude, 1))
        self.domains.append(domain)
        return self.graph.add_variable(domain.ranges if domain.magnitude < SAFE else BOOLEAN.ranges)

    def constant(self, value: int) -> int:
        if value not in self._constants:
            self._constants[value] = self.variable(Domain.span(value, value))
        return self._constants[value]

    def require_safe(self, magnitude: int) -> None:
        if magnitude >= SAFE:
            raise Declined("its numbers could overflow")

    def reserve(self, size: int) -> None:
        self._size += size
        if self._size > LIMITS.local_graph_size:
            raise Declined("its graph would be too large")

    def values_of(self, x: int) -> range:
        """From its lower to its upper bound, for a cell each."""
        self.reserve(self.domains[x].hi - self.domains[x].lo + 1)
        return range(self.domains[x].lo, self.domains[x].hi + 1)

    def set_objective(self, terms: Terms, constant: int) -> None:
        self.graph.set_objective(*self._admitted(terms, constant, ()))

    def node(
        self,
        kind: Kind,
        output: Output = Output.REQUIRED,
        result: int = 0,
        *,
        terms: Terms = _NO_TERMS,
        constant: int = 0,
        operands: Sequence[int] = (),
        cells: Sequence[int] = (),
        triggers: Sequence[int] | None = None,
    ) -> int:
        """Returns the result."""
        terms, constant = self._admitted(terms, constant, operands)
        self.require_safe(max(self._magnitudes[result], max(map(abs, cells), default=0)))
        if kind in (Kind.AT_MOST, Kind.EQUAL, Kind.SUM) and terms:
            unit = sum([abs(a) * self._step(x) for x, a in terms.items()]) / len(terms)
        else:
            unit = self._step(result)
        self.graph.add_node(kind, output, result, terms, constant, operands, cells, unit, triggers)
        return result

    def sum(self, terms: Terms, constant: int) -> int:
        if not constant and [*terms.values()] == [1]:
            return next(iter(terms))
        result = self.variable(Domain.span(*span(self.domains, terms, constant)))
        return self.node(Kind.SUM, Output.VALUE, result, terms=terms, constant=constant)

    def dense(self, index: int, entries: Mapping[int, int]) -> list[int]:
        """A hole of the index is a violation already, so any entry will do there."""
        filler = entries[self.domains[index].lo]
        return [entries.get(value, filler) for value in self.values_of(index)]

    def define(self, function: Sum | Lookup, result: int) -> None:
        if isinstance(function, Sum):
            self.node(Kind.SUM, Output.VALUE, result, terms=function.terms, constant=function.constant)
        else:
            cells = self.dense(function.index, function.table)
            self.node(Kind.LOOKUP, Output.VALUE, result, operands=[function.index], cells=cells)

    def member(self, x: int, values: Domain, output: Output = Output.REQUIRED, result: int = 0) -> int:
        whole = Domain.span(self.domains[x].lo, self.domains[x].hi)
        inside = values & whole
        fewer = inside if 2 * inside.size <= whole.size else whole - inside
        is_bucketed = whole.size <= LIMITS.local_bucketed_values and fewer.size <= max(whole.size // 4, 1)
        cells = [bound for bounds in inside.ranges for bound in bounds]
        triggers = list(fewer) if is_bucketed else None
        self.reserve(len(triggers or ()))
        return self.node(Kind.MEMBER, output, result, operands=[x], cells=cells, triggers=triggers)

    def equals(self, x: int, value: int) -> int:
        """A Boolean for `x = value`."""
        if (x, value) not in self._tests:
            self._tests[x, value] = self.member(
                x, Domain.span(value, value), Output.TRUTH, self.variable(BOOLEAN)
            )
        return self._tests[x, value]

    def extremum(self, items: Sequence[int], sign: int, result: int = 0) -> int:
        """A long one is a tree, so that a change rescans few items."""
        pick, width = max if sign > 0 else min, LIMITS.local_extremum_items
        if len(items) > width:
            parts = [self.extremum(items[i : i + width], sign) for i in range(0, len(items), width)]
            return self.extremum(parts, sign, result)
        lo, hi = pick([self.domains[x].lo for x in items]), pick([self.domains[x].hi for x in items])
        result = result or self.variable(Domain.span(lo, hi))
        return self.node(Kind.MAXIMUM if sign > 0 else Kind.MINIMUM, Output.VALUE, result, operands=items)

    def _admitted(self, terms: Terms, constant: int, operands: Sequence[int]) -> tuple[Terms, int]:
        """The terms and the constant, with the views that are sums written out. Other views get nodes."""
        if not self.views.keys().isdisjoint(terms):
            terms, constant = self._expanded(terms, constant)
        inputs = [*terms, *operands]
        for x in inputs:
            if x in self.views:
                self.define(self.views.pop(x), x)
        self.read.update(inputs)
        self.reserve(len(inputs))
        reach = sum([abs(a) * self._magnitudes[x] for x, a in terms.items()]) + abs(constant)
        self.require_safe(max([reach, *[self._magnitudes[x] for x in operands]]))
        return terms, constant

    def _expanded(self, terms: Terms, constant: int) -> tuple[Terms, int]:
        flat, pending = defaultdict[int, int](int), list(terms.items())
        for x, factor in pending:
            if isinstance(view := self.views.get(x), Sum):
                pending += [(y, factor * a) for y, a in view.terms.items()]
                constant += factor * view.constant
            else:
                flat[x] += factor
        return {x: a for x, a in flat.items() if a}, constant

    def _step(self, x: int) -> float:
        """About how far a move takes it."""
        return max((self.domains[x].hi - self.domains[x].lo) / 8, 1)
