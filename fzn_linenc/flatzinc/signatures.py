"""The predicates that linenc accepts, and the types of their arguments."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from fzn_linenc.domain import Domain
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import Annotation, BoolVariable, FloatVariable, Variable, plain_text


class Kind(NamedTuple):
    description: str
    types: frozenset[type]
    is_array: bool = False

    def array(self) -> "Kind":
        return Kind(f"an array in which each item is {self.description}", self.types, True)

    def admits(self, value: Any) -> bool:
        if self.is_array:
            return type(value) is list and self.types.issuperset(map(type, value))
        return type(value) in self.types


INT = Kind("a fixed integer", frozenset({int}))
BOOL = Kind("true or false", frozenset({bool}))
SET = Kind("a fixed set of integers", frozenset({Domain}))
VAR = Kind("an integer or an integer variable", frozenset({int, Variable}))
FLAG = Kind("a Boolean or a Boolean variable", frozenset({bool, BoolVariable}))
FLOAT = Kind("a fixed float", frozenset({float, int}))
REAL = Kind("a float or a float variable", frozenset({float, int, FloatVariable}))
NUMBER = Kind("a number or a numeric variable", VAR.types | REAL.types)
INTS, BOOLS, SETS, VARS, FLAGS, FLOATS, REALS = (
    kind.array() for kind in (INT, BOOL, SET, VAR, FLAG, FLOAT, REAL)
)

_REIFIABLE = {
    "int_eq int_ne int_le int_lt int_ge int_gt": (VAR, VAR),
    "int_lin_eq int_lin_ne int_lin_le": (INTS, VARS, INT),
    "bool_eq bool_ne bool_le bool_lt bool_xor": (FLAG, FLAG),
    "bool_clause": (FLAGS, FLAGS),
    "bool_lin_eq bool_lin_le": (INTS, FLAGS, VAR),
    "array_bool_xor": (FLAGS,),
    "set_in": (VAR, SET),
}
_PLAIN = {
    "int_plus int_times int_div int_mod int_pow int_min int_max": (VAR, VAR, VAR),
    "int_pow_fixed": (VAR, INT, VAR),
    "int_abs": (VAR, VAR),
    "bool2int": (FLAG, VAR),
    "bool_not": (FLAG, FLAG),
    "bool_and bool_or": (FLAG, FLAG, FLAG),
    "array_bool_and array_bool_or": (FLAGS, FLAG),
    "array_int_minimum array_int_maximum": (VAR, VARS),
    "array_int_element": (VAR, INTS, VAR),
    "array_var_int_element": (VAR, VARS, VAR),
    "array_bool_element": (VAR, BOOLS, FLAG),
    "array_var_bool_element": (VAR, FLAGS, FLAG),
    # mznlib/linenc_natives.mzn documents the rest.
    "linenc_all_different": (VARS, SET),
    "linenc_among": (VARS, SET, VAR),
    "linenc_inverse": (VARS, INT, VARS, INT),
    "linenc_table": (VARS, INTS),
    "linenc_regular": (VARS, INT, SET, INTS, INT, SET),
    "linenc_mdd": (VARS, INTS, INTS, SETS, INTS),
    "linenc_circuit linenc_subcircuit": (VARS, INT),
    "linenc_cumulative": (VARS, VARS, VARS, VAR),
    "linenc_disjunctive": (VARS, VARS, BOOL),
    "linenc_diffn": (VARS, VARS, VARS, VARS, BOOL),
}
_REIFIABLE_FLOAT = {
    "float_eq float_ne float_le float_lt": (REAL, REAL),
    "float_lin_eq float_lin_ne float_lin_le float_lin_lt": (FLOATS, REALS, FLOAT),
}
_IRRATIONAL = "sqrt exp ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"
IRRATIONAL = _IRRATIONAL.split()
_PLAIN_FLOAT = {
    **{f"float_{name}": (REAL, REAL) for name in IRRATIONAL},
    "int2float": (VAR, REAL),
    "float_plus float_times float_div float_pow float_min float_max": (REAL, REAL, REAL),
    "float_abs": (REAL, REAL),
    "float_in": (REAL, FLOAT, FLOAT),
    "float_dom": (REAL, FLOATS),
    "array_float_minimum array_float_maximum": (REAL, REALS),
    "array_float_element": (VAR, FLOATS, REAL),
    "array_var_float_element": (VAR, REALS, REAL),
}

Table = Mapping[str, tuple[Kind, ...]]


def _by_name(reifiable: Table, plain: Table) -> Table:
    return {
        **{name: kinds for names, kinds in {**reifiable, **plain}.items() for name in names.split()},
        **{f"{name}_reif": (*kinds, FLAG) for names, kinds in reifiable.items() for name in names.split()},
    }


SIGNATURES = _by_name(_REIFIABLE, _PLAIN)  # all that a model holds once it is read
FLOAT_SIGNATURES = _by_name(_REIFIABLE_FLOAT, _PLAIN_FLOAT)
ON_RESTART: Table = {
    "fzn_on_restart_status": (VAR,),
    "fzn_on_restart_complete": (FLAG,),
    "fzn_on_restart_sol_int": (VAR, VAR),
    "fzn_on_restart_sol_bool": (FLAG, FLAG),
    "fzn_on_restart_last_val_int": (VAR, VAR),
    "fzn_on_restart_last_val_bool": (FLAG, FLAG),
    "fzn_on_restart_uniform_int": (INT, INT, VAR),
}
ACCEPTED = {**SIGNATURES, **FLOAT_SIGNATURES, **ON_RESTART, "fzn_assume": (FLAGS,)}


def _same_length(*arrays: list[Any]) -> bool:
    return len(set(map(len, arrays))) == 1


def _is_automaton(
    _: list[Any], states: int, symbols: Domain, moves: list[int], start: int, __: Domain
) -> bool:
    return (
        len(moves) == states * symbols.size and 1 <= start <= states and all(0 <= m <= states for m in moves)
    )


def _is_diagram(
    xs: list[Any], levels: list[int], tails: list[int], labels: list[Any], heads: list[int]
) -> bool:
    level = dict(enumerate([len(xs) + 1, *levels]))
    return (
        _same_length(tails, labels, heads)
        and level.get(1) == 1
        and all(1 <= depth <= len(xs) for depth in levels)
        and all(tail in level and level.get(head) == level[tail] + 1 for tail, head in zip(tails, heads))
    )


# What the sizes of a predicate's arrays must satisfy.
_SHAPES: dict[str, Callable[..., bool]] = {
    **{name: lambda weights, xs, *_: len(weights) == len(xs) for name in ACCEPTED if "_lin_" in name},
    **{name: lambda _, xs: bool(xs) for name in ACCEPTED if name.endswith(("minimum", "maximum"))},
    "float_dom": lambda _, bounds: len(bounds) % 2 == 0,
    "linenc_table": lambda xs, cells: bool(xs) and len(cells) % len(xs) == 0,
    "linenc_regular": _is_automaton,
    "linenc_mdd": _is_diagram,
    "linenc_cumulative": lambda *args: _same_length(*args[:3]),
    "linenc_disjunctive": lambda *args: _same_length(*args[:2]),
    "linenc_diffn": lambda *args: _same_length(*args[:4]),
}


# For each predicate and types of arguments that have passed: the types that each array may hold.
_passed: dict[tuple[Any, ...], list[tuple[int, frozenset[type]]]] = {}


def check_call(name: str, args: list[Any]) -> None:
    key = (name, *map(type, args))
    arrays = _passed.get(key)
    if arrays is None:
        _check_types(name, args)
        _passed[key] = [(i, kind.types) for i, kind in enumerate(ACCEPTED[name]) if kind.is_array]
    else:
        for position, types in arrays:
            if not types.issuperset(map(type, args[position])):
                _check_types(name, args)
    if name in _SHAPES and not _SHAPES[name](*args):
        raise InputError(f"the arrays given to {name} have the wrong sizes or contents")


def _check_types(name: str, args: list[Any]) -> None:
    kinds = ACCEPTED.get(name)
    if kinds is None:
        raise InputError(_why_unknown(name))
    if len(args) != len(kinds):
        raise InputError(f"{name} takes {len(kinds)} arguments, not {len(args)}")
    for position, (kind, arg) in enumerate(zip(kinds, args), 1):
        check_value(kind, arg, f"argument {position} of {name}")


def check_value(kind: Kind, value: Any, role: str) -> None:
    if kind.admits(value):
        return
    for item in value if isinstance(value, list) else [value]:
        if isinstance(item, Annotation) and not item.args:
            raise InputError(f"{plain_text(item.name)} in {role} is not declared before this use")
    raise InputError(f"{role} must be {kind.description}")


def _why_unknown(name: str) -> str:
    return f"unknown predicate {plain_text(name)}; compile the model with `minizinc --solver linenc`"
