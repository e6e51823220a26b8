"""Restates a linear program over integers, exactly. Each column becomes a count of its own unit.

A continuous column has a unit if it is fixed, or if an equation defines it by columns that have theirs.
If any has none, they all stay continuous, unless a grid is asked for.
"""

from collections import defaultdict
from fractions import Fraction
from math import ceil, floor, inf

from fzn_linenc.domain import EMPTY, INFINITY, UNBOUNDED, Domain
from fzn_linenc.flatzinc.decimals.spacing import SCALED_BITS, too_fine
from fzn_linenc.flatzinc.decimals.sums import common_unit
from fzn_linenc.flatzinc.model import Annotation, Constraint, Model, OutputShape, Variable, plain_text
from fzn_linenc.flatzinc.units import parse_step
from fzn_linenc.formats.mixed import mixed_model
from fzn_linenc.formats.numbers import Limit
from fzn_linenc.formats.program import Program, Row, Terms

_HELPER = Annotation("var_is_introduced"), Annotation("is_defined_var")


def integer_model(program: Program, step: str) -> Model:
    model, units = Model(), _Units(program)
    if not step and len(units) < len(program.columns):
        return mixed_model(program)
    for name in program.columns:
        if name not in units:
            units.settle(name, Fraction(*parse_step(step)))
            model.on_grid.append(plain_text(name))

    variables: dict[str, Variable] = {}
    for number, (name, column) in enumerate(program.columns.items(), 1):
        counts = _counts(column.lo, column.hi, units[name], plain_text(name), column.line)
        counts = Domain.union([*counts.ranges, (0, 0)]) if column.may_be_zero else counts
        variables[name] = Variable(number, plain_text(name), counts, ())
        shown_in = None if column.is_integer else (units[name].as_integer_ratio(),)
        model.output_shapes.append(OutputShape(plain_text(name), False, None, shown_in))
    model.variables, model.output_operands = [*variables.values()], [*variables.values()]

    for row in program.rows:
        weights, unit = _whole(row.terms, units, Fraction(0), row.line)
        sums = _counts(row.lo, row.hi, unit, "this row", row.line)
        model.constraints += _row(row, list(weights.values()), [variables[name] for name in weights], sums)
    if program.offset or any(program.objective.values()):
        weights, unit = _whole(program.objective, units, program.offset, 0)
        cost = Variable(len(variables) + 1, "X_INTRODUCED_objective_", UNBOUNDED, _HELPER)
        args = [[*weights.values(), -1], [*map(variables.get, weights), cost], -(program.offset // unit)]
        model.variables.append(cost)
        model.constraints.append(Constraint("int_lin_eq", args, (), 0))
        model.goal, model.objective = "maximize" if program.is_maximised else "minimize", cost
        model.objective_unit = None if unit == 1 else unit.as_integer_ratio()
    return model


class _Units(dict[str, Fraction]):
    def __init__(self, program: Program) -> None:
        self._columns = program.columns
        self._equations = [row for row in program.rows if row.lo == row.hi and not isinstance(row.lo, float)]
        self._unknown = [{name for name, weight in row.terms.items() if weight} for row in self._equations]
        self._readers = defaultdict[str, list[int]](list)
        for position, names in enumerate(self._unknown):
            for name in names:
                self._readers[name].append(position)
        self._ready = [position for position, names in enumerate(self._unknown) if len(names) == 1]
        for name, column in program.columns.items():
            if column.is_integer:
                self._note(name, Fraction(1))
            elif column.lo == column.hi and isinstance(column.lo, Fraction):
                self._note(name, common_unit([column.lo]))
        self._spread()

    def settle(self, name: str, unit: Fraction) -> None:
        self._note(name, unit)
        self._spread()

    def _note(self, name: str, unit: Fraction) -> None:
        _check_size(unit.as_integer_ratio(), plain_text(name), self._columns[name].line)
        self[name] = unit
        for position in self._readers[name]:
            self._unknown[position].remove(name)
            if len(self._unknown[position]) == 1:
                self._ready.append(position)

    def _spread(self) -> None:
        while self._ready:
            position = self._ready.pop()
            row = self._equations[position]
            for name in list(self._unknown[position]):
                parts = [
                    weight * self[other] for other, weight in row.terms.items() if weight and other != name
                ]
                self._note(name, common_unit([part / row.terms[name] for part in [*parts, Fraction(row.lo)]]))


def _whole(terms: Terms, units: _Units, constant: Fraction, line: int) -> tuple[dict[str, int], Fraction]:
    """The weights of the counts, in a unit of which they and the constant are multiples."""
    weights = {name: weight * units[name] for name, weight in terms.items() if weight}
    unit = Fraction(1, common_unit([*weights.values(), constant]).denominator)
    whole = {name: weight // unit for name, weight in weights.items()}
    _check_size(
        (unit.denominator, constant // unit, *whole.values()), "this row" if line else "the objective", line
    )
    return whole, unit


def _counts(lo: Limit, hi: Limit, unit: Fraction, what: str, line: int) -> Domain:
    if lo == inf or hi == -inf:
        return EMPTY
    least, most = -INFINITY if lo == -inf else ceil(lo / unit), INFINITY if hi == inf else floor(hi / unit)
    _check_size(tuple([end for end in (least, most) if abs(end) != INFINITY]), what, line)
    return Domain.span(least, most)


def _row(row: Row, weights: list[int], items: list[Variable], sums: Domain) -> list[Constraint]:
    """`sums` are the values that it allows."""
    notes = (Annotation("mzn_constraint_name", (row.name,)),) if row.name else ()
    if not sums.size:
        return [Constraint("bool_clause", [[], []], notes, row.line)]
    if sums.lo == sums.hi:
        return [Constraint("int_lin_eq", [weights, items, sums.lo], notes, row.line)]
    sides = (weights, sums.hi), ([-weight for weight in weights], -sums.lo)
    return [
        Constraint("int_lin_le", [side, items, most], notes, row.line)
        for side, most in sides
        if most != INFINITY
    ]


def _check_size(numbers: tuple[int, ...], what: str, line: int) -> None:
    if any(number.bit_length() > SCALED_BITS for number in numbers):
        raise too_fine(what, line)
