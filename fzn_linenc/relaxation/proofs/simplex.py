"""The simplex method in fractions, from a basis that may come from anywhere.

Columns are free, and bounds are rows like any other. A basis is a set of rows that hold with equality at one
point. The dual method makes that point feasible, and the primal method then makes it optimal. Both follow
Bland's rule, so they end. Each pivot factors the basis afresh, as a basis from HiGHS seldom needs any.

A strict row `a < b` is `a <= b - d`, for a positive infinitesimal `d` (Dutertre and de Moura). So each value
is a pair, compared in order: its standard part, and its multiple of `d`.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Literal, NamedTuple

from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.relaxation.proofs.factors import Factors, Number, Vector


class Result(NamedTuple):
    """The rows times the `multipliers` add up to minus the cost, or to a contradiction if infeasible."""

    status: Literal["optimal", "infeasible", "unbounded"]
    multipliers: Vector  # by the rows' positions
    point: Vector
    drift: Vector  # `point + d * drift` is feasible ...
    reach: Number  # ... for any positive `d` up to this


class ExactSimplex:
    def __init__(self, rows: Sequence[Row], strict: Collection[int], columns: Iterable[int]) -> None:
        """`strict` are positions of rows. No row has a coefficient of 0."""
        self._rows, self._strict, self._columns = rows, strict, list(columns)
        self._entries = sum([len(row.terms) + 1 for row in rows])
        self.work = 0

    def minimise(
        self, cost: Mapping[int, int], basis: Iterable[int], suspects: Collection[int] = ()
    ) -> Result:
        """If there may be no solution, `suspects` are the rows that seem to show it."""
        descent = {j: -a for j, a in cost.items()}
        self._move_to(basis)
        if (refutation := self._become_feasible(descent, suspects)) is not None:
            return Result("infeasible", refutation, {}, {}, 0)
        duals = self._become_optimal(descent)
        reach = min([Fraction(1), *[slack / Fraction(-rate) for slack, rate in self._slacks if rate < 0]])
        return Result(
            "unbounded" if duals is None else "optimal", duals or {}, self._point, self._drift, reach
        )

    def _move_to(self, basis: Iterable[int]) -> None:
        rows, strict = self._rows, self._strict
        self._factors = factors = Factors(
            {i: rows[i].terms if i >= 0 else {~i: 1} for i in basis}, self._columns
        )
        self._point = factors.point({i: rows[i].bound for i in factors.keys if i >= 0})
        self._drift = factors.point({i: -1 for i in factors.keys if i in strict}) if strict else {}
        activities = zip(rows, self._activities(self._point), self._activities(self._drift))
        self._slacks = [(row.bound - a, -(i in strict) - d) for i, (row, a, d) in enumerate(activities)]
        self.work += 3 * factors.work + self._entries

    def _activities(self, point: Vector) -> list[Number]:
        """Over a common denominator, as integers multiply far faster than fractions."""
        if not point:
            return [0] * len(self._rows)
        common = lcm(*[value.denominator for value in point.values()])
        whole = {j: value.numerator * (common // value.denominator) for j, value in point.items()}
        totals = [sum([a * whole[j] for j, a in row.terms.items() if j in whole]) for row in self._rows]
        return [total and Fraction(total, common) for total in totals]

    def _become_feasible(self, descent: Mapping[int, int], suspects: Collection[int]) -> Vector | None:
        """Or else return a refutation. The cost is shifted, so that the duals start with the right signs."""
        rows = self._rows
        duals = {i: y for i, y in self._factors.multipliers(descent).items() if i >= 0 and y > 0}
        while violated := [i for i, slack in enumerate(self._slacks) if self._is_violated(i, slack)]:
            entering = next((i for i in violated if i in suspects), violated[0])
            sign, suspects = 1 if self._slacks[entering] < (0, 0) else -1, ()
            parts = self._factors.multipliers({j: sign * a for j, a in rows[entering].terms.items()})
            movable = [i for i, part in parts.items() if i < 0 or (part > 0 and not rows[i].is_equation)]
            if not movable:
                return {entering: sign, **{i: -part for i, part in parts.items()}}
            step, leaving = min([(duals.get(i, 0) / Fraction(parts[i]), i) for i in movable])
            duals.update({i: duals.get(i, 0) - step * part for i, part in parts.items()})
            duals[entering] = sign * step
            self._move_to(self._factors.keys - {leaving} | {entering})
        return None

    def _is_violated(self, position: int, slack: tuple[Number, Number]) -> bool:
        return slack != (0, 0) if self._rows[position].is_equation else slack < (0, 0)

    def _become_optimal(self, descent: Mapping[int, int]) -> Vector | None:
        """The duals, or None if the cost falls without end."""
        rows = self._rows
        while True:
            duals = self._factors.multipliers(descent)
            wrong = [i for i, y in duals.items() if i < 0 or (y < 0 and not rows[i].is_equation)]
            if not wrong:
                return duals
            leaving = min(wrong)
            rates = self._activities(self._factors.point({leaving: 1 if duals[leaving] > 0 else -1}))
            blocking = [
                (slack / Fraction(rate), drift / Fraction(rate), i)
                for i, ((slack, drift), rate) in enumerate(zip(self._slacks, rates))
                if rate > 0 or (rate and rows[i].is_equation)
            ]
            if not blocking:
                return None
            self._move_to(self._factors.keys - {leaving} | {min(blocking)[2]})
