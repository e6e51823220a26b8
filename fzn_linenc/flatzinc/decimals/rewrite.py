"""The whole stage: literals, units, integer constraints, and what is printed."""

from fractions import Fraction
from typing import Any

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.decimals.check import FloatChecker
from fzn_linenc.flatzinc.decimals.functions import inputs_and_result
from fzn_linenc.flatzinc.decimals.literals import Literals
from fzn_linenc.flatzinc.decimals.scaling import Scaler
from fzn_linenc.flatzinc.decimals.spacing import Spacing
from fzn_linenc.flatzinc.decimals.sums import as_sum
from fzn_linenc.flatzinc.model import (
    Annotation,
    Constraint,
    FloatVariable,
    Goal,
    Model,
    Operand,
    listed,
    source_place,
)
from fzn_linenc.flatzinc.output import cells
from fzn_linenc.flatzinc.signatures import FLOAT_SIGNATURES
from fzn_linenc.flatzinc.units import Unit, parse_step

_DEFINED = Annotation("is_defined_var")


def scale_floats(model: Model, step: str) -> None:
    """Leave `model` with integers only. Each float variable then counts its unit."""
    written = [constraint for constraint in model.constraints if constraint.name in FLOAT_SIGNATURES]
    literals = Literals(written)
    exact = list(map(literals.constraint, written))
    sums = list(map(as_sum, exact))
    spacing = Spacing(model, [linear or constraint for constraint, linear in zip(exact, sums)])
    _grid_the_rest(model, spacing, [c for c, linear in zip(exact, sums) if not linear], step)

    restated = map(Scaler(model.variables, spacing).restate, exact, sums)
    model.constraints = [
        part
        for constraint in model.constraints
        for part in (next(restated) if constraint.name in FLOAT_SIGNATURES else [constraint])
    ]
    model.float_fault = FloatChecker(written)
    model.objective, model.objective_unit = _counted(model.objective, literals)
    model.goals = [Goal(goal.sense, *_counted(goal.operand, literals)) for goal in model.goals]
    _scale_outputs(model, literals)


def _grid_the_rest(model: Model, spacing: Spacing, functions: list[Constraint], step: str) -> None:
    """A variable that follows from those on the grid stays off it, so the modeller's own go first."""
    results = {inputs_and_result(c)[1] for c in functions if c.name != "float_dom"}
    rest = [x for x in model.variables if isinstance(x, FloatVariable) and not spacing.has_unit(x)]
    rest.sort(key=lambda x: (_DEFINED in x.annotations or x in results, x.identity() is None))
    chosen = []
    for variable in rest:
        if not spacing.has_unit(variable):
            spacing.put_on_grid(variable, Fraction(*parse_step(step or "1")))
            chosen.append(variable)
    model.on_grid = list(dict.fromkeys([variable.describe() for variable in chosen]))
    if chosen and not step:
        raise InputError(_why_continuous(model.on_grid, chosen[0], functions), chosen[0].line)


def _why_continuous(names: list[str], first: FloatVariable, functions: list[Constraint]) -> str:
    for function in functions:
        if function.name == "float_div" and function.args[2] is first:
            return (
                f"{function.describe()} divides by a variable with too many values to be exact;"
                " multiply by the divisor instead, or use div"
            )
    hint = "" if first.identity() or source_place(first.annotations) else "; --keep-paths tells which it is"
    return (
        f"{listed(names)} {'are' if len(names) > 1 else 'is'} continuous: linenc takes only floats that"
        f" integers define. To search on a grid, give its step, as in --float-step 0.01{hint}"
    )


def _counted(item: Any, literals: Literals) -> tuple[Operand, Unit | None]:
    if isinstance(item, FloatVariable):
        return item, item.unit
    if isinstance(item, float):
        value = literals.value(item)
        return value.numerator, (1, value.denominator)
    return item, None


def _scale_outputs(model: Model, literals: Literals) -> None:
    counted = [_counted(item, literals) for item in model.output_operands]
    model.output_operands = [operand for operand, _ in counted]
    model.output_shapes = [
        shape
        if shape.units is None
        else shape._replace(units=tuple([counted[i][1] or (1, 1) for i in places]))
        for shape, places in cells(model.output_shapes, range(len(counted)))
    ]
