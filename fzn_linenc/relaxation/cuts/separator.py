"""Looks for rounding cuts that a point violates.

Floating point picks the multipliers and the divisor, and `certificate` derives the cut from them. The
multipliers come from the simplex tableau (Gomory), and from short chains of tight rows (Marchand
and Wolsey), which find the covers of knapsacks and the cuts of fixed charges and lot sizes.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import gcd, lcm, sqrt
from typing import NamedTuple

import numpy as np

from fzn_linenc.relaxation.cuts.covers import cover_cut
from fzn_linenc.relaxation.highs import Floats
from fzn_linenc.relaxation.lp import TOLERANCE, Lp
from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.thresholds import LIMITS

_LEAST_EFFICACY = 100 * TOLERANCE  # a smaller violation may be rounding error


class _Sum(NamedTuple):
    """A sum of rows as the point sees it: only the columns that are off their bounds."""

    multipliers: dict[int, int]
    inner: dict[int, int]
    bound: int  # less the other columns, at their bounds


class Separator:
    def __init__(self, lp: Lp, point: Floats) -> None:
        self._lp, self._array, self._point = lp, point, point.tolist()
        self._box = lp.root.box()
        self._largest = LIMITS.largest_mixed_coefficient if lp.is_scaled else LIMITS.largest_cut_coefficient
        below, above = point - lp.root.lo, lp.root.hi - point
        self._from_top = set(np.flatnonzero(above < below).tolist())
        self._distance = np.minimum(below, above).tolist()
        self._is_wide = lp.is_wide().tolist()
        self._slacks = [row.bound - self._activity(row) for row in lp.rows]
        lp.spend(3 * lp.entries + 10 * len(lp.rows))

    def cuts(self) -> list[Row]:
        found = self._lp.recall_cuts(self._array)
        found += [*self._implied_bounds(), *self._covers(), *self._chain_cuts(), *self._tableau_cuts()]
        rated = [(self._efficacy(cut), cut) for cut in map(self._tidied, found)]
        self._lp.spend(sum([20 + 8 * len(cut.terms) for cut in found]))
        chosen: list[Row] = []
        directions = np.zeros((2 * LIMITS.cuts_per_source, len(self._lp.free)))
        for efficacy, cut in sorted(rated, key=lambda pair: -pair[0]):
            if efficacy < _LEAST_EFFICACY or len(chosen) == len(directions):
                break
            places = np.searchsorted(self._lp.free, list(cut.terms))
            direction = np.array(list(cut.terms.values()), dtype=float) / _norm(cut)
            if (directions[: len(chosen), places] @ direction < LIMITS.parallel_cut_percent / 100).all():
                directions[len(chosen), places] = direction
                chosen.append(cut)
        return chosen

    def _activity(self, row: Row) -> float:
        point = self._point
        return float(sum([a * point[j] for j, a in row.terms.items()]))

    def _efficacy(self, cut: Row) -> float:
        return (self._activity(cut) - cut.bound) / _norm(cut)

    def _tidied(self, cut: Row) -> Row:
        cut = certificate.without_fixed(cut, self._box)
        largest = max(map(abs, cut.terms.values()), default=0)
        divisor = gcd(*cut.terms.values(), 0 if self._box.is_whole(cut) else cut.bound) or 1
        if self._lp.is_scaled:
            tiny = [j for j, a in cut.terms.items() if abs(a) * LIMITS.largest_cut_coefficient < largest]
            cut, divisor = certificate.without_terms(cut, tiny, self._box), 1 if tiny else divisor
        if largest > divisor * self._largest:
            divisor = largest // self._largest
            cut = certificate.without_noise(cut, divisor, self._box)
        return certificate.divided(cut, divisor, self._box, self._from_top)

    def _implied_bounds(self) -> Iterator[Row]:
        """Where a switch opens a capacity, it also bounds each user of the capacity."""
        for position, row in enumerate(self._lp.rows):
            if len(row.terms) > 2 and position not in self._lp.cuts:
                switch = max(row.terms, key=lambda j: abs(row.terms[j]))
                if not self._is_wide[switch] and self._distance[switch] > TOLERANCE:
                    self._lp.spend(10 * len(row.terms))
                    cuts = certificate.switched_bounds(row, switch, self._box)
                    yield from [cut for cut in cuts if self._activity(cut) > cut.bound + TOLERANCE]

    def _covers(self) -> Iterator[Row]:
        for position, row in enumerate(self._lp.rows):
            is_knapsack = position not in self._lp.cuts and len(set(map(abs, row.terms.values()))) > 2
            if is_knapsack and any(self._distance[j] > TOLERANCE and not self._is_wide[j] for j in row.terms):
                self._lp.spend(30 * len(row.terms))
                if cut := cover_cut(row, self._box, self._point):
                    yield cut

    def _tableau_cuts(self) -> Iterator[Row]:
        lp, places = self._lp, self._lp.simplex.basic_columns()
        columns = [
            j for j in lp.fractional(self._array).tolist() if j in places and 0.01 < self._point[j] % 1 < 0.99
        ]
        columns.sort(key=lambda j: (self._is_wide[j], abs(self._point[j] % 1 - 0.5)))
        entries = 0
        for column in columns[: LIMITS.cuts_per_source // 2]:
            weighted = lp.weighted(lp.simplex.tableau_multipliers(places[column]))
            size = sum([len(row.terms) for _, row in weighted])
            lp.spend(200 + len(lp.rows) // 4 + 2 * size)
            cut = certificate.rounding_cut(weighted, lp.scale, self._box, self._from_top)
            if len(cut.terms) <= LIMITS.dense_cut + len(lp.free) // 10:
                yield cut
            if (entries := entries + size) > LIMITS.cut_tableau_entries:
                return

    def _chain_cuts(self) -> Iterator[Row]:
        lp, nearest = self._lp, list(self._distance)
        self._sums = [self._sum(position, row) for position, row in enumerate(lp.rows)]
        self._uses = defaultdict[int, list[int]](list)  # the tight rows of each wide inner column
        self._switches: dict[int, int] = {}  # the row that bounds such a column by a switch
        self._closed: dict[int, int] = {}  # the same for a column that its switch holds at its lower bound
        starts = []
        for position, (row, part) in enumerate(zip(lp.rows, self._sums)):
            wide = [j for j in part.inner if self._is_wide[j]]
            if len(row.terms) == 2 and len(wide) == 1 and len(part.inner) == 2:
                gap = self._slacks[position] / abs(row.terms[wide[0]])
                if gap < nearest[wide[0]] and abs(row.terms[wide[0]]) < max(map(abs, row.terms.values())):
                    self._switches[wide[0]], nearest[wide[0]] = position, gap
            elif len(row.terms) == 2 and not part.inner and self._slacks[position] < TOLERANCE:
                column, switch = sorted(row.terms, key=lambda j: abs(row.terms[j]))
                is_held = self._is_wide[column] and row.terms[column] > 0 and column not in self._from_top
                if is_held and not self._is_wide[switch] and position not in lp.cuts:
                    self._closed[column] = position
            elif self._slacks[position] < TOLERANCE * 100 and part.inner and position not in lp.cuts:
                starts.append(position)
                for j in wide:
                    self._uses[j].append(position)
        rated = [best for position in starts if (best := self._best_along_chain(position))]
        rated.sort(key=lambda best: -best[0])
        for _, multipliers, divisor, flipped in rated[: LIMITS.cuts_per_source]:
            weighted = [(m, lp.rows[position]) for position, m in multipliers.items()]
            lp.spend(50 + 4 * sum([len(row.terms) for _, row in weighted]))
            scale, weighted = self._through_switches(weighted)
            yield certificate.rounding_cut(weighted, scale * divisor, self._box, self._from_top ^ flipped)

    def _through_switches(self, weighted: list[tuple[int, Row]]) -> tuple[int, list[tuple[int, Row]]]:
        """A multiple of the sum, in which each idle flow that could relieve it gives way to its switch.

        The cut is violated as much. But the flow would have to be paid for, and so cannot evade it.
        """
        idle = defaultdict[int, int](int)
        for multiplier, row in weighted:
            for j in row.terms.keys() & self._closed.keys():
                idle[j] += multiplier * row.terms[j]
        bounds = [(j, -a, self._lp.rows[self._closed[j]]) for j, a in idle.items() if a < 0]
        scale = lcm(*[row.terms[j] // gcd(a, row.terms[j]) for j, a, row in bounds])
        switched = [(scale * a // row.terms[j], row) for j, a, row in bounds]
        return scale, [*[(scale * multiplier, row) for multiplier, row in weighted], *switched]

    def _sum(self, position: int, row: Row) -> _Sum:
        inner = {j: a for j, a in row.terms.items() if self._distance[j] > TOLERANCE}
        outer = sum([a * round(self._point[j]) for j, a in row.terms.items() if j not in inner])
        return _Sum({position: 1}, inner, row.bound - outer)

    def _best_along_chain(self, start: int) -> tuple[float, dict[int, int], int, set[int]] | None:
        total, best = self._sums[start], None
        for _ in range(LIMITS.cut_chain):
            for j in [j for j in total.inner if j in self._switches]:
                total = _eliminated(total, j, self._sums[self._switches[j]])
            largest = max(map(abs, total.multipliers.values()))
            if len(total.inner) > LIMITS.longest_cut_sum or largest > self._largest:
                break
            for sign in 1, -1:
                score, divisor, flipped = self._best_rounding(total, sign)
                if score > (best[0] if best else _LEAST_EFFICACY):
                    best = score, {i: sign * m for i, m in total.multipliers.items()}, divisor, flipped
            links = [(j, i) for j in total.inner for i in self._uses.get(j, ()) if i not in total.multipliers]
            if not links:
                break
            j, i = max(links, key=lambda link: (self._distance[link[0]], -len(self._sums[link[1]].inner)))
            total = _eliminated(total, j, self._sums[i])
        return best

    def _best_rounding(self, total: _Sum, sign: int) -> tuple[float, int, set[int]]:
        """The best cut of this sum: its score, its divisor, and any column to measure from its far bound."""
        lo, hi, continuous = self._box
        bound, terms = sign * total.bound, {}
        for j, a in total.inner.items():
            is_top = j in self._from_top
            bound -= sign * a * (hi[j] if is_top else lo[j])
            terms[j] = (-sign * a if is_top else sign * a, self._distance[j], j not in continuous)
        rows = self._lp.rows
        slacks = [
            (sign * m, self._slacks[i], self._box.is_whole(rows[i]))
            for i, m in total.multipliers.items()
            if not rows[i].is_equation
        ]
        open_columns = [j for j in terms if terms[j][2] and TOLERANCE < self._point[j] % 1 < 1 - TOLERANCE]
        divisors = sorted({abs(terms[j][0]) for j in open_columns} - {1}, reverse=True)[: LIMITS.cut_divisors]
        self._lp.spend(20 + (len(terms) + len(slacks) + 3) * (len(divisors) + 2) * 2)
        if not divisors:
            return 0.0, 1, set()
        parts = [*terms.values(), *slacks]
        score, divisor = max([(_violation(parts, bound, d), d) for d in divisors])
        options = [(score, divisor, set[int]())]
        options += [
            (_violation(parts, bound, divisor // k), divisor // k, set()) for k in (2, 4) if divisor > 2 * k
        ]
        for j in [j for j in open_columns if not self._is_wide[j]][: LIMITS.cut_divisors]:
            a, distance, _ = terms[j]
            turned = [*{**terms, j: (-a, 1 - distance, True)}.values(), *slacks]
            options.append((_violation(turned, bound - a, divisor), divisor, {j}))
        return max(options, key=lambda option: option[0])


def _eliminated(total: _Sum, column: int, other: _Sum) -> _Sum:
    mine, theirs = total.inner.get(column, 0), other.inner[column]
    if not mine:
        return total
    common = lcm(mine, theirs)
    p, q = common // abs(mine), -(common // theirs) * (1 if mine > 0 else -1)

    def mixed(a: dict[int, int], b: dict[int, int]) -> dict[int, int]:
        return {key: value for key in {**a, **b} if (value := p * a.get(key, 0) + q * b.get(key, 0))}

    multipliers = mixed(total.multipliers, other.multipliers)
    return (
        _Sum(multipliers, mixed(total.inner, other.inner), p * total.bound + q * other.bound)
        if multipliers
        else total
    )


def _violation(parts: list[tuple[int, float, bool]], bound: int, divisor: int) -> float:
    """Of the rounded sum, over the length of its part that the point sees.

    Each part is a coefficient, a value, and whether that is always an integer.
    """
    remainder = bound % divisor
    step = divisor - remainder
    excess, square = -float(bound // divisor * step), 1e-9
    for a, value, is_whole in parts:
        rounded = a // divisor * step + max(0, a % divisor - remainder) if is_whole else min(a, 0)
        excess += rounded * value
        square += rounded * rounded
    return excess / sqrt(square)


def _norm(row: Row) -> float:
    return sqrt(sum([a * a for a in row.terms.values()])) or 1.0
