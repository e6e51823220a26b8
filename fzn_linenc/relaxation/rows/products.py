"""Rows for products, and for division by a constant."""

from typing import NamedTuple

from fzn_linenc.problem.kinds import Arithmetic
from fzn_linenc.relaxation.rows.columns import Columns
from fzn_linenc.relaxation.rows.program import Expression, Program, added, combined, minus
from fzn_linenc.thresholds import LIMITS


class _Factor(NamedTuple):
    value: Expression
    lo: int
    hi: int


def arithmetic(columns: Columns, function: Arithmetic) -> None:
    if function.operation == "times":
        _product(columns, function)
    elif function.operation in ("div", "mod"):
        _division(columns, function)


def _product(columns: Columns, function: Arithmetic) -> None:
    """The envelope is exact where a factor has two values, so a narrow factor is split into bits."""
    program, domains = columns.program, columns.domains
    pair = sorted((function.x, function.y), key=lambda x: domains[x].size)
    narrow, wide = [_Factor(columns.of(x), domains[x].lo, domains[x].hi) for x in pair]
    result = columns.of(function.result)
    _envelope(program, result, narrow, wide)
    if domains[pair[0]].size > 2 and narrow.hi - narrow.lo < LIMITS.widest_split_factor:
        bits, parts = [], [(narrow.lo, wide.value)]
        for position in range((narrow.hi - narrow.lo).bit_length()):
            bit, part = program.column(), program.column(min(0, wide.lo), max(0, wide.hi))
            _envelope(program, part, _Factor(bit, 0, 1), wide)
            bits.append((1 << position, bit))
            parts.append((1 << position, part))
        program.zero(minus(narrow.value, combined(bits, narrow.lo)))
        program.zero(minus(result, combined(parts)))


def _envelope(program: Program, product: Expression, x: _Factor, y: _Factor) -> None:
    """McCormick's rows: at each corner (a, b), the sign of `(x - a) * (y - b)` is known."""
    for a, b, sign in (x.lo, y.lo, -1), (x.hi, y.hi, -1), (x.lo, y.hi, 1), (x.hi, y.lo, 1):
        parts = [(sign, product), (-sign * b, x.value), (-sign * a, y.value)]
        program.at_most_zero(combined(parts, sign * a * b))


def _division(columns: Columns, function: Arithmetic) -> None:
    program, dividend, divisor = columns.program, columns.domains[function.x], columns.domains[function.y]
    if divisor.size == 1 and divisor.lo > 0 and dividend.lo >= 0:
        quotient = program.column(dividend.lo // divisor.lo, dividend.hi // divisor.lo)
        remainder = program.column(0, divisor.lo - 1)
        program.zero(minus(columns.of(function.x), added([combined([(divisor.lo, quotient)]), remainder])))
        program.zero(
            minus(columns.of(function.result), quotient if function.operation == "div" else remainder)
        )
