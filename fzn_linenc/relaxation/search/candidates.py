"""Candidate solutions from HiGHS's integer search, on neighbourhoods and on the whole program."""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import cycle
from random import Random

import numpy as np

from fzn_linenc.relaxation.highs import Flags, Floats, IntegerSearch
from fzn_linenc.relaxation.lp import TOLERANCE, Lp, Region
from fzn_linenc.relaxation.search.diving import dive
from fzn_linenc.relaxation.search.link import Link
from fzn_linenc.thresholds import LIMITS


class Proposer:
    """HiGHS is quicker if wide columns may be fractions. A dive then makes them whole."""

    def __init__(self, lp: Lp, link: Link, random: Random) -> None:
        self._lp, self._link, self._random = lp, link, random
        self._rows = [row for row in lp.program.rows if lp.fits(row)]
        self._readers = defaultdict[int, list[int]](list)
        for position, row in enumerate(self._rows):
            for column in row.terms:
                self._readers[column].append(position)
        lo, hi = np.array(lp.program.lo), np.array(lp.program.hi)
        self._may_be_integer = lp.is_integer & (np.maximum(-lo, hi) <= LIMITS.largest_whole_column)
        self._is_integer = self._may_be_integer & (hi - lo <= LIMITS.widest_whole_column)
        self._size = len(self._rows) + len(lo) + sum([len(row.terms) for row in self._rows]) // 4
        self._cheap = LIMITS.cheap_percent / 100  # of the priced columns, left free by `_among_cheap`
        self._near = LIMITS.near_percent / 100  # of the integers, left free by `_nearby`
        self._kinds = cycle(("cheap", "around", "nearby", "nearby", "nearby", "whole"))
        self._credit = 0  # work that it was given and has not spent
        self.is_done = False  # HiGHS believes that there is nothing better, or cannot see the whole problem

    def search(self, point: Floats, prices: Floats, work: int) -> Iterator[None]:
        """A run that ends before its root does finds nothing, so one may overspend, and the next wait."""
        self._credit += work
        while self._credit > 0 and not self.is_done:
            self._credit -= 1
            match next(self._kinds):
                case "cheap":
                    self._among_cheap(prices, work // 2)
                case "around":
                    self.around(point, work // 3)
                case "nearby":
                    self._nearby()
                case _:
                    self.is_done = bool(self._lp.program.cycles) or self._run(
                        self._region(), work, is_whole=True
                    )
            yield

    def around(self, point: Floats, work: int) -> None:
        """Hold the columns on which the point and the best solution agree, or else those that are whole."""
        best = self._link.best_point()
        target = np.rint(point) if best is None else best
        self._run(self._held(self._region(), np.abs(point - target) < TOLERANCE, target), work)

    def _among_cheap(self, prices: Floats, work: int) -> None:
        """Hold the columns that would cost the most to move from their bounds. `prices` are reduced costs."""
        root, best = self._lp.root, self._link.best_point()
        dear = np.flatnonzero((root.lo < root.hi) & (np.abs(prices) > TOLERANCE) & self._is_integer)
        is_held = np.full(len(prices), False)
        is_held[dear[np.argsort(np.abs(prices[dear]), kind="stable")][int(self._cheap * len(dear)) :]] = True
        target = np.where(prices > 0, root.lo, root.hi).astype(float)
        if is_held.any() and not self._lp.program.cycles:
            is_held &= True if best is None else np.isnan(best) | (best == target)
            is_finished = self._run(self._held(self._region(), is_held, target), work)
            self._cheap *= 1.6 if is_finished else 0.85

    def _nearby(self) -> None:
        """Free the integers that the shortest rows join to two random ones, such as one product's set-ups."""
        root, best, random = self._lp.root, self._link.best_point(), self._random
        is_held = self._is_integer & (root.lo < root.hi)
        if best is None or self._lp.program.cycles or not (choices := np.flatnonzero(is_held).tolist()):
            return
        wanted, seen, frontier = 1 + int(self._near * len(choices)), set[int](), list[tuple[float, int]]()
        columns = [random.choice(choices), random.choice(choices)]
        while wanted > 0:
            for column in columns:
                wanted, is_held[column] = wanted - is_held[column], False
                for position in [each for each in self._readers[column] if each not in seen]:
                    seen.add(position)
                    heappush(frontier, (len(self._rows[position].terms) * random.uniform(1, 3), position))
            if not (frontier or is_held.any()):
                break
            columns = list(self._rows[heappop(frontier)[1]].terms) if frontier else [random.choice(choices)]
            columns = random.sample(columns, min(len(columns), max(wanted, 3)))
        is_finished = self._run(self._held(self._region(), is_held, best), 0)
        self._near = min(self._near * (1.15 if is_finished else 0.8), 0.9)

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

    def _run(self, region: Region, work: int, is_whole: bool = False) -> bool:
        """Say whether HiGHS believes that the region holds nothing better. It may always finish its root."""
        lp, link, taken = self._lp, self._link, self._link.taken
        size = self._size * int(np.count_nonzero(region.lo < region.hi)) // len(region.lo)
        spent, looks, misses, was_fractional = 20_000 + 5 * self._size + 20 * size, 0, 0, False
        noise = TOLERANCE * max(abs(link.limit) / 10, lp.cost_unit) if lp.is_scaled else 0  # in a cost

        def should_stop() -> bool:
            nonlocal spent, looks
            looks += 1
            is_at_root = looks < LIMITS.candidate_root_looks
            spent += 200 + size + (3000 + 4 * size) * is_at_root
            may_finish_root = spent <= LIMITS.most_candidate_root_work and is_at_root
            is_spent = 2 * spent > work and not may_finish_root
            return is_spent or link.is_closed or misses > LIMITS.candidate_misses

        def found(point: Floats) -> None:
            nonlocal misses, was_fractional
            point = np.fmin(np.fmax(point, region.lo), region.hi)
            if lp.cost_vector @ point < link.limit + 0.5 - noise:
                was_fractional |= bool(len(lp.fractional(point)))
                misses += not self._complete(point)

        seed, start = self._random.randrange(1 << 30), link.best_point()
        nests = not is_whole and (taken > 0 or start is None)  # that can take seconds, so it must be earned
        search = IntegerSearch(lp.cost_vector, self._rows, self._is_integer, lp.is_scaled, seed, nests)
        cutoff = link.limit + (0.5 if start is None else 1.5 + noise)
        is_finished, iterations = search.run((region.lo, region.hi), cutoff, start, found, should_stop)
        spent += iterations * (150 + size // 20)
        lp.spend(spent)
        self._credit -= spent
        is_misled = (misses > LIMITS.candidate_misses and link.taken == taken) or (is_finished and is_whole)
        if was_fractional and is_misled:
            self._is_integer[:] = self._may_be_integer
            return False
        return is_finished and not (misses and is_whole)

    def _complete(self, point: Floats) -> bool:
        lp, link = self._lp, self._link
        if not len(lp.fractional(point)):
            return link.offer(point)
        taken = link.taken
        for _ in dive(lp, link, self._held(lp.root.copy(), self._is_integer, np.rint(point))):
            pass
        return link.taken > taken
