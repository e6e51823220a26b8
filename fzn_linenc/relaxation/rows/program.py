"""An integer or mixed program: bounded columns, rows over them, and a cost."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import gcd
from typing import NamedTuple

from fzn_linenc.relaxation.proofs.certificate import Box, Row, excess, room, without_fixed

Expression = dict[int, int]  # the coefficient of each column. Never changed once made.

UNIT = 0  # the column that is always 1, and so carries an expression's constant
ZERO: Expression = {}
ONE: Expression = {UNIT: 1}


def combined(parts: Iterable[tuple[int, Expression]], constant: int = 0) -> Expression:
    total = {UNIT: constant}
    for factor, expression in parts:
        for column, coefficient in expression.items():
            total[column] = total.get(column, 0) + factor * coefficient
    return {column: coefficient for column, coefficient in total.items() if coefficient}


def added(parts: Iterable[Expression], constant: int = 0) -> Expression:
    return combined([(1, part) for part in parts], constant)


def minus(left: Expression, right: Expression) -> Expression:
    return combined([(1, left), (-1, right)])


class Cycle(NamedTuple):
    """The nodes that do not stay where they are lie on one cycle."""

    edges: dict[tuple[int, int], int]  # the column that counts the arcs between two nodes, either way
    stays: list[Expression]


@dataclass
class Program:
    """Each solution of the problem is a point of this, with no greater cost."""

    lo: list[int] = field(default_factory=lambda: [1])
    hi: list[int] = field(default_factory=lambda: [1])
    rows: list[Row] = field(default_factory=list)
    cycles: list[Cycle] = field(default_factory=list)
    minor: set[int] = field(default_factory=set)  # columns that are poor to branch on
    continuous: frozenset[int] = frozenset()  # columns that need not be integers
    cost: Expression = field(default_factory=dict)  # the problem's cost is `step * cost + offset`
    step: int = 1
    offset: int = 0

    @property
    def box(self) -> Box:
        return Box(self.lo, self.hi, self.continuous)

    def cost_span(self) -> tuple[int, int]:
        """The least and greatest cost in the box, in the problem's terms."""
        row = Row(self.cost, 0)
        return self.offset - self.step * room(row, self.box), self.offset + self.step * excess(row, self.box)

    def column(self, lo: int = 0, hi: int = 1) -> Expression:
        self.lo.append(lo)
        self.hi.append(hi)
        return {len(self.lo) - 1: 1}

    def one_of(self, count: int) -> list[Expression]:
        """Indicators of which exactly one is 1."""
        if count == 1:
            return [ONE]
        if count == 2:
            second = self.column()
            return [minus(ONE, second), second]
        indicators = [self.column() for _ in range(count)]
        self.zero(added(indicators, -1))
        return indicators

    def at_most_zero(self, expression: Expression) -> None:
        lo, hi = self.lo, self.hi
        if sum([a * (hi[j] if a > 0 else lo[j]) for j, a in expression.items()]) > 0:
            row = without_fixed(Row(expression, 0), self.box)
            divisor = gcd(*row.terms.values())
            if divisor > 1:
                row = Row({j: a // divisor for j, a in row.terms.items()}, row.bound // divisor)
            self.rows.append(row)

    def at_most(self, left: Expression, right: Expression) -> None:
        self.at_most_zero(minus(left, right))

    def zero(self, expression: Expression) -> None:
        if expression:
            self.rows.append(without_fixed(Row(expression, 0, is_equation=True), self.box))

    def minimise(self, expression: Expression) -> None:
        """A cost with continuous terms counts as the next integer above it."""
        terms, negated_offset, _ = row = without_fixed(Row(expression, 0), self.box)
        self.step = (self.box.is_whole(row) and gcd(*terms.values())) or 1
        self.offset = -negated_offset
        self.cost = {j: a // self.step for j, a in terms.items()}
