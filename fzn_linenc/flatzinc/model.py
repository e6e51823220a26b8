"""A FlatZinc model as it was written, with names resolved and argument types checked."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc.units import Unit


class Annotation(NamedTuple):
    """An annotation, or any name or call that stands for no declared value."""

    name: str
    args: tuple[Any, ...] = ()


class Variable:
    __slots__ = ("annotations", "domain", "name", "number")

    def __init__(self, number: int, name: str, domain: Domain, annotations: tuple[Annotation, ...]) -> None:
        self.number = number  # from 1, its position in a solution
        self.name = name
        self.domain = domain
        self.annotations = annotations


class BoolVariable(Variable):
    __slots__ = ()


Operand = Variable | int


class Constraint(NamedTuple):
    name: str
    args: list[Any]  # as `signatures.SIGNATURES` describes
    annotations: tuple[Annotation, ...]
    line: int

    def describe(self) -> str:
        """The constraint's names and places, as one line of plain text."""
        parts = [f"{self.name} (FlatZinc line {self.line})" if self.line else self.name]
        for kind in ("mzn_expression_name", "mzn_constraint_name"):
            if name := text_argument(self.annotations, kind):
                parts.insert(0, f'"{name}"')
        path = (text_argument(self.annotations, "mzn_path") or "").split("|")
        if len(path) > 1:
            parts.append(f"from {path[0]}:{path[1]}")
        return plain_text(" ".join(parts))


class OutputShape(NamedTuple):
    name: str
    is_bool: bool
    index_sets: tuple[tuple[int, int], ...] | None  # None for a single value
    units: tuple[Unit, ...] | None = None  # of each cell, if they are floats


class Goal(NamedTuple):
    """One of several objectives. Its cost, `sense * operand`, is minimised."""

    sense: int
    operand: Operand
    unit: Unit | None = None  # if it is a float


class Model:
    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.constraints: list[Constraint] = []
        self.output_shapes: list[OutputShape] = []
        self.output_operands: list[Operand] = []  # the cells of all outputs, in order
        self.goal: Literal["satisfy", "minimize", "maximize"] = "satisfy"
        self.objective: Operand = 0
        self.objective_unit: Unit | None = None  # if it is a float
        self.goals: list[Goal] = []  # by priority. With any, `goal` is "satisfy"
        self.search: tuple[Annotation, ...] = ()
        self.on_grid: list[str] = []  # continuous variables that may take only some of their values

    def output_row(self, values: list[int]) -> list[int]:
        return [value_of(operand, values) for operand in self.output_operands]


def value_of(operand: Operand, values: list[int]) -> int:
    return values[operand.number] if isinstance(operand, Variable) else int(operand)


def text_argument(annotations: tuple[Annotation, ...], name: str) -> str | None:
    """The string in the first annotation of the form `name("...")`."""
    for annotation in annotations:
        if annotation.name == name and annotation.args and isinstance(annotation.args[0], str):
            return annotation.args[0]
    return None


def plain_text(text: str) -> str:
    """Text from a model, made unable to start a line or to steer a terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
