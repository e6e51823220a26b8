"""The map in an exported file's comments, from literals to the model's output values.

docs/evidence.md describes the format. Every later release must still read each version.
"""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import OutputShape
from fzn_linenc.flatzinc.output import cells

FORMAT_VERSION = 1
_PREFIX = "linenc "

# An offset and (weight, literal) pairs: the value is the offset plus the weights of the true literals.
Value = tuple[int, list[tuple[int, int]]]


class VariableMap(NamedTuple):
    shapes: list[OutputShape]
    values: list[Value]  # of all the outputs' cells, in order
    goal: str
    objective: Value | None
    is_whole: bool  # no solution is left out, so a refutation holds for the model

    def comments(self) -> Iterator[str]:
        yield _line({"format": FORMAT_VERSION, "goal": self.goal, "whole": self.is_whole})
        for shape, positions in cells(self.shapes, range(len(self.values))):
            kind = "bool" if shape.is_bool else "int"
            values = [self.values[position] for position in positions]
            yield _line({"name": shape.name, "type": kind, "index_sets": shape.index_sets, "values": values})
        if self.objective:
            yield _line({"objective": self.objective})

    def row(self, true: set[int]) -> list[int]:
        return [evaluate(value, true) for value in self.values]


def evaluate(value: Value, true: set[int]) -> int:
    offset, pairs = value
    return offset + sum([weight for weight, literal in pairs if literal in true])


def read_map(comments: list[str]) -> VariableMap:
    lines = [comment[len(_PREFIX) :] for comment in comments if comment.startswith(_PREFIX)]
    if not lines:
        raise InputError("there is no variable map; write the file with `fzn-linenc --dimacs`")
    try:
        header, *entries = map(json.loads, lines)
        if header["format"] != FORMAT_VERSION:
            raise InputError(f"the map has format {header['format']}; it needs a newer linenc")
        outputs = [entry for entry in entries if "name" in entry]
        shapes = [
            OutputShape(
                e["name"],
                e["type"] == "bool",
                e["index_sets"] and tuple((lo, hi) for lo, hi in e["index_sets"]),
            )
            for e in outputs
        ]
        values = [_value(value) for entry in outputs for value in entry["values"]]
        objective = next((_value(entry["objective"]) for entry in entries if "objective" in entry), None)
        return VariableMap(shapes, values, header["goal"], objective, header["whole"])
    except (ValueError, KeyError, TypeError):
        raise InputError("the variable map is damaged") from None


def _value(entry: Any) -> Value:
    offset, pairs = entry
    return int(offset), [(int(weight), int(literal)) for weight, literal in pairs]


def _line(entry: dict[str, Any]) -> str:
    return _PREFIX + json.dumps(entry, separators=(",", ":"))
