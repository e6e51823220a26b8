"""Solutions from the relaxation. Each is only a candidate until the checker has taken it."""

from collections.abc import Iterator
from random import Random

import numpy as np

from fzn_linenc.relaxation.highs import Answer, Flags, Floats, IntegerSearch
from fzn_linenc.relaxation.lp import TOLERANCE, Lp, Region
from fzn_linenc.relaxation.search.link import Link
from fzn_linenc.thresholds import LIMITS


def dive(lp: Lp, link: Link, region: Region) -> Iterator[None]:
    """Round columns up and solve again, until the point is whole.

    Many columns are rounded at once while that works. If one alone fails, it is rounded down.
    """
    is_late = lp.is_wide()
    is_late[list(lp.program.minor)] = True
    answer = lp.solve_with_cycles(region)
    share = most = LIMITS.dive_percent / 100

    def is_hopeful(answer: Answer) -> bool:
        return answer.status == "optimal" and answer.value < link.limit + 0.5

    for _ in range(LIMITS.dive_steps):
        if not is_hopeful(answer):
            return
        point, columns = answer.point, lp.fractional(answer.point)
        if not len(columns):
            link.offer(point)
            return
        columns = columns if is_late[columns].all() else columns[~is_late[columns]]
        columns = columns[np.argsort(-(point[columns] % 1), kind="stable")][: 1 + int(share * len(columns))]
        before, below = region.lo[columns], np.floor(point[columns])
        region.lo[columns] = below + 1
        trial = lp.solve_with_cycles(region)
        if is_hopeful(trial):
            answer, share = trial, min(2 * share, most)
        elif len(columns) > 1:
            region.lo[columns], share = before, share / 4
        else:
            region.lo[columns], region.hi[columns] = before, below
            answer = lp.solve_with_cycles(region)
        yield
        if not region.meet(lp.root):
            return


class Proposer:
    """HiGHS's integer search, on neighbourhoods and on the whole program.

    It is quicker if wide columns may be fractions. A dive then makes them whole.
    """

    def __init__(self, lp: Lp, link: Link, random: Random) -> None:
        self._lp, self._link, self._random = lp, link, random
        self._rows = [row for row in lp.program.rows if lp.fits(row)]
        lo, hi = np.array(lp.program.lo), np.array(lp.program.hi)
        self._may_be_integer = lp.is_integer & (np.maximum(-lo, hi) <= LIMITS.largest_whole_column)
        self._is_integer = self._may_be_integer & (hi - lo <= LIMITS.widest_whole_column)
        self._size = (
            len(self._rows) + len(self._is_integer) + sum([len(row.terms) for row in self._rows]) // 4
        )
        self._cheap = LIMITS.cheap_percent / 100  # of the priced columns, left free by `among_cheap`
        self.is_done = False  # HiGHS believes that there is nothing better, or cannot see the whole problem

    def search(self, point: Floats, prices: Floats, work: int) -> Iterator[None]:
        self.among_cheap(prices, work // 2)
        yield
        self.around(point, work // 3)
        yield
        self.is_done = bool(self._lp.program.cycles) or self._run(self._region(), work // 2, nests=False)
        yield

    def around(self, point: Floats, work: int) -> None:
        """Hold the columns on which the point and the best solution agree, or else those that are whole."""
        best = self._link.best_point()
        target = np.rint(point) if best is None else best
        self._run(self._held(self._region(), np.abs(point - target) < TOLERANCE, target), work, nests=True)

    def among_cheap(self, prices: Floats, work: int) -> None:
        """Hold the columns that would cost the most to move from their bounds. `prices` are reduced costs."""
        root, best = self._lp.root, self._link.best_point()
        dear = np.flatnonzero((root.lo < root.hi) & (np.abs(prices) > TOLERANCE))
        is_held = np.full(len(prices), False)
        is_held[dear[np.argsort(np.abs(prices[dear]), kind="stable")][int(self._cheap * len(dear)) :]] = True
        target = np.where(prices > 0, root.lo, root.hi).astype(float)
        if is_held.any() and not self._lp.program.cycles:
            is_held &= True if best is None else np.isnan(best) | (best == target)
            is_finished = self._run(self._held(self._region(), is_held, target), work, nests=True)
            self._cheap *= 1.6 if is_finished else 0.85

    def _region(self) -> Region:
        """What is still open, and the best solution, as HiGHS does better with a start."""
        root, best = self._lp.root, self._link.best_point()
        if best is None:
            return root.copy()
        lo, hi = np.fmin(root.lo, best).astype(np.int64), np.fmax(root.hi, best).astype(np.int64)
        return Region(lo, hi, root.continuous)

    def _held(self, region: Region, is_held: Flags, target: Floats) -> Region:
        is_held = is_held & self._is_integer & (region.lo <= target) & (target <= region.hi)
        region.lo[is_held] = region.hi[is_held] = target[is_held]
        return region

    def _run(self, region: Region, work: int, nests: bool) -> bool:
        """Say whether HiGHS believes that the region holds nothing better."""
        lp, link = self._lp, self._link
        size = self._size * int(np.count_nonzero(region.lo < region.hi)) // len(region.lo)
        spent, looks, misses, was_fractional = 20_000 + 5 * self._size + 40 * size, 0, 0, False
        noise = TOLERANCE * max(abs(link.limit) / 10, lp.cost_unit) if lp.is_scaled else 0  # in a cost

        def should_stop() -> bool:
            nonlocal spent, looks
            looks += 1
            spent += 200 + size + (4000 + 15 * size if looks < LIMITS.candidate_root_looks else 0)
            return 2 * spent > work or link.is_closed or misses > LIMITS.candidate_misses

        def found(point: Floats) -> None:
            nonlocal misses, was_fractional
            point = np.fmin(np.fmax(point, region.lo), region.hi)
            if lp.cost_vector @ point < link.limit + 0.5 - noise:
                was_fractional |= bool(len(lp.fractional(point)))
                misses += not self._complete(point)

        search = IntegerSearch(
            lp.cost_vector, self._rows, self._is_integer, lp.is_scaled, self._random.randrange(1 << 30), nests
        )
        start = link.best_point()
        cutoff = link.limit + (0.5 if start is None else 1.5 + noise)
        is_finished, iterations = search.run((region.lo, region.hi), cutoff, start, found, should_stop)
        lp.spend(spent + iterations * (150 + size // 20))
        if was_fractional and (misses or is_finished):
            self._is_integer[:] = self._may_be_integer
            return False
        return is_finished and not misses

    def _complete(self, point: Floats) -> bool:
        lp, link = self._lp, self._link
        if not len(lp.fractional(point)):
            return link.offer(point)
        taken = link.taken
        for _ in dive(lp, link, self._held(lp.root.copy(), self._is_integer, np.rint(point))):
            pass
        return link.taken > taken
