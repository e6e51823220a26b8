"""The linear program that is left once the integers have values, as in Benders' decomposition.

Its multipliers add the rows up to one in which the continuous variables cancel. That is a *cut*: a linear
constraint on the integers alone, which holds wherever the guards of those rows do. It is derived from the
rows themselves, so it is true whatever the simplex method did.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from fzn_linenc.flatzinc.continuous import Continuous, GuardedRow, Terms, is_true
from fzn_linenc.relaxation.mixed.exact import solve_exactly
from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.relaxation.proofs.factors import Number, Vector


class Cut(NamedTuple):
    """Where all the guards are true, `sum of terms <= bound + weight * cost`."""

    terms: Terms
    bound: int
    weight: int  # 0 if it rules values out whatever they cost
    guards: tuple[int, ...]

    def excess(self, values: Mapping[int, int] | list[int]) -> int:
        return sum([a * values[x] for x, a in self.terms.items()]) - self.bound

    def applies(self, values: list[int]) -> bool:
        return all(is_true(guard, values) for guard in self.guards)


class Completion(NamedTuple):
    point: Vector | None  # of the continuous variables, if they have one
    cut: Cut | None  # it is tight at these integers, or violated by them. None if the cost is unbounded


class Subproblem:
    def __init__(self, part: Continuous, cost: Row, spend: Callable[[int], None]) -> None:
        """The cost is the sum of `cost.terms`, less `cost.bound`."""
        self._part, self._cost, self._spend = part, cost, spend
        read = [x for row in part.rows for x in (*row.terms, abs(row.guard))]
        self.linking = sorted({*read, *cost.terms} - part.columns - {0})  # the integers that it depends on

    def solve(self, values: list[int], tolerance: Callable[[Fraction], Number]) -> Completion:
        """A strict row may keep the point from the least cost, but by no more than `tolerance` of that."""
        active = [row for row in self._part.rows if is_true(row.guard, values)]
        rows = [self._on_columns(Row(row.terms, row.bound, row.relation == "eq"), values) for row in active]
        strict = {i for i, row in enumerate(active) if row.relation == "lt"}
        cost = self._on_columns(self._cost, values)
        result, work = solve_exactly(rows, cost.terms, strict)
        self._spend(work)
        if result.status == "unbounded":
            return Completion(None, None)
        cut = self._cut([(y, active[i]) for i, y in result.multipliers.items()], result.status == "optimal")
        if result.status == "infeasible":
            assert cut.excess(values) > 0
            return Completion(None, cut)
        least, rate = _dot(cost.terms, result.point) - cost.bound, _dot(cost.terms, result.drift)
        assert least * cut.weight == cut.excess(values)
        step = Fraction(1)  # a power of ten, which prints well
        while step > result.reach or step * rate > tolerance(Fraction(least)):
            step /= 10
        point: Vector = {
            j: result.point.get(j, 0) + step * result.drift.get(j, 0) for j in self._part.columns
        }
        return Completion(point, cut)

    def _on_columns(self, row: Row, values: list[int]) -> Row:
        columns = self._part.columns
        fixed = sum([a * values[x] for x, a in row.terms.items() if x not in columns])
        return Row({x: a for x, a in row.terms.items() if x in columns}, row.bound - fixed, row.is_equation)

    def _cut(self, used: list[tuple[Number, GuardedRow]], has_cost: bool) -> Cut:
        scale = lcm(*[y.denominator for y, _ in used])
        weighted = [(int(y * scale), Row(row.terms, row.bound, row.relation == "eq")) for y, row in used]
        total = certificate.implied([*weighted, (scale * has_cost, self._cost)])
        terms = {x: a for x, a in total.terms.items() if a}
        assert self._part.columns.isdisjoint(terms)
        is_strict = not has_cost and any(y > 0 and row.relation == "lt" for y, row in used)
        guards = tuple(sorted({row.guard for _, row in used} - {0}))
        return Cut(terms, total.bound - is_strict, scale * has_cost, guards)


def _dot(terms: Terms, point: Vector) -> Number:
    return sum([a * point.get(j, 0) for j, a in terms.items()])
