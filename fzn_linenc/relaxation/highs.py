"""HiGHS, on one thread, and bounded by counts so that runs repeat. All that it returns is a suggestion."""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import chain
from typing import Any, Literal, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.thresholds import LIMITS

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Status = Literal["optimal", "infeasible", "unknown"]

_STATUSES: dict[Any, Status] = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
}
_NOISE = 1e-13  # a smaller multiplier is rounding error
_WIDEST_COST_BITS = 20  # HiGHS warns of larger costs


def bits(row: Row) -> int:
    return max(map(abs, [*row.terms.values(), row.bound])).bit_length()


def cost_unit(costs: Collection[float]) -> float:
    """A power of two near the least cost, as HiGHS's tolerances are absolute."""
    lengths = [int(cost).bit_length() for cost in costs if cost] or [1]
    return 2.0 ** max(min(lengths) - 1, max(lengths) - _WIDEST_COST_BITS)


def _row_unit(row: Row) -> float:
    """A power of two near the geometric mean of the least and the greatest coefficient."""
    lengths = [a.bit_length() for a in row.terms.values()] or [1]
    return 2.0 ** max((min(lengths) + max(lengths)) // 2 - 1, max(lengths) - _WIDEST_COST_BITS)


class Answer(NamedTuple):
    status: Status
    value: float
    point: Floats
    multipliers: Floats  # of the rows: the duals, or a ray if infeasible
    iterations: int


class _Model:
    def __init__(
        self, cost: Floats, columns: Integers, rows: Sequence[Row], is_scaled: bool, **options: Any
    ) -> None:
        """The rows mention only `columns`, which are all that HiGHS sees.

        If it `is_scaled`, HiGHS gets the cost and each row in a unit of its own, and no caller can tell.
        """
        self._is_scaled, self._row_units = is_scaled, np.zeros(0)
        self._cost_unit = cost_unit(cost[columns].tolist()) if is_scaled else 1.0
        self._highs: Any = highspy._core._Highs()
        self._set(output_flag=False, threads=1, **options)
        self._columns, self._indices = columns, np.arange(len(columns), dtype=np.int32)
        self._position = np.zeros(len(cost), dtype=np.int32)
        self._position[columns] = self._indices
        self._highs.addVars(len(columns), np.zeros(len(columns)), np.zeros(len(columns)))
        self._highs.changeColsCost(len(columns), self._indices, cost[columns] / self._cost_unit)
        self.add(rows)

    def add(self, rows: Sequence[Row]) -> None:
        units = np.array(list(map(_row_unit, rows))) if self._is_scaled else np.ones(len(rows))
        self._row_units = np.concatenate([self._row_units, units])
        upper = np.array([row.bound for row in rows], dtype=float) / units
        lower = np.where([row.is_equation for row in rows], upper, -np.inf)
        starts = np.cumsum([0, *[len(row.terms) for row in rows]], dtype=np.int32)
        columns = np.fromiter(chain.from_iterable([row.terms for row in rows]), np.int64)
        values = np.fromiter(chain.from_iterable([row.terms.values() for row in rows]), float)
        values /= np.repeat(units, np.diff(starts))
        self._highs.addRows(len(rows), lower, upper, len(values), starts, self._position[columns], values)

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def _confine(self, lo: Integers, hi: Integers) -> None:
        self._highs.changeColsBounds(len(self._indices), self._indices, lo[self._columns], hi[self._columns])

    def _unscaled(self, multipliers: Sequence[float] | Floats) -> Floats:
        is_whole = len(multipliers) == len(self._row_units)
        return np.divide(multipliers, self._row_units) if is_whole else np.zeros(len(self._row_units))

    def _whole(self, values: Sequence[float], lo: Integers) -> Floats:
        point = lo.astype(float)
        if len(values) == len(self._columns):
            point[self._columns] = values
        return point


class Simplex(_Model):
    """Each solve starts from the basis of the last."""

    def __init__(self, cost: Floats, columns: Integers, rows: Sequence[Row], is_scaled: bool) -> None:
        super().__init__(cost, columns, rows, is_scaled, presolve="off", solver="simplex")

    def remove(self, positions: Sequence[int]) -> None:
        self._highs.deleteRows(len(positions), np.array(positions, dtype=np.int32))
        self._row_units = np.delete(self._row_units, positions)

    def solve(self, lo: Integers, hi: Integers, iterations: int) -> Answer:
        highs = self._highs
        self._confine(lo, hi)
        highs.setOptionValue("simplex_iteration_limit", iterations)
        highs.run()
        status, solution = _STATUSES.get(highs.getModelStatus(), "unknown"), highs.getSolution()
        value, made = highs.getObjectiveValue(), highs.getInfoValue("simplex_iteration_count")[1]
        multipliers = highs.getDualRay()[2] if status == "infeasible" else solution.row_dual
        point, unit = self._whole(solution.col_value, lo), self._cost_unit
        return Answer(status, value * unit, point, -unit * self._unscaled(multipliers), made)

    def basic_columns(self) -> dict[int, int]:
        """The place of each in the basis."""
        if not self._highs.getNumNz():  # HiGHS would crash, as it has factored nothing
            return {}
        basis = self._highs.getBasicVariables()[1].tolist()
        return {int(self._columns[j]): place for place, j in enumerate(basis) if 0 <= j < len(self._columns)}

    def tableau_multipliers(self, place: int) -> Floats:
        """Those that cancel every basic column but one."""
        multipliers = np.asarray(self._highs.getBasisInverseRow(place)[1], dtype=float)
        return self._unscaled(np.where(np.abs(multipliers) > _NOISE, multipliers, 0))


class _FreeProgram(_Model):
    def basis(self) -> tuple[list[int], set[int]]:
        highs, endless = self._highs, np.full(len(self._indices), np.inf)
        highs.changeColsBounds(len(self._indices), self._indices, -endless, endless)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self._set(presolve="off")  # which leaves a basis in any case
            highs.run()
        statuses = highs.getBasis().row_status
        tight = [i for i, status in enumerate(statuses) if status != highspy.HighsBasisStatus.kBasic]
        is_infeasible = highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        return tight, set(np.flatnonzero(highs.getDualRay()[2]).tolist() if is_infeasible else ())


def suggested_basis(
    rows: Sequence[Row], cost: Mapping[int, int], columns: Sequence[int]
) -> tuple[list[int], set[int]]:
    """The rows that are tight at the optimum, and any that seem to conflict. Columns are free, and sorted."""
    if max(map(bits, [*rows, Row(dict(cost), 0)])) > LIMITS.scaled_row_bits:
        return [i for i, row in enumerate(rows) if row.is_equation], set()
    vector = np.zeros(columns[-1] + 1)
    vector[list(cost)] = list(cost.values())
    tolerances = dict.fromkeys(["primal_feasibility_tolerance", "dual_feasibility_tolerance"], 1e-9)
    return _FreeProgram(vector, np.array(columns), rows, True, solver="simplex", **tolerances).basis()


class IntegerSearch(_Model):
    """For one run."""

    def __init__(
        self, cost: Floats, rows: Sequence[Row], is_integer: Flags, is_scaled: bool, seed: int, nests: bool
    ) -> None:
        """If it `nests`, HiGHS starts searches of its own, which cannot be stopped."""
        super().__init__(
            cost, np.arange(len(cost)), rows, is_scaled, random_seed=seed, mip_max_start_nodes=20
        )
        self._set(mip_rel_gap=0.0, mip_abs_gap=0.99 / self._cost_unit)
        self._set(**{f"mip_heuristic_run_{name}": nests for name in ("rins", "rens", "root_reduced_cost")})
        self._highs.changeColsIntegrality(len(cost), self._indices, is_integer.astype(np.uint8))

    def run(
        self,
        region: tuple[Integers, Integers],
        cutoff: float,
        start: Floats | None,
        found: Callable[[Floats], None],
        should_stop: Callable[[], bool],
    ) -> tuple[bool, int]:
        """Report each better point. Return whether HiGHS believes that it is done, and its iterations.

        HiGHS asks whether to stop after each round of cuts, and a few times for each node.
        """
        highs, kinds = self._highs, highspy.cb.HighsCallbackType
        failures: list[BaseException] = []

        def listen(kind: int, _: str, progress: Any, reply: Any, __: None) -> None:
            try:
                if kind == int(kinds.kCallbackMipInterrupt):
                    reply.user_interrupt = bool(failures) or should_stop()
                elif not failures:
                    found(self._whole(progress.mip_solution, region[0]))
            except BaseException as failure:  # it must not unwind through HiGHS
                failures.append(failure)

        self._confine(*region)
        self._set(objective_bound=cutoff / self._cost_unit)
        if start is not None:
            known = np.flatnonzero(~np.isnan(start))
            highs.setSolution(len(known), known.astype(np.int32), start[known])
        highs.setCallback(listen, None)
        highs.startCallback(kinds.kCallbackMipInterrupt)
        highs.startCallback(kinds.kCallbackMipImprovingSolution)
        highs.run()
        if failures:
            raise failures[0]
        return highs.getModelStatus() in _STATUSES, max(0, highs.getInfoValue("simplex_iteration_count")[1])
