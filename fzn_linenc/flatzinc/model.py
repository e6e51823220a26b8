"""A FlatZinc model as it was written, with names resolved and argument types checked."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc.continuous import Continuous
from fzn_linenc.flatzinc.places import Place, place_of
from fzn_linenc.flatzinc.units import Unit

IndexSets = tuple[tuple[int, int], ...]

_INTRODUCED = "X_INTRODUCED_"
_MOST_NAMED = 4  # variables, in the description of one constraint


class Annotation(NamedTuple):
    """An annotation, or any name or call that stands for no declared value."""

    name: str
    args: tuple[Any, ...] = ()


INTRODUCED = (Annotation("var_is_introduced"),)  # the annotations of a helper variable


class Cell(NamedTuple):
    """A place in one of the modeller's arrays."""

    array: str
    position: int  # from 1, row by row
    index_sets: IndexSets | None = None  # None where the FlatZinc may have lost them

    @property
    def indices(self) -> tuple[int, ...]:
        indices, rest = [], self.position - 1
        for lo, hi in reversed(self.index_sets or ()):
            rest, offset = divmod(rest, hi - lo + 1)
            indices.append(lo + offset)
        return tuple(reversed(indices))

    def __str__(self) -> str:
        if self.index_sets is None:
            return f"element {self.position} of {self.array}"
        return f"{self.array}[{','.join(map(str, self.indices))}]"


class Variable:
    __slots__ = ("annotations", "cell", "domain", "name", "number")

    def __init__(self, number: int, name: str, domain: Domain, annotations: tuple[Annotation, ...]) -> None:
        self.number = number  # from 1, its position in a solution
        self.name = name
        self.domain = domain
        self.annotations = annotations
        self.cell: Cell | None = None

    @property
    def is_defined(self) -> bool:
        """Whether the compiler made it the result of an expression, and so computed its bounds."""
        return Annotation("is_defined_var") in self.annotations

    def identity(self) -> str | Cell | None:
        """What the modeller calls it. None for a helper, and where the FlatZinc does not say."""
        if not is_introduced(self.name):
            return self.name
        if self.cell:
            return self.cell
        place = source_place(self.annotations)
        if place is None or place.own_cell is None or place.declares == "_objective":
            return None
        return Cell(place.declares, place.own_cell) if place.own_cell else place.declares

    def describe(self) -> str:
        """Its name in the modeller's terms, as plain text."""
        if identity := self.identity():
            return plain_text(str(identity))
        if place := source_place(self.annotations):
            return plain_text(f"a value computed at {place.span}")
        return "an intermediate value" if Annotation("var_is_introduced") in self.annotations else self.name


class BoolVariable(Variable):
    __slots__ = ()


class FloatVariable(Variable):
    """Once the model is scaled, it counts `unit` and is an integer like any other, or it has a `View`."""

    __slots__ = ("line", "unit")
    line: int  # of its declaration
    unit: Unit


class View(Variable):
    """An output or objective that no one entry of a solution counts, such as a continuous variable."""

    __slots__ = ("read", "sources")

    def __init__(self, variable: Variable, sources: list[Variable], read: Callable[[list[int]], int]) -> None:
        super().__init__(variable.number, variable.name, variable.domain, variable.annotations)
        self.cell = variable.cell
        self.sources = sources  # those that decide its value
        self.read = read


class FloatSet(NamedTuple):
    bounds: tuple[float, ...]  # the least and the greatest of each range, in turn


Operand = Variable | int


class Constraint(NamedTuple):
    name: str
    args: list[Any]  # as `signatures.SIGNATURES` describes
    annotations: tuple[Annotation, ...]
    line: int

    def variables(self) -> list[Variable]:
        items = [item for arg in self.args for item in (arg if type(arg) is list else (arg,))]
        return [item for item in items if isinstance(item, Variable)]

    def given_name(self) -> str:
        """From `constraint :: "name" ...` or `(...) :: "name"`."""
        kinds = "mzn_constraint_name", "mzn_expression_name"
        return ": ".join(filter(None, [text_argument(self.annotations, kind) for kind in kinds]))

    def describe(self) -> str:
        """The constraint in the modeller's terms, as one line of plain text."""
        name = f'"{self.given_name()}" ' if self.given_name() else ""
        if place := source_place(self.annotations):
            loops = ", ".join(f"{loop}={value}" for loop, value in place.loops)
            return plain_text(f"{place.span} {name}{f'({loops})' if loops else ''}".rstrip())
        known = list(dict.fromkeys(map(str, filter(None, map(Variable.identity, self.variables())))))
        shown = ", ".join(known[:_MOST_NAMED] + ["..."] * (len(known) > _MOST_NAMED))
        line = f" (FlatZinc line {self.line})" if self.line else ""
        return plain_text(f"{name}{self.name}{f' on {shown}' if shown else ''}{line}")


class OutputShape(NamedTuple):
    name: str
    is_bool: bool
    index_sets: IndexSets | None  # None for a single value
    units: tuple[Unit, ...] | None = None  # of each cell, if they are floats


class Goal(NamedTuple):
    """One of several objectives. Its cost, `sense * operand`, is minimised."""

    sense: int
    operand: Operand
    unit: Unit | None = None  # if it is a float


class Remembered(NamedTuple):
    source: Operand
    result: Operand  # a restart fixes it to an earlier value of the source


class Uniform(NamedTuple):
    lo: int
    hi: int
    result: Operand  # a restart fixes it at random. A constraint keeps it in range


class OnRestart(NamedTuple):
    """The calls of MiniZinc's `on_restart` functions. None of them is among the constraints."""

    status: list[Operand]  # a restart fixes each to an `on_restart.Status`
    complete: list[Operand]  # the search is over once one of these is true
    sol: list[Remembered]  # from the last solution
    last_val: list[Remembered]  # from when the source was last fixed
    uniform: list[Uniform]

    def operands(self) -> list[Operand]:
        """All that an engine reads or sets, which presolve must keep exact."""
        remembered = [operand for pair in (*self.sol, *self.last_val) for operand in pair]
        return [*self.status, *self.complete, *remembered, *[draw.result for draw in self.uniform]]


class Start(NamedTuple):
    """An earlier answer, by positions among the outputs."""

    values: dict[int, int | None]  # None for a value that the output can no longer have
    counted: list[int]  # where a difference is a change

    def changes(self, row: list[int]) -> int:
        return sum([row[position] != self.values[position] for position in self.counted])

    def hints(self, model: Model, positions: Iterable[int]) -> dict[Variable, int]:
        pairs = [(model.output_operands[position], self.values[position]) for position in positions]
        return {x: value for x, value in pairs if isinstance(x, Variable) and value is not None}


class Model:
    def __init__(self) -> None:
        self.language = "FlatZinc"  # of the file that it was read from
        self.variables: list[Variable] = []
        self.constraints: list[Constraint] = []
        self.output_shapes: list[OutputShape] = []
        self.output_operands: list[Operand] = []  # the cells of all outputs, in order
        self.goal: Literal["satisfy", "minimize", "maximize"] = "satisfy"
        self.objective: Operand = 0
        self.objective_unit: Unit | None = None  # if it is a float
        self.goals: list[Goal] = []  # by priority. With any, `goal` is "satisfy"
        self.search: tuple[Annotation, ...] = ()
        self.assumptions: list[Constraint] = []  # those among `constraints` that say a Boolean is assumed
        self.has_floats = False
        self.float_fault: Callable[[list[int]], str | None] | None = None  # checks them, as written
        self.doubts: list[str] = []  # warnings of floats that may not have been meant as they were read
        self.on_grid: list[str] = []  # continuous variables that may take only some of their values
        self.sampled: set[Variable] = set()  # continuous variables, of which one value stands for many
        self.continuous: Continuous | None = None  # the constraints on those that have no unit
        self.on_restart = OnRestart([], [], [], [], [])
        self.is_first_run = False  # `on_restart.first_run` has made it
        self.start: Start | None = None

    @property
    def is_restricted(self) -> bool:
        """Whether it lacks solutions that the modeller's has, so that no proof about it carries over."""
        return bool(self.on_grid) or self.is_first_run

    def output_variables(self) -> list[Variable]:
        """Those that decide what is printed."""
        variables = [operand for operand in self.output_operands if isinstance(operand, Variable)]
        return [x for output in variables for x in (output.sources if type(output) is View else [output])]

    def output_row(self, values: list[int]) -> list[int]:
        return [value_of(operand, values) for operand in self.output_operands]


def value_of(operand: Operand, values: list[int]) -> int:
    if type(operand) is View:
        return operand.read(values)
    return values[operand.number] if isinstance(operand, Variable) else int(operand)


def text_argument(annotations: tuple[Annotation, ...], name: str) -> str | None:
    """The string in the first annotation of the form `name("...")`."""
    for annotation in annotations:
        if annotation.name == name and annotation.args and isinstance(annotation.args[0], str):
            return annotation.args[0]
    return None


def source_place(annotations: tuple[Annotation, ...]) -> Place | None:
    path = text_argument(annotations, "mzn_path")
    return place_of(path) if path else None


def is_introduced(name: str) -> bool:
    """Whether the compiler made this name up."""
    return name.startswith(_INTRODUCED)


def listed(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")


def plain_text(text: str) -> str:
    """Text from a model, made unable to start a line or to steer a terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
