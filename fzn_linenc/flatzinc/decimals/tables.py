"""Irrational functions of values with few cases, as tables.

Each entry is computed in doubles and read as a literal. So `ln(x)` at `x = 5` equals the constant `ln(5)`.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import product

from fzn_linenc.flatzinc.decimals.literals import as_printed
from fzn_linenc.flatzinc.decimals.sums import Number, Real
from fzn_linenc.flatzinc.model import Constraint, Variable
from fzn_linenc.flatzinc.signatures import IRRATIONAL
from fzn_linenc.thresholds import LIMITS

HIGHEST_POWER = 64  # of those that are multiplied out

Table = dict[tuple[int, ...], Fraction]  # the result, by the counts of the inputs that are variables

_FUNCTIONS: dict[str, Callable[..., float]] = {
    f"float_{name}": getattr(math, "log" if name == "ln" else name) for name in [*IRRATIONAL, "pow"]
}


def needs_table(constraint: Constraint) -> bool:
    if constraint.name != "float_pow":
        return constraint.name in _FUNCTIONS
    times = constraint.args[1]
    return isinstance(times, Variable) or times.denominator != 1 or not 0 <= times <= HIGHEST_POWER


def tabulate(constraint: Constraint, unit: Callable[[Real], Number]) -> Table | None:
    """Without the points where the function is undefined. None if there are too many, or one overflows."""
    inputs = constraint.args[:-1]
    variables = [item for item in inputs if isinstance(item, Variable)]
    if not all(x.domain.bounded for x in variables):
        return None
    if math.prod([x.domain.size for x in variables]) > LIMITS.most_function_cases:
        return None
    table: Table = {}
    for counts in product(*[x.domain for x in variables]):
        rest = iter(counts)
        point = [next(rest) * unit(item) if isinstance(item, Variable) else item for item in inputs]
        try:
            table[counts] = as_printed(_FUNCTIONS[constraint.name](*map(float, point)))
        except ValueError:
            continue
        except OverflowError:
            return None
    return table
