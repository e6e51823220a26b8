"""Drops entailed constraints and fixed variables, and restates constraints in their simplest kind."""

from collections.abc import Callable
from typing import Any

from fzn_linenc.domain import Domain
from fzn_linenc.problem import arithmetic
from fzn_linenc.problem.kinds import (
    Arithmetic,
    Clause,
    Condition,
    Constraint,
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
)
from fzn_linenc.problem.lower import solutions_of
from fzn_linenc.problem.problem import Infeasible, Problem
from fzn_linenc.propagation.fixpoint import Store
from fzn_linenc.thresholds import LIMITS


def simplify(problem: Problem) -> None:
    simplifier = _Simplifier(problem)
    pending, problem.constraints = problem.constraints[::-1], []
    while pending:
        constraint = pending.pop()
        rule = _RULES.get(type(constraint))
        replacements = rule(simplifier, constraint) if rule else None
        if replacements is None:
            problem.constraints.append(constraint)
        else:
            pending += [inherit(replacement, constraint) for replacement in replacements]
    if objective := problem.objective:
        objective.terms, fixed = simplifier.split_fixed(objective.terms)
        objective.constant += fixed


Outcome = list[Any] | None  # replacements, or None to keep the constraint


class _Simplifier:
    def __init__(self, problem: Problem) -> None:
        self._store = Store(problem)
        self._domains = problem.domains

    def split_fixed(self, terms: Terms) -> tuple[Terms, int]:
        domains = self._domains
        free = {x: a for x, a in terms.items() if domains[x].size > 1}
        if len(free) == len(terms):
            return terms, 0
        return free, sum([a * domains[x].lo for x, a in terms.items() if x not in free])

    def condition(self, condition: Condition) -> Outcome:
        verdict = self._store.verdict(condition)
        if verdict is False:
            raise Infeasible
        if verdict:
            return []
        simpler = self._without_fixed(condition)
        if isinstance(simpler, Member):
            self._store.member(simpler)
            return []
        if isinstance(simpler, Parity) and len(set(simpler.variables())) == len(simpler.literals) == 2:
            a, b = simpler.literals  # one is the other's negation: an affine view
            return [
                Linear({abs(a): 1 if a > 0 else -1, abs(b): 1 if b > 0 else -1}, "=", 1 - (a < 0) - (b < 0))
            ]
        return None if simpler is condition else [simpler]

    def reified(self, reified: Reified) -> Outcome:
        truth = self._store.truth(reified.literal)
        if truth is not None:
            return [reified.body] if truth else self._store.opposite(reified.body)
        reified.body = self._without_fixed(reified.body)
        return None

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
            condition.terms, condition.bound = terms, condition.bound - fixed
            return condition
        truths = list(map(self._store.truth, condition.literals))
        free = [literal for literal, truth in zip(condition.literals, truths) if truth is None]
        if free and (isinstance(condition, Parity) or True not in truths):
            condition.literals = [-free[0], *free[1:]] if truths.count(True) % 2 else free
        return condition

    def extremum(self, extremum: Extremum) -> Outcome:
        domains, sign = self._domains, extremum.sign
        spans = {x: sorted((sign * domains[x].lo, sign * domains[x].hi)) for x in extremum.items}
        leader = max(spans, key=lambda x: spans[x])
        extremum.items = [x for x, (_, best) in spans.items() if x == leader or best > spans[leader][0]]
        return [_equal(extremum.result, leader)] if len(extremum.items) == 1 else None

    def element(self, element: Element) -> Outcome:
        domains = self._domains
        items = element.items = {i: element.items[i] for i in domains[element.index]}
        if all(domains[item].size == 1 for item in items.values()):
            return [Lookup(element.result, element.index, {i: domains[item].lo for i, item in items.items()})]
        return [_equal(element.result, *set(items.values()))] if len(set(items.values())) == 1 else None

    def lookup(self, lookup: Lookup) -> Outcome:
        domains = self._domains
        lookup.table = {i: lookup.table[i] for i in domains[lookup.index]}
        if domains[lookup.result].size == 1:
            value = domains[lookup.result].lo
            return [Member(lookup.index, Domain.of([i for i in lookup.table if lookup.table[i] == value]))]
        return None

    def arithmetic(self, function: Arithmetic) -> Outcome:
        z, operation, x, y = function.result, function.operation, function.x, function.y
        xs, ys = self._domains[x], self._domains[y]
        if operation == "times":
            for factor, other in (x, ys), (y, xs):
                if other.size == 1:
                    return [_equal(z, factor, other.lo)]
        if x == y:
            inputs, pairs = [x], zip(xs, xs)
        else:
            inputs, pairs = [v for v in (x, y) if self._domains[v].size > 1] or [x], None
        if (xs.size if x == y else xs.size * ys.size) > LIMITS.most_tabulated or (
            operation == "times" and x != y
        ):
            return None
        pairs = pairs or zip([a for a in xs for _ in ys], list(ys) * xs.size)
        rows = [(a, b, c) for a, b in pairs if (c := arithmetic.apply(operation, a, b)) is not None]
        if len(inputs) == 2:
            return [Table([x, y, z], list(rows))]
        table = {a if inputs == [x] else b: c for a, b, c in rows}
        self._store.keep(inputs[0], Domain.of(table))
        return [Lookup(z, inputs[0], table)]


def _equal(x: int, y: int, scale: int = 1) -> Linear:
    """x = scale * y"""
    terms = {x: 1 - scale} if x == y else {x: 1, y: -scale}
    equation = Linear({variable: a for variable, a in terms.items() if a}, "=", 0)
    equation.names = x
    return equation


_RULES: dict[type[Constraint], Callable[[_Simplifier, Any], Outcome]] = {
    **dict.fromkeys((Clause, Parity, Member, Linear), _Simplifier.condition),
    Reified: _Simplifier.reified,
    Extremum: _Simplifier.extremum,
    Element: _Simplifier.element,
    Lookup: _Simplifier.lookup,
    Arithmetic: _Simplifier.arithmetic,
}
