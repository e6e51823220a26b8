"""Drops entailed constraints and fixed variables, and restates constraints in their simplest kind.

Propagation may have stopped early or been left out, so nothing here or later assumes a fixpoint.
"""

from collections.abc import Callable
from itertools import product
from typing import Any

from fzn_linenc.domain import Domain
from fzn_linenc.problem import arithmetic
from fzn_linenc.problem.kinds import (
    Arithmetic,
    Clause,
    Condition,
    Constraint,
    Diagram,
    Element,
    Extremum,
    Linear,
    Lookup,
    Member,
    Parity,
    Reified,
    Table,
    Terms,
    inherit,
    with_body,
)
from fzn_linenc.problem.lower import solutions_of
from fzn_linenc.problem.problem import Draft, Infeasible
from fzn_linenc.propagation.extensional import live_edges, live_rows
from fzn_linenc.propagation.logic import opposite, verdict
from fzn_linenc.propagation.store import Store
from fzn_linenc.thresholds import LIMITS


def simplify(problem: Draft) -> None:
    store = Store(problem.domains)
    simplifier = _Simplifier(store)
    pending, problem.constraints = problem.constraints[::-1], []
    while pending:
        constraint = pending.pop()
        rule = _RULES.get(type(constraint))
        outcome = rule(simplifier, constraint) if rule else constraint
        if isinstance(outcome, list):
            pending += [inherit(replacement, constraint) for replacement in outcome]
        else:
            problem.constraints.append(outcome)
    problem.domains = store.domains
    if objective := problem.objective:
        terms, fixed = simplifier.split_fixed(objective.terms)
        problem.objective = objective._replace(terms=terms, constant=objective.constant + fixed)


Outcome = Constraint | list[Any]  # what is kept, or replacements that are simplified in turn


class _Simplifier:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._domains = store.domains

    def split_fixed(self, terms: Terms) -> tuple[Terms, int]:
        domains = self._domains
        free = {x: a for x, a in terms.items() if domains[x].size > 1}
        if len(free) == len(terms):
            return terms, 0
        return free, sum([a * domains[x].lo for x, a in terms.items() if x not in free])

    def condition(self, condition: Condition) -> Outcome:
        holds = verdict(self._store, condition)
        if holds is False:
            raise Infeasible
        if holds:
            return []
        simpler = self._without_fixed(condition)
        if isinstance(simpler, Member):
            self._store.keep(simpler.variable, simpler.values)
            return []
        if isinstance(simpler, Parity) and len(set(simpler.variables())) == len(simpler.literals) == 2:
            a, b = simpler.literals  # one is the other's negation: an affine view
            return [
                Linear({abs(a): 1 if a > 0 else -1, abs(b): 1 if b > 0 else -1}, "=", 1 - (a < 0) - (b < 0))
            ]
        return simpler

    def reified(self, reified: Reified) -> Outcome:
        truth = self._store.truth(reified.literal)
        if truth is not None:
            return [reified.body] if truth else opposite(reified.body)
        return with_body(reified, self._without_fixed(reified.body))

    def _without_fixed(self, condition: Condition) -> Condition:
        if isinstance(condition, Member):
            return condition
        if isinstance(condition, Linear):
            terms, fixed = self.split_fixed(condition.terms)
            if len(terms) == 1:
                [(variable, coefficient)] = terms.items()
                return Member(
                    variable, solutions_of(coefficient, condition.relation, condition.bound - fixed)
                )
            return (
                condition
                if terms is condition.terms
                else condition.but(terms=terms, bound=condition.bound - fixed)
            )
        truths = list(map(self._store.truth, condition.literals))
        free = [literal for literal, truth in zip(condition.literals, truths) if truth is None]
        if 0 < len(free) < len(truths) and (isinstance(condition, Parity) or True not in truths):
            return condition.but(literals=[-free[0], *free[1:]] if truths.count(True) % 2 else free)
        return condition

    def extremum(self, extremum: Extremum) -> Outcome:
        domains, sign = self._domains, extremum.sign
        spans = {x: sorted((sign * domains[x].lo, sign * domains[x].hi)) for x in extremum.items}
        leader = max(spans, key=lambda x: spans[x])
        items = [x for x, (_, best) in spans.items() if x == leader or best > spans[leader][0]]
        return [_equal(extremum.result, leader)] if len(items) == 1 else extremum.but(items=items)

    def element(self, element: Element) -> Outcome:
        domains = self._domains
        items = {i: element.items[i] for i in domains[element.index]}
        if all(domains[item].size == 1 for item in items.values()):
            return [Lookup(element.result, element.index, {i: domains[item].lo for i, item in items.items()})]
        return (
            [_equal(element.result, *set(items.values()))]
            if len(set(items.values())) == 1
            else element.but(items=items)
        )

    def lookup(self, lookup: Lookup) -> Outcome:
        index, result, table = self._domains[lookup.index], self._domains[lookup.result], lookup.table
        if result.size == 1:
            return [Member(lookup.index, Domain.of([i for i in index if table[i] == result.lo]))]
        return lookup if index.size == len(table) else lookup.but(table={i: table[i] for i in index})

    def table(self, table: Table) -> Outcome:
        return table.but(rows=live_rows(table, self._domains))

    def diagram(self, diagram: Diagram) -> Outcome:
        return diagram.but(layers=live_edges(diagram, self._domains))

    def arithmetic(self, function: Arithmetic) -> Outcome:
        z, operation, x, y = function.result, function.operation, function.x, function.y
        xs, ys = self._domains[x], self._domains[y]
        if operation == "times":
            for factor, other in (x, ys), (y, xs):
                if other.size == 1:
                    return [_equal(z, factor, other.lo)]
        count = xs.size if x == y else xs.size * ys.size
        if count > LIMITS.most_tabulated or (operation == "times" and x != y):
            return function
        if operation == "pow" and arithmetic.is_huge(xs.magnitude, ys.hi):
            return function
        inputs = [v for v in dict.fromkeys((x, y)) if self._domains[v].size > 1] or [x]
        pairs = zip(xs, xs) if x == y else product(xs, ys)
        results = [(a, b, arithmetic.apply(operation, a, b)) for a, b in pairs]
        rows = [(a, b, c) for a, b, c in results if c is not None and c in self._domains[z]]
        if len(inputs) == 2:
            return [Table([x, y, z], rows)]
        table = {a if inputs == [x] else b: c for a, b, c in rows}
        self._store.keep(inputs[0], Domain.of(table))
        return [Lookup(z, inputs[0], table)]


def _equal(x: int, y: int, scale: int = 1) -> Linear:
    """x = scale * y"""
    terms = {x: 1 - scale} if x == y else {x: 1, y: -scale}
    return Linear({variable: a for variable, a in terms.items() if a}, "=", 0, names=x)


_RULES: dict[type[Constraint], Callable[[_Simplifier, Any], Outcome]] = {
    **dict.fromkeys((Clause, Parity, Member, Linear), _Simplifier.condition),
    Reified: _Simplifier.reified,
    Extremum: _Simplifier.extremum,
    Element: _Simplifier.element,
    Lookup: _Simplifier.lookup,
    Arithmetic: _Simplifier.arithmetic,
    Table: _Simplifier.table,
    Diagram: _Simplifier.diagram,
}
