"""Expressions, with their MiniZinc and their values. The evaluator shares nothing with the compiler."""

from fractions import Fraction
from typing import Any, NamedTuple

from tests.fuzzing.source.operations import UNDEFINED, Operation


class Tie(Exception):
    """Two equal floats are compared, and the compiler may have worked one of them out in doubles."""


class Leaf(NamedTuple):
    type: str
    name: str = ""  # a constant has none
    constant: Any = None
    is_rounded: bool = False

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

    @property
    def type(self):
        return self.operation.result

    def text(self):
        return f"({self.operation.template.format(*[part.text() for part in self.parts])})"

    def value(self, point):
        values = [part.value(point) for part in self.parts]
        if UNDEFINED in values and not self.operation.is_conditional:
            result = UNDEFINED
        elif self.type == "b" and any(part.is_rounded for part in self.parts) and values[0] == values[1]:
            raise Tie
        else:
            result = self.operation.meaning(*values)
        return result is not UNDEFINED and bool(result) if self.type == "b" else result


def node(operation, parts):
    if operation.result != "f":
        return Node(operation, tuple(parts), True, False)
    signs = set(operation.template) & set("+-*/")
    is_binary = "/" not in signs and all(part.is_binary for part in parts)
    is_rounded = (bool(signs) and not is_binary) or any(part.is_rounded for part in parts)
    return Node(operation, tuple(parts), is_binary, is_rounded)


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
