"""Large-neighbourhood search: hold most of the best solution by assumptions, and improve the rest.

Each kind of neighbourhood grows when it is exhausted and shrinks when it is too hard. The budget
grows while nothing improves, so in the end a neighbourhood holds nothing and proves optimality.
"""

from collections.abc import Callable
from dataclasses import dataclass

from fzn_linenc.search.bounds import Bounds, Incumbent
from fzn_linenc.search.strategies.base import Strategy
from fzn_linenc.search.strategies.neighbourhoods import Pool, Selectors, pools
from fzn_linenc.thresholds import LIMITS

_FIRST_SHARE = 0.2
_RESIZE = 1.2
_MEMORY = 0.9


@dataclass
class _Neighbourhood:
    pool: Pool
    select: Callable[[Pool, int, Incumbent], set[int]]
    share: float = _FIRST_SHARE  # of the pool that is freed
    successes: float = 0.0  # recent ones count more
    work: float = 0.0


class Lns(Strategy):
    name = "lns"

    def __init__(self, bounds: Bounds) -> None:
        super().__init__(bounds)
        selectors = Selectors(bounds).all()
        self._kinds = [_Neighbourhood(pool, select) for pool in pools(bounds) for select in selectors]
        self._fruitless = 0

    def step(self, work: int) -> None:
        bounds, best = self.bounds, self.bounds.incumbent
        before, started, conflicts = bounds.upper, self.session.work, self.session.conflicts
        kind = self._choose()
        if best is None or kind.share >= 1 or not kind.pool.variables:
            held = []
        else:
            count = max(1, round(kind.share * len(kind.pool.variables)))
            held = kind.pool.hold(best, kind.select(kind.pool, count, best))
        answer = self._improve(held, int(LIMITS.lns_conflicts * 2 ** (self._fruitless / LIMITS.lns_patience)))

        improved = bounds.upper < before
        if answer is False:
            was_trivial = 10 * (self.session.conflicts - conflicts) < LIMITS.lns_conflicts
            kind.share = min(1.0, kind.share * _RESIZE ** (2 if was_trivial and not improved else 1))
        elif not improved:
            kind.share /= _RESIZE
        kind.successes = _MEMORY * kind.successes + improved
        kind.work = _MEMORY * kind.work + self.session.work - started
        self._fruitless = 0 if improved else self._fruitless + 1

    def _choose(self) -> _Neighbourhood:
        """In proportion to recent success for the work spent, with a chance for every kind."""
        typical = sum([kind.work for kind in self._kinds]) / len(self._kinds) + 1
        weights = [(kind.successes + 0.2) / (kind.work + typical) for kind in self._kinds]
        return self.session.task.random.choices(self._kinds, weights)[0]

    def _improve(self, held: list[int], conflicts: int) -> bool | None:
        """Descend within one neighbourhood, and return the answer that ended the descent."""
        bounds, stride = self.bounds, 1
        while not bounds.closed:
            before = bounds.upper
            target = max(before + 1 - stride, bounds.lower)
            answer = bounds.attempt_cost(target, held, conflicts)
            if answer:
                stride = 2 * (before - bounds.upper)
            elif stride > 1 and answer is False:
                stride = max(1, stride // 4)
            else:
                return answer
        return False
