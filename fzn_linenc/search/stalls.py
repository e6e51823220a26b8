"""When a formula has stalled, so that a fresh one would do better.

An engine that is anchored at the best solution suits neighbourhoods, but misses distant solutions and is
slow to prove. A fresh one has no anchor, and only the domains that the best cost leaves.
"""

from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.strategies.schedule import Gap
from fzn_linenc.thresholds import LIMITS

_BOUND_STEPS = 10  # a bound that would close the gap in so many turns is progress
_STALL_SHARE = 3  # a stall lasts at least this fraction of the work before it


class Stalls:
    def __init__(self, bounds: Bounds) -> None:
        self._bounds = bounds
        self.has_stalled = False
        self._built_at = self._moved_at = 0  # in work
        self._built_for = bounds.upper

    def note_formula(self) -> None:
        self._built_at = self._moved_at = self._bounds.work
        self._built_for = self._bounds.upper

    def note_turn(self, before: Gap) -> None:
        bounds, (lower, upper) = self._bounds, before
        if bounds.upper < upper or _BOUND_STEPS * (bounds.lower - lower) > upper - lower:
            self._moved_at = bounds.work

    def gives_up(self, clauses: int) -> bool:
        """What was learnt is lost. So a stall must outlast all earlier formulas, and the next differ."""
        bounds = self._bounds
        if not bounds.best or (self.has_stalled and bounds.upper == self._built_for):
            return False
        waited = bounds.work - self._moved_at
        fair_try = max(LIMITS.stall_work_per_clause * clauses, self._built_at, self._moved_at // _STALL_SHARE)
        is_stalled = waited >= LIMITS.stall_work and waited >= fair_try
        self.has_stalled |= is_stalled
        return is_stalled
