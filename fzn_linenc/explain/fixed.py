"""Variables that are fixed to one value, as leave is in a roster.

MiniZinc puts such a value in the variable's place, and then no constraint is left to blame. Under `-g` it
keeps the equation, but with the path of whichever expression first asked about that value.
"""

import re
from typing import NamedTuple

from fzn_linenc.explain.statements import folded
from fzn_linenc.flatzinc.model import (
    Cell,
    Constraint,
    FloatVariable,
    Model,
    Variable,
    is_introduced,
    plain_text,
    text_argument,
)
from fzn_linenc.flatzinc.output import cells

# A step of a path that makes what lies within it a condition, and not a demand.
_CONDITION = re.compile(r"\|(ca\|(\\\d+@)?(bool2int|exists|clause)|bin\|'(->|<-|<->|\\\\?/|xor)'|un\|'not');")


class Fixed(NamedTuple):
    identity: str | Cell
    value: int  # or a bool


def fixed_by(constraint: Constraint) -> Fixed | None:
    """If that is all that it does, and nothing tells which of the modeller's constraints it is."""
    if constraint.name not in ("int_eq", "bool_eq") or constraint.given_name():
        return None
    variable, value = sorted(constraint.args, key=lambda operand: not isinstance(operand, Variable))
    if (
        not isinstance(variable, Variable)
        or isinstance(variable, FloatVariable)
        or isinstance(value, Variable)
    ):
        return None
    identity, path = variable.identity(), text_argument(constraint.annotations, "mzn_path")
    is_anonymous = _CONDITION.search(path) if path else isinstance(identity, Cell)
    return Fixed(identity, value) if identity and is_anonymous else None


def fixed_by_compiler(model: Model, read: list[Variable]) -> list[Fixed]:
    """The constant cells of the output arrays that hold any of these variables."""
    numbers, found = {variable.number for variable in read}, []
    for shape, positions in cells(model.output_shapes, range(len(model.output_operands))):
        items = [model.output_operands[position] for position in positions]
        known = [item.identity() for item in items if isinstance(item, Variable) and item.number in numbers]
        if known and shape.index_sets and shape.units is None:
            # From MiniZinc 2.8, only paths have the name of an array of several dimensions.
            named = [cell.array for cell in known if isinstance(cell, Cell)]
            name = (named or ["an array"])[0] if is_introduced(shape.name) else shape.name
            index_sets = None if shape.index_sets == ((1, len(items)),) else shape.index_sets
            found += [
                Fixed(Cell(name, position, index_sets), item)
                for position, item in enumerate(items, 1)
                if not isinstance(item, Variable)
            ]
    return found


def equations(fixed: list[Fixed]) -> list[str]:
    """Such as `x[3..4,1] = 2`."""
    by_value: dict[str, list[str | Cell]] = {}
    for identity, value in fixed:
        by_value.setdefault(str(value).lower(), []).append(identity)
    return [
        plain_text(f"{group} = {value}") for value, members in by_value.items() for group in folded(members)
    ]
