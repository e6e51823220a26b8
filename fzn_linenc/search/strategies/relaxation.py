"""Gives the linear relaxation its turns, as far as the problem's shape and then its results earn them."""

from collections.abc import Iterator

from fzn_linenc.relaxation.shape import Shape, shape_of
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.thresholds import LIMITS

_SIDE_SHARE = 0.05
_ENTRY_WORK = 30  # of making the rows and solving them once
# The share of the work, by the part of the cost's range that the relaxation leaves open.
_SHARES = ((0.08, 8.0), (0.3, 1.5), (0.6, 0.3))


class Relaxation(Strategy):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._steps = self._play()

    def step(self, work: int) -> None:
        stop = self.space.work + work
        for _ in self._steps:
            if self.space.work >= stop:
                return
        self.retired, self.is_urgent = True, False

    def _play(self) -> Iterator[None]:
        space, problem = self.space, self.space.problem
        if len(problem.constraints) + len(problem.definitions) > LIMITS.most_relaxed_entries // 5:
            return
        shape = shape_of(problem)
        if not _may_help(shape):
            return
        is_linear = _is_integer_program(shape)
        self.share = 1.0 if is_linear else _SIDE_SHARE
        if not is_linear or shape.arithmetic < LIMITS.heavy_arithmetic:
            # The start is paid for in advance, by idle turns, so that an easy formula is solved first.
            price = LIMITS.relaxation_start + _ENTRY_WORK * shape.size * (not is_linear)
            for _ in range(8):
                space.spend(price // 8 + 1)
                yield

        from fzn_linenc.relaxation.solver import solver_for

        solver = solver_for(space, is_complete=not shape.missing)
        if solver is None:
            return
        self.is_urgent = is_linear
        for _ in solver.steps():
            if solver.has_tried:
                self.share = next((share for gap, share in _SHARES if solver.gap < gap), _SIDE_SHARE)
                self.share = self.share if is_linear else max(self.share / 4, _SIDE_SHARE)
            self.is_urgent &= solver.work < LIMITS.relaxation_lead * min(self.share, 3)
            yield


def _may_help(shape: Shape) -> bool:
    """Clauses do well without long sums, and fractions say little about schedules or mere logic."""
    return (
        shape.size <= LIMITS.most_relaxed_entries
        and shape.arithmetic >= LIMITS.least_arithmetic
        and shape.loose <= LIMITS.most_looseness * shape.tight
        and shape.missing <= shape.tight
    )


def _is_integer_program(shape: Shape) -> bool:
    """Nearly every row is tight, or the few that are not go with arithmetic that would swamp a formula."""
    swamps = shape.arithmetic > 80 * shape.size
    return not shape.missing and (4 * shape.loose <= shape.tight or swamps)
