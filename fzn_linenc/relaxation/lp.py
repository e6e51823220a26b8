"""The program's exact rows beside their copy in HiGHS, and the step from floating answers to proofs."""

from collections import deque
from collections.abc import Callable, Iterable
from itertools import compress
from typing import NamedTuple

import numpy as np

from fzn_linenc.relaxation.cuts.subtours import subtour_rows
from fzn_linenc.relaxation.highs import Answer, Flags, Floats, Integers, Simplex, bits, cost_unit
from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.proofs.certificate import Box, CostProof, Row
from fzn_linenc.relaxation.rows.program import UNIT, Program
from fzn_linenc.thresholds import LIMITS

TOLERANCE = 1e-6
SCALE = 1 << 52  # multipliers keep this many binary places
_ABSURD = 1e140


class Region(NamedTuple):
    lo: Integers
    hi: Integers
    continuous: frozenset[int]

    def copy(self) -> "Region":
        return Region(self.lo.copy(), self.hi.copy(), self.continuous)

    def box(self) -> Box:
        """A view whose items are Python's integers, which cannot overflow."""
        return Box(self.lo.data, self.hi.data, self.continuous)

    def meet(self, other: "Region") -> bool:
        """Shrink to the common part, and say whether there is one."""
        np.maximum(self.lo, other.lo, out=self.lo)
        np.minimum(self.hi, other.hi, out=self.hi)
        return bool((self.lo <= self.hi).all())

    def narrow(self, changes: Iterable[tuple[int, int, int]]) -> None:
        lows, highs = self.lo.data, self.hi.data
        for column, lo, hi in changes:
            lows[column], highs[column] = max(lo, lows[column]), min(hi, highs[column])


class Lp:
    def __init__(self, program: Program, spend: Callable[[int], None]) -> None:
        self.program, self.spend = program, spend
        lo, hi = np.array(program.lo, dtype=np.int64), np.array(program.hi, dtype=np.int64)
        self.root = Region(lo, hi, program.continuous)
        self.is_integer = np.full(len(lo), True)
        self.is_integer[list(program.continuous)] = False
        # Decimals make rows of long integers. HiGHS gets them scaled, so their multipliers need more places.
        self.is_scaled = bool(program.continuous)
        self.scale = SCALE << (max(map(bits, program.rows), default=0) if self.is_scaled else 0)
        self.cost_unit = cost_unit(program.cost.values()) if self.is_scaled else 1.0
        self.rows = program.rows
        self.cost_vector = np.zeros(len(program.lo))
        self.cost_vector[list(program.cost)] = list(program.cost.values())
        self.cuts: set[int] = set()  # the positions of the rows that were added
        self._pool: deque[Row] = deque(maxlen=LIMITS.pooled_cuts)  # cuts that were dropped of late
        self.reload()

    def fractional(self, point: Floats) -> Integers:
        return np.flatnonzero((np.abs(point - np.rint(point)) > TOLERANCE) & self.is_integer)

    def is_wide(self) -> Flags:
        """For each column, whether it has more than two values."""
        is_wide: Flags = (self.root.hi - self.root.lo > 1) | ~self.is_integer
        return is_wide

    def fits(self, row: Row) -> bool:
        return bits(row) <= LIMITS.scaled_row_bits if self.is_scaled else fits_floats(row)

    def reload(self) -> None:
        """Start again without the fixed columns, and the rows that they make idle."""
        box, old_rows, old_cuts = self.root.box(), self.rows, self.cuts
        self.rows, self.cuts = [], set()
        for position, old in enumerate(old_rows):
            row = certificate.without_fixed(old, box)
            if _can_bind(row, box) and self.fits(row):
                self.cuts.update([len(self.rows)] if position in old_cuts else ())
                self.rows.append(row if row.is_equation else certificate.capped(row, box))
        self.free = np.concatenate([[UNIT], np.flatnonzero(self.root.lo < self.root.hi)])
        self._cost, negated_constant, _ = certificate.without_fixed(Row(self.program.cost, 0), box)
        self.fixed_cost = -negated_constant
        self.simplex = Simplex(self.cost_vector, self.free, self.rows, self.is_scaled)
        self.entries = sum([len(row.terms) for row in self.rows])
        self.spend(1500 + 20 * len(old_rows) + 4 * self.entries)

    def propagate(self, limit: int) -> bool:
        """Narrow the root by each row on its own, and say whether that changed it."""
        box, is_changed = self.root.box(), False
        rows = [Row(self.program.cost, limit), *self.rows]
        rows += [certificate.implied([(-1, row)]) for row in self.rows if row.is_equation]
        self.spend(30 * len(rows) + 4 * self.entries)
        for row in [*rows, *reversed(rows)]:
            spare = certificate.room(row, box)
            if spare >= 0 and (changes := list(certificate.narrowed(row, box, spare))):
                self.root.narrow(changes)
                is_changed = True
        return is_changed

    def add(self, cuts: Iterable[Row]) -> bool:
        box = self.root.box()
        rows = [row for cut in cuts if self.fits(row := certificate.without_fixed(cut, box))]
        if rows:
            self.cuts.update(range(len(self.rows), len(self.rows) + len(rows)))
            self.rows += rows
            self.entries += sum([len(row.terms) for row in rows])
            self.simplex.add(rows)
        return bool(rows)

    def keep_cuts(self, wanted: set[int]) -> None:
        if unwanted := self.cuts - wanted:
            self.simplex.remove(sorted(unwanted))
            self._pool += [self.rows[position] for position in sorted(unwanted)]
            kept = [position for position in range(len(self.rows)) if position not in unwanted]
            self.cuts = {new for new, old in enumerate(kept) if old in self.cuts}
            self.rows = [self.rows[position] for position in kept]
            self.entries = sum([len(row.terms) for row in self.rows])

    def recall_cuts(self, point: Floats) -> list[Row]:
        """Take from the pool those that the point violates."""
        values, rows = point.tolist(), list(self._pool)
        self.spend(sum([3 + len(row.terms) for row in rows]))
        excesses = [sum([a * values[j] for j, a in row.terms.items()]) - row.bound for row in rows]
        is_violated = [
            e > TOLERANCE * max(map(abs, row.terms.values()), default=0) for e, row in zip(excesses, rows)
        ]
        self._pool.clear()
        self._pool += [row for row, is_taken in zip(rows, is_violated) if not is_taken]
        return list(compress(rows, is_violated))

    def solve(self, region: Region, iterations: int = 0) -> Answer:
        """Whatever HiGHS returns, the point lies in the region, and the numbers are finite."""
        status, value, point, multipliers, made = self.simplex.solve(
            region.lo, region.hi, iterations or LIMITS.simplex_iterations
        )
        size = len(self.rows) + len(self.free)
        self.spend(500 + size + self.entries // 10 + max(made, 0) * (15 + size // 40 + self.entries // 250))
        point = np.fmin(np.fmax(point, region.lo), region.hi)
        value = value + self.fixed_cost if -_ABSURD < value < _ABSURD else 0.0
        return Answer(status, value, point, multipliers, made)

    def solve_with_cycles(self, region: Region) -> Answer:
        answer = self.solve(region)
        for _ in range(LIMITS.subtour_rounds):
            if answer.status != "optimal" or not self.forbid_subtours(answer.point):
                break
            answer = self.solve(region)
        return answer

    def forbid_subtours(self, point: Floats) -> bool:
        cycles = self.program.cycles
        if not cycles:
            return False
        self.spend(sum([len(cycle.edges) // 2 + 60 * len(cycle.stays) for cycle in cycles]))
        values = point.tolist()
        return self.add([row for cycle in cycles for row in subtour_rows(cycle, values)])

    def weighted(self, multipliers: Floats) -> list[tuple[int, Row]]:
        rows = self.rows
        weighted = [
            (round(y * self.scale), row)
            for y, row in zip(multipliers.tolist(), rows)
            if y and -_ABSURD < y < _ABSURD
        ]
        self.spend(len(rows) // 8 + sum([3 + len(row.terms) for _, row in weighted]) // 2)
        return weighted

    def cost_proof(self, answer: Answer) -> CostProof:
        self.spend(2 * len(self.free))
        return CostProof(self._cost, self.fixed_cost, self.scale, self.weighted(answer.multipliers))

    def refutes(self, answer: Answer, region: Region) -> bool:
        """Whether the region is proved empty: by the ray, or, as HiGHS then gives none, by one row."""
        box = region.box()
        if certificate.room(certificate.implied(self.weighted(answer.multipliers)), box) < 0:
            return True
        self.spend(3 * self.entries)
        sums = (certificate.implied([(sign, row)]) for row in self.rows for sign in (1, -1))
        return any(certificate.room(row, box) < 0 for row in sums)


def _can_bind(row: Row, box: Box) -> bool:
    if row.is_equation:
        return bool(row.terms or row.bound)
    return certificate.excess(row, box) > 0


def fits_floats(row: Row) -> bool:
    largest = max(map(abs, row.terms.values()), default=0)
    return largest <= LIMITS.largest_relaxed_number and abs(row.bound) <= LIMITS.largest_relaxed_number << 16
