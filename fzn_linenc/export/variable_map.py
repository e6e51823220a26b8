"""The map in an exported file's comments, from literals to the model's output values.

docs/evidence.md describes the format. Every later release must still read each version.
"""

import json
import re
from collections.abc import Iterator, Mapping
from math import prod
from typing import Any, NamedTuple

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import OutputShape, plain_text
from fzn_linenc.flatzinc.output import cells
from fzn_linenc.flatzinc.units import Unit

_INTEGER_FORMAT, _FLOAT_FORMAT = 1, 2  # a map that has no floats stays readable by the first release
_KINDS = ("dimacs", "wcnf", "opb")
_PREFIX = "linenc "

# An offset and (weight, literal) pairs: the value is the offset plus the weights of the true literals.
Value = tuple[int, list[tuple[int, int]]]


class VariableMap(NamedTuple):
    shapes: list[OutputShape]
    values: list[Value]  # of all the outputs' cells, in order
    goal: str
    objective: Value | None
    is_whole: bool  # no solution is left out, so a refutation holds for the model
    unit: Unit | None = None  # of the objective, if it is a float
    kind: str = "dimacs"  # of the file
    constraints: int | None = None  # how many the file has, where its own header does not say

    @property
    def is_optimised(self) -> bool:
        """Whether the file itself asks for the optimum."""
        return self.kind != "dimacs" and self.objective is not None

    def comments(self) -> Iterator[str]:
        has_floats = self.unit is not None or any(shape.units is not None for shape in self.shapes)
        version = _FLOAT_FORMAT if has_floats else _INTEGER_FORMAT
        file = {} if self.kind == "dimacs" else {"file": self.kind, "constraints": self.constraints}
        yield _line({"format": version, "goal": self.goal, "whole": self.is_whole, **file})
        for shape, positions in cells(self.shapes, range(len(self.values))):
            kind = "bool" if shape.is_bool else "int" if shape.units is None else "float"
            values = [self.values[position] for position in positions]
            entry = {"name": shape.name, "type": kind, "index_sets": shape.index_sets, "values": values}
            yield _line(entry | ({} if shape.units is None else {"units": shape.units}))
        if self.objective:
            yield _line({"objective": self.objective, **({"unit": self.unit} if self.unit else {})})

    def row(self, true: set[int]) -> list[int]:
        return [evaluate(value, true) for value in self.values]


def evaluate(value: Value, true: set[int]) -> int:
    offset, pairs = value
    return offset + sum([weight for weight, literal in pairs if literal in true])


def read_map(comments: list[str]) -> VariableMap:
    lines = [comment[len(_PREFIX) :] for comment in comments if re.match(r"linenc\s", comment)]
    if not lines:
        raise InputError("there is no variable map; write the file with --dimacs, --wcnf or --opb")
    try:
        header, *entries = map(json.loads, lines)
        kind = header.get("file", "dimacs")
        if header["format"] not in (_INTEGER_FORMAT, _FLOAT_FORMAT) or kind not in _KINDS:
            raise InputError(f"the map has format {header['format']!r}; it needs a newer linenc")
        outputs = [entry for entry in entries if "name" in entry]
        last: dict[str, Any] = next((entry for entry in entries if "objective" in entry), {})
        return VariableMap(
            [_shape(entry) for entry in outputs],
            [_value(value) for entry in outputs for value in entry["values"]],
            header["goal"],
            _value(last["objective"]) if last else None,
            header["whole"] is True,
            _unit(last["unit"]) if "unit" in last else None,
            kind,
            header.get("constraints"),
        )
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        raise InputError("the variable map is damaged") from None


def _shape(entry: dict[str, Any]) -> OutputShape:
    index_sets = entry["index_sets"] and tuple((int(lo), int(hi)) for lo, hi in entry["index_sets"])
    units = tuple(map(_unit, entry["units"])) if "units" in entry else None
    size = prod(max(hi - lo + 1, 0) for lo, hi in index_sets or ())
    if len(entry["values"]) != size or (units is not None and len(units) != size):
        raise ValueError
    return OutputShape(plain_text(entry["name"]), entry["type"] == "bool", index_sets, units)


def _unit(entry: Any) -> Unit:
    numerator, denominator = map(int, entry)
    if denominator <= 0:
        raise ValueError
    return numerator, denominator


def _value(entry: Any) -> Value:
    offset, pairs = entry
    return int(offset), [(int(weight), int(literal)) for weight, literal in pairs]


def _line(entry: Mapping[str, Any]) -> str:
    return _PREFIX + json.dumps(entry, separators=(",", ":"))
