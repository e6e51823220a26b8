"""The rows of each kind of constraint. A kind that has none is left out, which only relaxes further."""

from collections.abc import Callable
from typing import Any

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.problem.kinds import (
    CEILING,
    FLOOR,
    AllDifferent,
    Arithmetic,
    Choice,
    Clause,
    Constraint,
    Diagram,
    Element,
    Extremum,
    Inverse,
    Linear,
    Lookup,
    Member,
    Parity,
    Reified,
    SingleCycle,
    Sum,
    Table,
)
from fzn_linenc.problem.problem import Problem
from fzn_linenc.relaxation.rows import arrays, products
from fzn_linenc.relaxation.rows.columns import Columns, Plan, relied_on
from fzn_linenc.relaxation.rows.program import ONE, ZERO, Expression, added, combined, minus
from fzn_linenc.relaxation.rows.strengthening import switch_capacities


def linearised(problem: Problem, plan: Plan) -> Columns:
    columns = Columns(problem, plan)
    for constraint in relied_on(problem):
        if rule := RULES.get(type(constraint)):
            rule(columns, constraint)
    program = columns.program
    if problem.objective:
        program.minimise(columns.sum(problem.objective.terms, problem.objective.constant))
    elif inequalities := [row for row in reversed(program.rows) if not row.is_equation]:
        # Any solution has an excess of at most 0 in any row, and a cost guides the branching and the cuts.
        terms, bound, _ = max(inequalities, key=lambda row: len(set(row.terms.values())))
        if len(set(terms.values())) > 2:
            program.minimise(added([terms], -bound))
    switch_capacities(program)
    return columns


def _at_most_zero_if(columns: Columns, condition: Expression, excess: Expression, most: int) -> None:
    """`most` is the greatest value of `excess`: the "big M"."""
    if most > 0:
        columns.program.at_most_zero(combined([(1, excess), (most, condition)], -most))


def _linear(columns: Columns, linear: Linear, condition: Expression = ONE) -> None:
    program, terms = columns.program, linear.terms
    if linear.relation != "<=" and (linear.relation == "!=" or condition != ONE) and _pair(columns, linear):
        _values_match(columns, linear, condition)
        return
    excess = columns.sum(terms, -linear.bound)
    if linear.relation == "=" and condition == ONE:
        program.zero(excess)
        return
    least, most = columns.span(terms, -linear.bound)
    if linear.relation == "!=":
        below = program.column()
        above = minus(condition, below)
        program.at_most(ZERO, above)
        _at_most_zero_if(columns, below, added([excess], 1), most + 1)
        _at_most_zero_if(columns, above, minus(ONE, excess), 1 - least)
        return
    _at_most_zero_if(columns, condition, excess, most)
    if linear.relation == "=":
        _at_most_zero_if(columns, condition, minus(ZERO, excess), -least)


def _pair(columns: Columns, linear: Linear) -> bool:
    return len(linear.terms) == 2 and all(map(columns.is_listed, linear.terms))


def _values_match(columns: Columns, linear: Linear, condition: Expression) -> None:
    """Compare two listed variables value by value, which needs no big M."""
    (x, a), (y, b) = linear.terms.items()
    partners = {linear.bound - b * value: indicator for value, indicator in columns.cells(y).items()}
    for value, indicator in columns.cells(x).items():
        partner = partners.get(a * value, ZERO)
        rival = partner if linear.relation == "!=" else minus(ONE, partner)
        columns.program.at_most_zero(added([condition, indicator, rival], -2))


def _clause(columns: Columns, clause: Clause, condition: Expression = ONE) -> None:
    columns.program.at_most(condition, added(map(columns.literal, clause.literals)))


def _parity(columns: Columns, parity: Parity, extra: Expression = ZERO) -> None:
    count = len(parity.literals) + bool(extra)
    pairs = columns.program.column(0, (count - 1) // 2) if count > 2 else ZERO
    columns.program.zero(added([*map(columns.literal, parity.literals), extra, combined([(-2, pairs)])], -1))


def _member(columns: Columns, member: Member) -> None:
    columns.program.at_most(ONE, columns.within(member.variable, member.values))


def _reified(columns: Columns, reified: Reified) -> None:
    body, is_positive = reified.body, reified.literal > 0
    if isinstance(body, Member):
        holds = columns.within(body.variable, body.values)
        columns.define(reified.result, holds if is_positive else minus(ONE, holds), BOOLEAN)
        return
    true, false = columns.literal(reified.literal), columns.literal(-reified.literal)
    if isinstance(body, Parity):
        _parity(columns, body, false)
        return
    if reified.needs & (CEILING if is_positive else FLOOR):
        if isinstance(body, Clause):
            _clause(columns, body, true)
        else:
            _linear(columns, body, true)
    if reified.needs & (FLOOR if is_positive else CEILING):
        if isinstance(body, Clause):
            for literal in body.literals:
                columns.program.at_most(columns.literal(literal), true)
        else:
            _linear(columns, body.negated(), false)


def _sum(columns: Columns, function: Sum) -> None:
    result, terms, constant = function.result, function.terms, function.constant
    if len(terms) != 1:
        columns.program.zero(minus(columns.sum(terms, constant), columns.of(result)))
        return
    [(source, scale)] = terms.items()
    if columns.is_listed(source):
        columns.define_by_cell(result, source, {v: scale * v + constant for v in columns.domains[source]})
    else:
        columns.define(result, columns.sum(terms, constant), Domain.span(*columns.span(terms, constant)))


def _choice(columns: Columns, choice: Choice) -> None:
    total = combined([(weight, columns.literal(literal)) for literal, weight in choice.weights.items()])
    columns.define(choice.result, total, Domain.of([0, *choice.weights.values()]))


def _extremum(columns: Columns, function: Extremum) -> None:
    sign, items = function.sign, list(dict.fromkeys(function.items))
    result = columns.sum({function.result: sign})
    if function.needs & (FLOOR if sign > 0 else CEILING):
        for item in items:
            columns.program.at_most(columns.sum({item: sign}), result)
    if function.needs & (CEILING if sign > 0 else FLOOR):
        _, top = columns.span({function.result: sign})
        for item, is_reached in zip(items, columns.program.one_of(len(items))):
            bottom, _ = columns.span({item: sign})
            _at_most_zero_if(columns, is_reached, minus(result, columns.sum({item: sign})), top - bottom)


def _element(columns: Columns, element: Element) -> None:
    cases = [(element.items[i], indicator) for i, indicator in columns.cells(element.index).items()]
    for sign, need in (1, CEILING), (-1, FLOOR):
        if element.needs & need:
            result = columns.sum({element.result: sign})
            _, top = columns.span({element.result: sign})
            spans = [columns.span({item: sign}) for item, _ in cases]
            columns.program.at_most(result, combined([(hi, case[1]) for (_, hi), case in zip(spans, cases)]))
            for (lo, hi), (item, indicator) in zip(spans, cases):
                if lo < hi:
                    _at_most_zero_if(columns, indicator, minus(result, columns.sum({item: sign})), top - lo)


RULES: dict[type[Constraint], Callable[[Columns, Any], None]] = {
    Linear: _linear,
    Clause: _clause,
    Parity: _parity,
    Member: _member,
    Reified: _reified,
    Sum: _sum,
    Choice: _choice,
    Extremum: _extremum,
    Element: _element,
    Lookup: lambda columns, lookup: columns.define_by_cell(lookup.result, lookup.index, lookup.table),
    Arithmetic: products.arithmetic,
    AllDifferent: arrays.all_different,
    Inverse: arrays.inverse,
    Table: arrays.table,
    Diagram: arrays.diagram,
    SingleCycle: arrays.single_cycle,
}
