"""A linear program with continuous columns, as the float constraints of FlatZinc, in exact numbers."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor, inf
from typing import Any

from fzn_linenc.domain import EMPTY, INFINITY, UNBOUNDED, Domain
from fzn_linenc.flatzinc.decimals.check import Exact
from fzn_linenc.flatzinc.decimals.literals import FAR
from fzn_linenc.flatzinc.decimals.rewrite import scale_floats
from fzn_linenc.flatzinc.decimals.sums import new_float
from fzn_linenc.flatzinc.model import (
    Annotation,
    Constraint,
    FloatVariable,
    Model,
    OutputShape,
    Variable,
    plain_text,
)
from fzn_linenc.formats.program import Column, Program, Row


def mixed_model(program: Program) -> Model:
    model, variables = Model(), dict[str, Variable]()
    for number, (name, column) in enumerate(program.columns.items(), 1):
        if column.is_integer:
            variables[name] = Variable(number, plain_text(name), _integers(column), ())
        else:
            variables[name] = real = FloatVariable(number, plain_text(name), UNBOUNDED, ())
            real.line = column.line
            model.constraints += _bounds(real, column)
        model.output_shapes.append(
            OutputShape(plain_text(name), False, None, None if column.is_integer else ())
        )
    model.variables, model.output_operands = [*variables.values()], [*variables.values()]
    for row in program.rows:
        model.constraints += _row(row, [variables[name] for name in row.terms])
    if program.offset or any(program.objective.values()):
        model.goal = "maximize" if program.is_maximised else "minimize"
        model.objective = cost = new_float(model, 0)
        weights = [*map(Exact, program.objective.values()), -1]
        args = [weights, [*map(variables.get, program.objective), cost], Exact(-program.offset)]
        model.constraints.append(Constraint("float_lin_eq", args, (), 0))
    scale_floats(model, "")
    return model


def _integers(column: Column) -> Domain:
    lo, hi = column.lo, column.hi
    is_empty = lo == inf or hi == -inf
    span = (
        EMPTY
        if is_empty
        else Domain.span(-INFINITY if lo == -inf else ceil(lo), INFINITY if hi == inf else floor(hi))
    )
    return Domain.union([*span.ranges, (0, 0)]) if column.may_be_zero else span


def _bounds(variable: Variable, column: Column) -> Iterator[Constraint]:
    if column.may_be_zero and not column.lo <= 0 <= column.hi:  # or else the two ranges would touch
        ends = [Exact(max(-FAR, min(end, FAR))) for end in (column.lo, column.hi)]
        yield Constraint("float_dom", [variable, [0, 0, *ends]], (), column.line)
    else:
        yield from _row(Row("", column.line, {"": Fraction(1)}, column.lo, column.hi), [variable])


def _row(row: Row, items: list[Variable]) -> Iterator[Constraint]:
    notes = (Annotation("mzn_constraint_name", (row.name,)),) if row.name else ()

    def side(name: str, sign: int, bound: Any) -> Constraint:
        weights = [Exact(sign * weight) for weight in row.terms.values()]
        return Constraint(name, [weights, items, Exact(sign * bound)], notes, row.line)

    if row.lo == inf or row.hi == -inf:
        yield Constraint("bool_clause", [[], []], notes, row.line)
    elif row.lo == row.hi:
        yield side("float_lin_eq", 1, row.lo)
    else:
        yield from [
            side("float_lin_le", sign, end) for sign, end in ((1, row.hi), (-1, row.lo)) if abs(end) != inf
        ]
