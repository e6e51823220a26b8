"""Turns parsed items into a model. The text and JSON readers share it, and so its errors."""

from math import prod
from typing import Any, Literal, NamedTuple

from fzn_linenc.domain import BOOLEAN, UNBOUNDED, Domain
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc import on_restart, signatures
from fzn_linenc.flatzinc.goals import take_goals
from fzn_linenc.flatzinc.model import (
    Annotation,
    BoolVariable,
    Cell,
    Constraint,
    FloatSet,
    FloatVariable,
    IndexSets,
    Model,
    OutputShape,
    Variable,
    is_introduced,
    plain_text,
)

LITERAL_BITS = 128

# Other annotations on declarations and constraints are dropped as they are read.
_KEPT_ANNOTATIONS = frozenset(
    [
        "output_var",
        "output_array",
        "linenc_encoder",
        "linenc_int_encoding",
        "mzn_constraint_name",
        "mzn_expression_name",
        "mzn_path",
        "domain_change_constraint",
        "is_defined_var",
        "var_is_introduced",
    ]
)
_ORDINARY = signatures.SIGNATURES.keys() - {"bool_xor"}
_KINDS = {
    ("int", True): signatures.VAR,
    ("int", False): signatures.INT,
    ("bool", True): signatures.FLAG,
    ("bool", False): signatures.BOOL,
    ("float", True): signatures.REAL,
    ("float", False): signatures.FLOAT,
    ("set", False): signatures.SET,
}


class Type(NamedTuple):
    base: str  # int, bool, float or set
    is_variable: bool
    domain: Domain = UNBOUNDED
    length: int | None = None  # of an array
    floats: FloatSet | None = None  # the domain of a float


def checked_integer(value: int) -> int:
    if value.bit_length() > LITERAL_BITS:
        raise InputError(f"an integer has more than {LITERAL_BITS} bits, the limit for literals")
    return value


def kept(annotations: list[Any]) -> tuple[Annotation, ...]:
    return tuple(a for a in annotations if isinstance(a, Annotation) and a.name in _KEPT_ANNOTATIONS)


def _name_cells(array: str, items: list[Any], index_sets: IndexSets | None) -> None:
    """A variable in several arrays is known by the first."""
    if not is_introduced(array):
        for position, item in enumerate(items, 1):
            if isinstance(item, Variable) and (item.cell is None or item.cell[:2] == (array, position)):
                item.cell = Cell(array, position, index_sets)


class Builder:
    """Makes a `Model` from the items of any reader, and checks their names and types."""

    def __init__(self) -> None:
        self.symbols: dict[str, Any] = {"true": True, "false": False}
        self._model = Model()
        self._solved = False

    def declare(
        self, name: str, of: Type, annotations: tuple[Annotation, ...], value: Any, line: int
    ) -> None:
        if name in self.symbols or self._solved:
            self._refuse_name(name)
        if of.is_variable and of.base == "set" and of.length != 0:
            raise InputError(
                f"{plain_text(name)} is a set variable; compile the model with `minizinc --solver linenc`,"
                " which turns sets into Booleans; MiniZinc 2.6 can miss one from -O2 on, so use -O1 there"
            )
        if value is not None:
            self._check_value(name, of, value)
        if of.is_variable and of.length is None:
            value = self._new_variable(name, of, annotations, value, line)
        elif value is None:
            raise InputError(f"{plain_text(name)} needs a value")
        elif of.base == "int" and of.domain is not UNBOUNDED:
            for item in value if isinstance(value, list) else [value]:
                self._restrict(item, of.domain, line)
        if of.floats:
            for item in value if isinstance(value, list) else [value]:
                self.constrain("float_dom", [item, list(of.floats.bounds)], (), line)
        self.symbols[name] = value
        if of.is_variable and of.length is not None:
            _name_cells(name, value, None)
        for annotation in annotations:
            if annotation.name.startswith("output_"):
                self.output(name, of.base, annotation)

    def declare_unseen(self, name: str, of: Type, annotations: tuple[Annotation, ...]) -> Variable:
        """The commonest case of `declare`: an integer or Boolean variable with no value and no output."""
        if name in self.symbols or self._solved:
            self._refuse_name(name)
        variables = self._model.variables
        if of.base == "bool":
            variable: Variable = BoolVariable(len(variables) + 1, name, BOOLEAN, annotations)
        else:
            variable = Variable(len(variables) + 1, name, of.domain, annotations)
        variables.append(variable)
        self.symbols[name] = variable
        return variable

    def output(self, name: str, base: str, annotation: Annotation) -> None:
        value = self.symbols[name]
        if (base == "set" and value != []) or not name.isidentifier():
            raise InputError(f"{plain_text(name)} cannot be printed: only numbers and Booleans can")
        index_sets = None
        if isinstance(value, list):
            ranges = annotation.args[0] if annotation.args else [Domain.span(1, len(value))]
            signatures.check_value(signatures.SETS, ranges, f"the index sets of {name}")
            if not ranges or prod(r.size for r in ranges) != len(value) or any(r.has_holes for r in ranges):
                raise InputError(f"the index sets of {name} do not match its {len(value)} items")
            index_sets = tuple((r.lo, r.hi) for r in ranges)
            if index_sets != ((1, len(value)),):  # which MiniZinc 2.8 and later write for every array
                _name_cells(name, value, index_sets)
        self._model.has_floats |= base == "float"
        units = () if base == "float" else None  # they are known once the model is scaled
        self._model.output_shapes.append(OutputShape(name, base == "bool", index_sets, units))
        self._model.output_operands += value if isinstance(value, list) else [value]

    def constrain(self, name: str, args: list[Any], annotations: tuple[Annotation, ...], line: int) -> None:
        if name in _ORDINARY and not self._solved:
            signatures.check_call(name, args)
            # This is Constraint(...), without its constructor's Python frame.
            self._model.constraints.append(tuple.__new__(Constraint, (name, args, annotations, line)))
            return
        self._require_open()
        if name == "bool_xor" and len(args) == 3:
            name = "bool_xor_reif"
        elif name == "linenc_int2float":
            name = "int2float"
        signatures.check_call(name, args)
        if name == "fzn_assume":
            # They hold like any constraint. Only the search for a core takes them away.
            assumed = [Constraint("bool_clause", [[flag], []], annotations, line) for flag in args[0]]
            self._model.assumptions += assumed
            self._model.constraints += assumed
        elif name in signatures.ON_RESTART:
            on_restart.take_call(self._model, name, args)
            if name == "fzn_on_restart_uniform_int":
                self._restrict(args[2], Domain.span(args[0], args[1]), line)
        else:
            self._model.has_floats |= name in signatures.FLOAT_SIGNATURES
            self._model.constraints.append(Constraint(name, args, annotations, line))

    def solve(
        self, goal: Literal["satisfy", "minimize", "maximize"], objective: Any, search: list[Any]
    ) -> None:
        self._require_open()
        if goal != "satisfy":
            signatures.check_value(signatures.NUMBER, objective, "the objective")
            self._model.objective = objective
        self._model.goal = goal
        self._model.search = tuple(item for item in search if isinstance(item, Annotation))
        take_goals(self._model)
        operands = [self._model.objective, *[goal.operand for goal in self._model.goals]]
        self._model.has_floats |= float in map(type, operands)
        self._solved = True

    def finish(self, last_line: int) -> Model:
        if not self._solved:
            raise InputError("the file ends without a solve item; it may be cut short", last_line)
        return self._model

    def _require_open(self) -> None:
        if self._solved:
            raise InputError("nothing may follow the solve item")

    def _refuse_name(self, name: str) -> None:
        self._require_open()
        raise InputError(f"{plain_text(name)} is declared twice")

    def _check_value(self, name: str, of: Type, value: Any) -> None:
        role = f"the value of {plain_text(name)}"
        if kind := _KINDS.get((of.base, of.is_variable)):
            signatures.check_value(kind if of.length is None else kind.array(), value, role)
        if of.length is not None and (not isinstance(value, list) or len(value) != of.length):
            raise InputError(f"{role} must be an array of {of.length} items")

    def _new_variable(
        self, name: str, of: Type, annotations: tuple[Annotation, ...], value: Any, line: int
    ) -> Variable:
        if of.base == "float":
            real = FloatVariable(len(self._model.variables) + 1, name, UNBOUNDED, annotations)
            real.line, self._model.has_floats = line, True
            self._model.variables.append(real)
        variable = real if of.base == "float" else self.declare_unseen(name, of, annotations)
        if value is not None:
            self.constrain(f"{of.base}_eq", [variable, value], (), line)
        return variable

    def _restrict(self, item: Variable | int, domain: Domain, line: int) -> None:
        if not (item.domain <= domain if isinstance(item, Variable) else item in domain):
            self.constrain("set_in", [item, domain], (), line)
