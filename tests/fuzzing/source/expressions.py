"""Expressions, with their MiniZinc and their values. The evaluator shares nothing with the compiler."""

from fractions import Fraction
from typing import Any, NamedTuple

from tests.fuzzing.source.operations import UNDEFINED, Operation
from tests.mznlib.versions import VERSION


class Tie(Exception):
    """The compiler may decide this assignment either way, as when it rounds one of two equal floats."""


class Leaf(NamedTuple):
    type: str
    name: str = ""  # a constant has none
    constant: Any = None
    is_rounded: bool = False
    has_margin: bool = False
    ends: tuple | None = None  # those of a free float's values that a != could be lost at

    parts = ()

    def text(self):
        return self.name or literal(self.constant)

    def value(self, point):
        return point[self.name] if self.name else self.constant

    @property
    def is_binary(self):
        """Whether doubles hold its values exactly."""
        return self.type != "f" or (not self.name and self.constant.denominator in (1, 2, 4))


class Node(NamedTuple):
    operation: Operation
    parts: tuple
    is_binary: bool
    is_rounded: bool  # by arithmetic on floats that are not binary
    has_margin: bool  # its bounds lie outside its values

    ends = None

    @property
    def type(self):
        return self.operation.result

    def text(self):
        return f"({self.operation.template.format(*[part.text() for part in self.parts])})"

    def value(self, point):
        values = [part.value(point) for part in self.parts]
        if UNDEFINED in values and not self.operation.is_conditional:
            result = UNDEFINED
        elif self._is_doubtful(values) or self._negates_undefined(point):
            raise Tie
        else:
            result = self.operation.meaning(*values)
        return result is not UNDEFINED and bool(result) if self.type == "b" else result

    def _negates_undefined(self, point):
        """MiniZinc 2.6 may take `not (f != g)` for `f = g`, and Gecode cannot confirm that for floats."""
        if self.operation.template != "not {}" or VERSION >= (2, 7):
            return False
        (inner,) = self.parts
        is_unequal = inner.parts and inner.operation.template == "{} != {}" and inner.parts[0].type == "f"
        return is_unequal and UNDEFINED in [side.value(point) for side in inner.parts]

    def _is_doubtful(self, values):
        if self.type != "b" or self.parts[0].type != "f" or values[0] != values[1]:
            return False
        sides = [part for part in self.parts if not is_constant(part)]
        is_bound = any(not x.has_margin if x.ends is None else values[0] in x.ends for x in sides)
        return any(x.is_rounded for x in sides) or (is_bound and self.operation.template[3:-3] in ("=", "!="))


def is_constant(expression):
    return not expression.parts and not expression.name


def node(operation, parts):
    if operation.result != "f":
        return Node(operation, tuple(parts), True, False, False)
    signs = set(operation.template) & set("+-*/")
    is_binary = "/" not in signs and all(part.is_binary for part in parts)
    is_rounded = (bool(signs) and not is_binary) or any(part.is_rounded for part in parts)
    # A constant is a bound without a margin, except in arithmetic and in an array of constants.
    floats = [part for part in parts if part.type == "f" and not (signs and is_constant(part))]
    has_margin = operation.inputs.startswith("ccc") or all(part.has_margin for part in floats)
    return Node(operation, tuple(parts), is_binary, is_rounded, has_margin)


def literal(value):
    if type(value) is bool:
        return str(value).lower()
    if type(value) is frozenset:
        return f"{{{', '.join(map(literal, sorted(value)))}}}"
    text = repr(float(value)) if type(value) is Fraction else str(value)
    return f"({text})" if value < 0 else text


def walk(expression):
    yield expression
    for part in expression.parts:
        yield from walk(part)


def simpler(expression):
    """The expressions that have one part of this in the place of a larger one."""
    yield from (part for part in walk(expression) if part is not expression and part.type == expression.type)
    for position, part in enumerate(expression.parts):
        for other in simpler(part):
            parts = expression.parts
            yield node(expression.operation, (*parts[:position], other, *parts[position + 1 :]))
