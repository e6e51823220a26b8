"""Gives the linear relaxation its turns, as far as the problem's shape and then its results earn them."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from fzn_linenc.problem.problem import Problem
from fzn_linenc.relaxation.rows.shape import Shape, arithmetic_of, is_by_value, shape_of
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.thresholds import LIMITS

if TYPE_CHECKING:
    from fzn_linenc.relaxation.search.solver import Solver

# Shares of the work. The kernel's three strategies have 1 together, and several times that while they gain.
_LEADING, _EVEN, _FINDING, _MARGINAL = 8.0, 1.0, 0.6, 0.05
# The share that a bound earns, by the part of the cost's range that it leaves open.
_EARNED = ((0.08, _LEADING), (0.3, 1.5), (0.6, 0.3))
_FAR = 0.55  # of the cost, beyond which the distance to the bound counts as a gap


class Relaxation(Strategy):
    notes_own_use = True

    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._steps = self._play()

    def step(self, work: int) -> None:
        stop = self.space.work + work
        for _ in self._steps:
            if self.space.work >= stop:
                return
        self.retired = True

    def _play(self) -> Iterator[None]:
        space, problem = self.space, self.space.problem
        if len(problem.constraints) + len(problem.definitions) > LIMITS.most_relaxed_entries // 5:
            return
        arithmetic = arithmetic_of(problem)
        if arithmetic < LIMITS.least_arithmetic or space.formula_size < LIMITS.relaxation_from:
            return
        if not _may_help(shape := shape_of(problem)):
            return
        is_linear, is_heavy = _is_integer_program(shape, arithmetic), arithmetic >= LIMITS.heavy_arithmetic
        is_favoured = is_linear and is_heavy and _may_lead(problem, shape)
        self.share = _LEADING if is_favoured else _EVEN if is_linear else _MARGINAL
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or numpy starts a thread for each core
        if is_heavy and not is_linear:
            yield from self._weigh_capacities()
        if not is_favoured:
            price = LIMITS.relaxation_start
            yield from self._wait(
                price if is_linear else 3 * price + LIMITS.relaxation_entry_work * shape.size
            )

        from fzn_linenc.relaxation.search.solver import solver_for

        if solver := solver_for(space, is_complete=not shape.missing, is_patient=is_favoured):
            space.note_use()
            for _ in solver.steps():
                self.share = self._earned(solver, is_linear, is_favoured)
                yield

    def _wait(self, price: int) -> Iterator[None]:
        """A start is paid for in advance, by idle turns, so that an easy problem is solved first."""
        for _ in range(LIMITS.relaxation_instalments):
            self.space.spend(price // LIMITS.relaxation_instalments + 1)
            yield

    def _weigh_capacities(self) -> Iterator[None]:
        """If a first solution is slow to come, the long sums alone may show why."""
        space = self.space
        self.share = _EVEN
        if not space.best:
            yield from self._wait(LIMITS.relaxation_start // 2)
        if not space.best:
            from fzn_linenc.relaxation.search.solver import refute_capacities

            yield from refute_capacities(space)
        self.share = _MARGINAL

    def _earned(self, solver: "Solver", is_linear: bool, is_favoured: bool) -> float:
        space = self.space
        if is_favoured and not (solver.has_tried and space.best):
            return _LEADING if solver.work < LIMITS.relaxation_trial else _EVEN
        # A vast range of costs makes any gap look small, so the bound must be near in proportion too.
        apart = (space.upper - space.lower) / max(abs(space.upper), abs(space.lower), 1)
        gap = max(solver.gap, apart - _FAR)
        earned = next((share for most, share in _EARNED if gap < most and space.best), 0.0)
        if not solver.has_found:
            earned /= 2 if is_favoured else 5
        if not is_linear or solver.work > LIMITS.relaxation_lead:
            earned /= 4
        return max(earned, _FINDING if solver.has_found else _MARGINAL)


def _may_help(shape: Shape) -> bool:
    """Fractions say little about schedules or mere logic."""
    return (
        shape.size <= LIMITS.most_relaxed_entries
        and shape.loose <= LIMITS.most_looseness * shape.tight
        and shape.missing <= shape.tight
    )


def _may_lead(problem: Problem, shape: Shape) -> bool:
    """Columns for values rarely give a good bound, so that is tried first only where it is cheap."""
    is_cheap = bool(problem.objective) and shape.size <= LIMITS.most_leading_value_entries
    return is_cheap or not is_by_value(problem)


def _is_integer_program(shape: Shape, arithmetic: int) -> bool:
    """Sums matter, and nearly every row is tight, or else the arithmetic would swamp a formula."""
    swamps = arithmetic > LIMITS.swamping_arithmetic * shape.size
    is_logic = arithmetic < shape.size
    return not (shape.missing or is_logic) and (4 * shape.loose <= shape.tight or swamps)
