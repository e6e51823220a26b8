"""The float constraints that are linear, in one form."""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple

from fzn_linenc.domain import UNBOUNDED
from fzn_linenc.flatzinc.model import INTRODUCED, Constraint, FloatVariable, Model, Operand, Variable

Number = Fraction | int
Real = Variable | Number


class Sum(NamedTuple):
    """`sum of weight * variable <relation> constant`, which is true exactly when `flag` is."""

    weights: dict[Variable, Number]  # none is 0
    relation: str  # eq, ne, le or lt
    constant: Number
    flag: Operand = True


class Statement(NamedTuple):
    """A float constraint in fractions, or a part of one."""

    position: int  # among the model's constraints
    source: Constraint
    linear: Sum | None  # what it says, if it is linear

    def variables(self) -> list[Variable]:
        return list(self.linear.weights) if self.linear else self.source.variables()


def new_float(model: Model, line: int) -> FloatVariable:
    number = len(model.variables) + 1
    variable = FloatVariable(number, f"X_INTRODUCED_float_{number}_", UNBOUNDED, INTRODUCED)
    variable.line = line
    model.variables.append(variable)
    return variable


def as_sum(constraint: Constraint) -> Sum | None:
    name, args = constraint.name.removesuffix("_reif"), constraint.args
    flag = args[-1] if name != constraint.name else True
    match name.removeprefix("float_"), args:
        case "lin_eq" | "lin_ne" | "lin_le" | "lin_lt", [weights, items, constant, *_]:
            return collect(zip(weights, items), name[-2:], constant, flag)
        case "eq" | "ne" | "le" | "lt", [a, b, *_]:
            return collect([(1, a), (-1, b)], name[-2:], 0, flag)
        case "int2float", [a, b]:
            return collect([(1, a), (-1, b)])
        case "plus", [a, b, total]:
            return collect([(1, a), (1, b), (-1, total)])
        case "times", [a, b, product] if not isinstance(a, Variable):
            return collect([(a, b), (-1, product)])
        case "times", [a, b, product] if not isinstance(b, Variable):
            return collect([(b, a), (-1, product)])
        case "div", [a, b, quotient] if not isinstance(b, Variable):
            return collect([(1, a), (-b, quotient)]) if b else Sum({}, "eq", 1)
    return None


def collect(
    terms: Iterable[tuple[Number, Any]], relation: str = "eq", constant: Number = 0, flag: Operand = True
) -> Sum:
    weights: dict[Variable, Number] = {}
    for weight, item in terms:
        if not isinstance(item, Variable):
            constant -= weight * item
        else:
            weights[item] = weights[item] + weight if item in weights else weight
    if flag is False and relation in ("eq", "ne"):
        relation, flag = "ne" if relation == "eq" else "eq", True
    return Sum({x: weight for x, weight in weights.items() if weight}, relation, constant, flag)


def ranges(ends: list[Number]) -> list[tuple[Number, Number]]:
    return list(zip(ends[::2], ends[1::2]))


def magnitude(number: Number) -> Number:
    return -number if number < 0 else number


def common_unit(numbers: Iterable[Number]) -> Fraction:
    """The largest number of which all are whole multiples, or 1 if all are 0."""
    given = list(numbers)
    return Fraction(gcd(*[n.numerator for n in given]) or 1, lcm(*[n.denominator for n in given]))
