"""Gives the linear relaxation its turns, as far as the problem's shape and then its results earn them."""

import os
from collections.abc import Iterator

from fzn_linenc.relaxation.rows.shape import Shape, arithmetic_of, shape_of
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.thresholds import LIMITS

_EVEN_SHARE, _FINDER_SHARE, _SIDE_SHARE = 1.0, 0.6, 0.05
_INSTALMENTS = 8
_SWAMPING = 80  # arithmetic for each entry of the rows
_LONG_RUN = 12  # times its lead: by then the other strategies deserve a fair chance
_FAR = 0.55  # of the cost, beyond which the distance to the bound counts as a gap
_ENTRY_WORK = 30  # of making the rows and solving them once
# The share of the work, by the part of the cost's range that the relaxation leaves open.
_SHARES = ((0.08, 6.0), (0.3, 1.5), (0.6, 0.3))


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
        is_linear = _is_integer_program(shape, arithmetic)
        is_favoured = is_linear and arithmetic >= LIMITS.heavy_arithmetic
        self.share = _EVEN_SHARE if is_linear else _SIDE_SHARE
        if not is_favoured:
            # The start is paid for in advance, by idle turns, so that an easy formula is solved first.
            price = LIMITS.relaxation_start
            price += 0 if is_linear else 2 * price + _ENTRY_WORK * shape.size
            for _ in range(_INSTALMENTS):
                space.spend(price // _INSTALMENTS + 1)
                yield

        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or numpy starts a thread for each core
        from fzn_linenc.relaxation.search.solver import solver_for

        solver = solver_for(space, is_complete=not shape.missing, is_patient=is_favoured)
        if solver is None:
            return
        space.note_use()
        for _ in solver.steps():
            # A vast range of costs makes any gap look small, so the bound must be near in proportion too.
            apart = (space.upper - space.lower) / max(abs(space.upper), abs(space.lower), 1)
            earned = next(
                (share for gap, share in _SHARES if max(solver.gap, apart - _FAR) < gap and space.best), 0.0
            )
            if not solver.has_found:
                earned /= 5
            if not is_linear or solver.work > _LONG_RUN * LIMITS.relaxation_lead:
                earned /= 4
            is_on_trial = is_favoured and not (solver.has_tried and space.best)
            self.share = max(
                earned, _EVEN_SHARE if is_on_trial else _FINDER_SHARE if solver.has_found else _SIDE_SHARE
            )
            yield


def _may_help(shape: Shape) -> bool:
    """Fractions say little about schedules or mere logic."""
    return (
        shape.size <= LIMITS.most_relaxed_entries
        and shape.loose <= LIMITS.most_looseness * shape.tight
        and shape.missing <= shape.tight
    )


def _is_integer_program(shape: Shape, arithmetic: int) -> bool:
    """Sums matter, and nearly every row is tight, or else the arithmetic would swamp a formula."""
    swamps = arithmetic > _SWAMPING * shape.size
    is_logic = arithmetic < shape.size
    return not (shape.missing or is_logic) and (4 * shape.loose <= shape.tight or swamps)
