"""Reads the JSON form of FlatZinc that MiniZinc writes from version 2.8."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from fzn_linenc.domain import UNBOUNDED, Domain
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.builder import Builder, Type, checked_integer, kept
from fzn_linenc.flatzinc.model import (
    Annotation,
    BoolVariable,
    FloatSet,
    FloatVariable,
    Model,
    Variable,
    plain_text,
)

T = TypeVar("T")

_BASES = {"int": "int", "bool": "bool", "float": "float", "set of int": "set"}
_ITEM_BASES = {bool: "bool", BoolVariable: "bool", float: "float", FloatVariable: "float", Domain: "set"}
_JSON_NAMES: dict[type, str] = {dict: "an object", list: "a list", str: "a string", int: "an integer"}
_FLAGS = {"introduced": "var_is_introduced", "defined": "is_defined_var"}
_NESTING_LIMIT = 200


def read_json(text: str) -> Model:
    try:
        document = json.loads(text, parse_constant=_refuse_constant)
    except json.JSONDecodeError as error:
        raise InputError(f"JSON syntax error: {error.msg}", error.lineno, error.colno) from None
    except RecursionError:
        raise InputError(f"values are nested more than {_NESTING_LIMIT} deep") from None
    except ValueError:
        raise InputError("a number has too many digits") from None
    if "solve" not in document:
        raise InputError('this JSON has no "solve" entry; MiniZinc data goes to `minizinc --solver linenc`')
    return _Reader().read(document)


class _Reader:
    def __init__(self) -> None:
        self._builder = Builder()
        self._bases: dict[str, str] = {}
        self._shapes: dict[str, Annotation] = {}

    def read(self, document: dict[str, Any]) -> Model:
        for name, entry in _field(document, "variables", dict).items():
            with _inside(f"variable {name}"):
                self._variable(name, entry)
        for name, entry in _field(document, "arrays", dict, {}).items():
            with _inside(f"array {name}"):
                self._array(name, entry)
        for position, entry in enumerate(_field(document, "constraints", list), 1):
            with _inside(f"constraint {position}"):
                args = self._value(_field(entry, "args", list))
                self._builder.constrain(_field(entry, "id", str), args, kept(self._annotations(entry)), 0)
        with _inside("output"):
            for name in _field(document, "output", list):
                if _expect(name, str, "each name") not in self._bases:
                    raise InputError(f"{plain_text(name)} is not declared")
                self._builder.output(
                    name, self._bases[name], self._shapes.get(name, Annotation("output_var"))
                )
        with _inside("solve"):
            self._solve(document["solve"])
        return self._builder.finish(0)

    def _variable(self, name: str, entry: Any) -> None:
        base = _BASES.get(_field(entry, "type", str))
        if base is None:
            raise InputError(f'"type" must be one of {", ".join(_BASES)}')
        domain = _ranges(entry["domain"]) if base == "int" and "domain" in entry else UNBOUNDED
        value = self._value(entry["rhs"]) if "rhs" in entry else None
        floats = _float_ranges(entry["domain"]) if base == "float" and "domain" in entry else None
        self._declare(name, Type(base, True, domain, floats=floats), entry, value)

    def _array(self, name: str, entry: Any) -> None:
        items = self._value(_field(entry, "a", list))
        base = next(filter(None, map(_ITEM_BASES.get, map(type, items))), "int")
        is_variable = any(isinstance(item, Variable) for item in items)
        self._declare(name, Type(base, is_variable, length=len(items)), entry, items)

    def _declare(self, name: str, of: Type, entry: Any, value: Any) -> None:
        annotations = kept(self._annotations(entry))
        self._shapes.update((name, a) for a in annotations if a.name == "output_array")
        others = tuple(a for a in annotations if not a.name.startswith("output_"))
        others += tuple(Annotation(note) for key, note in _FLAGS.items() if entry.get(key) is True)
        self._builder.declare(name, of, others, value, 0)
        self._bases[name] = of.base

    def _solve(self, entry: Any) -> None:
        goal: Any = _field(entry, "method", str)
        if goal not in ("satisfy", "minimize", "maximize"):
            raise InputError('"method" must be satisfy, minimize or maximize')
        objective = None if goal == "satisfy" else self._value(entry.get("objective"))
        self._builder.solve(goal, objective, self._annotations(entry))

    def _annotations(self, entry: Any) -> list[Any]:
        return [self._value(item) for item in _field(entry, "ann", list, [])]

    def _value(self, item: Any, depth: int = 0) -> Any:
        if depth > _NESTING_LIMIT:
            raise InputError(f"values are nested more than {_NESTING_LIMIT} deep")
        if isinstance(item, str):
            value = self._builder.symbols.get(item)
            return Annotation(item) if value is None else value
        if isinstance(item, int):
            return checked_integer(item)
        if isinstance(item, float):
            return item
        if isinstance(item, list):
            return [self._value(part, depth + 1) for part in item]
        if "set" in _expect(item, dict, "a value that is no name, number or list"):
            floats = _float_ranges(item["set"])
            return floats if float in map(type, floats.bounds) else _ranges(item["set"])
        if "string" in item:
            return _field(item, "string", str)
        return Annotation(_field(item, "id", str), tuple(self._value(_field(item, "args", list), depth + 1)))


def _ranges(pairs: Any) -> Domain:
    bounds = [checked_integer(_expect(bound, int, "a bound")) for bound in _bounds(pairs)]
    return Domain.union(zip(bounds[::2], bounds[1::2]))


def _float_ranges(pairs: Any) -> FloatSet:
    return FloatSet(
        tuple(
            [b if type(b) is float else checked_integer(_expect(b, int, "a bound")) for b in _bounds(pairs)]
        )
    )


def _bounds(pairs: Any) -> Iterator[Any]:
    for pair in _expect(pairs, list, "a set"):
        if len(_expect(pair, list, "a range")) != 2:
            raise InputError("a range must have two bounds")
        yield from pair


def _refuse_constant(name: str) -> None:
    raise InputError(f"JSON syntax error: {name} is not a number")


def _field(entry: Any, key: str, kind: type[T], default: T | None = None) -> T:
    return _expect(_expect(entry, dict, "it").get(key, default), kind, f'"{key}"')


def _expect(value: Any, kind: type[T], role: str) -> T:
    if type(value) is not kind:
        raise InputError(f"{role} must be {_JSON_NAMES[kind]}")
    return value


@contextmanager
def _inside(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"in {plain_text(place)}: {error.cause}") from None
