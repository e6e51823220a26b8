"""The float constraints that are not linear: their inputs, their result, and how far that can reach."""

from typing import Any

from fzn_linenc.flatzinc.decimals.sums import Number
from fzn_linenc.flatzinc.model import Constraint


def inputs_and_result(constraint: Constraint) -> tuple[list[Any], Any]:
    """An index is no input."""
    match constraint.name, constraint.args:
        case "array_float_minimum" | "array_float_maximum", [result, items]:
            return items, result
        case "array_float_element" | "array_var_float_element", [_, items, result]:
            return items, result
    return constraint.args[:-1], constraint.args[-1]


def exponent(power: Constraint) -> int:
    """Of a power that needs no table."""
    return int(power.args[1])


def reach(constraint: Constraint, reaches: list[Number], units: list[Number]) -> Number:
    """A bound on the result's magnitude, given those of the inputs."""
    match constraint.name:
        case "float_times":
            return reaches[0] * reaches[1]
        case "float_pow":
            return reaches[0] ** exponent(constraint)
        case "float_div":
            return reaches[0] * units[1].denominator
    return max(reaches, default=0)
