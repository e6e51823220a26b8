"""Finds the definitions that need no node of their own, so that a move has fewer to evaluate.

A view is a short sum, which joins the sums that read it, or a function of one variable, which fuses with the
functions that read it: `cost[abs(d)]` is one lookup on d. A view cannot leave its domain.
"""

from collections.abc import Mapping, Sequence

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.local.functions import Definition
from fzn_linenc.problem.kinds import Choice, Extremum, Lookup, Member, Reified, Sum
from fzn_linenc.problem.problem import span
from fzn_linenc.thresholds import LIMITS

View = Sum | Lookup


def choice_sum(choice: Choice) -> Sum:
    terms = {abs(literal): a if literal > 0 else -a for literal, a in choice.weights.items() if a}
    return Sum(choice.result, terms, sum([a for literal, a in choice.weights.items() if literal < 0]))


def find_views(domains: Sequence[Domain], definitions: Sequence[Definition]) -> dict[int, View]:
    """In the order of the definitions."""
    finder = _Finder(domains)
    for definition in definitions:
        if view := finder.view_for(definition):
            finder.views[definition.result] = view
    return finder.views


class _Finder:
    def __init__(self, domains: Sequence[Domain]) -> None:
        self._domains = domains
        self.views: dict[int, View] = {}
        self._tests: dict[tuple[int, Domain], int] = {}  # the literal for each `x in values`

    def view_for(self, definition: Definition) -> View | None:
        domain = self._domains[definition.result]
        if isinstance(definition, Reified) and isinstance(definition.body, Member):
            return self._repeated_test(definition.literal, definition.body)
        if isinstance(definition, Choice):
            return choice_sum(definition) if Domain.of([0, *definition.weights.values()]) <= domain else None
        if isinstance(definition, Sum) and len(definition.terms) == 1:
            is_inside = Domain.span(*span(self._domains, definition.terms, definition.constant)) <= domain
            return self._composed(definition) if is_inside else self._fused(definition)
        return self._fused(definition) if isinstance(definition, Lookup | Extremum) else None

    def _repeated_test(self, literal: int, member: Member) -> Sum | None:
        domain = self._domains[member.variable]
        values = domain & member.values
        if domain.lo not in values:  # a test and its negation have one key
            values, literal = domain - values, -literal
        first = self._tests.setdefault((member.variable, values), literal)
        if first == literal:
            return None
        is_same = (first > 0) == (literal > 0)
        return Sum(abs(literal), {abs(first): 1 if is_same else -1}, 0 if is_same else 1)

    def _composed(self, view: Sum) -> Sum:
        """So that no chain of views is long."""
        [(x, factor)] = view.terms.items()
        if not isinstance(inner := self.views.get(x), Sum):
            return view
        terms = {y: factor * a for y, a in inner.terms.items()}
        return Sum(view.result, terms, view.constant + factor * inner.constant)

    def _fused(self, function: Sum | Lookup | Extremum) -> Lookup | None:
        source, *others = {self._source(x) for x in function.inputs()}
        if others or self._domains[source].hi - self._domains[source].lo > LIMITS.local_fused_values:
            return None
        table = self._table(function, source)
        is_inside = Domain.of(table.values()) <= self._domains[function.result]
        return Lookup(function.result, source, table) if is_inside else None

    def _source(self, x: int) -> int:
        while x in self.views and len(inputs := list(self.views[x].inputs())) == 1:
            x = inputs[0]
        return x

    def _table(self, function: Sum | Lookup | Extremum, source: int) -> Mapping[int, int]:
        values = list(self._domains[source])
        columns = [
            values if x == source else self._table(self.views[x], source).values() for x in function.inputs()
        ]
        if isinstance(function, Lookup):
            return dict(zip(values, map(function.table.__getitem__, columns[0])))
        if isinstance(function, Extremum):
            return dict(zip(values, map(max if function.sign > 0 else min, zip(*columns))))
        [factor] = function.terms.values()
        return dict(zip(values, [factor * value + function.constant for value in columns[0]]))
