"""Whatever the multipliers, each derived row holds at every integer point of the rows that it came from."""

from fractions import Fraction
from itertools import product
from math import ceil
from random import Random

import pytest

from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.proofs.certificate import Box, CostProof, Row

SEEDS = range(400)


def value(terms, point):
    return sum(a * point[j] for j, a in terms.items())


def holds(row, point):
    return value(row.terms, point) == row.bound if row.is_equation else value(row.terms, point) <= row.bound


class System:
    def __init__(self, seed, widths=(0, 1, 1, 2, 3), continuous=frozenset()):
        """Continuous columns are tried in thirds."""
        self.random = random = Random(seed)
        self.scale = random.choice((3, 12, 10**20))
        lo = [random.randint(-3, 3) for _ in range(5)]
        self.box = Box(lo, [low + random.choice(widths) for low in lo], continuous)
        values = [range(low, high + 1) for low, high in zip(lo, self.box.hi)]
        planted = random.choice(list(product(*values)))
        for j in continuous:
            values[j] = [Fraction(n, 3) for n in range(3 * lo[j], 3 * self.box.hi[j] + 1)]
        self.everywhere = list(product(*values))
        self.rows = []
        for is_equation in False, False, random.random() < 0.5:
            terms = self.terms()
            slack = 0 if is_equation else random.randint(0, self.scale)
            self.rows.append(Row(terms, value(terms, planted) + slack, is_equation))
        self.points = [point for point in self.everywhere if all(holds(row, point) for row in self.rows)]
        self.weighted = [(random.randint(-4, 6), row) for row in self.rows]
        self.from_top = {j for j in range(5) if random.random() < 0.5}

    def terms(self):
        return {j: self.random.randint(1, self.scale) * self.random.choice((-1, 1)) for j in range(5)}

    def check(self, row):
        """Return whether the row excludes anything."""
        assert all(holds(row, point) for point in self.points)
        return not all(holds(row, point) for point in self.everywhere)


DERIVATIONS = {
    "implied": lambda s: certificate.implied(s.weighted),
    "without_fixed": lambda s: certificate.without_fixed(s.rows[2], s.box),
    "capped": lambda s: certificate.capped(s.rows[0], s.box),
    "divided": lambda s: certificate.divided(s.rows[0], s.random.randint(1, s.scale), s.box, s.from_top),
    "without_noise": lambda s: certificate.without_noise(s.rows[0], s.random.randint(1, s.scale), s.box),
    "without_terms": lambda s: certificate.without_terms(s.rows[0], s.from_top, s.box),
    "rounding_cut": lambda s: certificate.rounding_cut(
        s.weighted, s.random.randint(1, 3 * s.scale), s.box, s.from_top
    ),
}


@pytest.mark.parametrize("name", DERIVATIONS)
def test_a_derived_row_keeps_every_solution(name):
    systems = map(System, SEEDS)
    assert sum(system.check(DERIVATIONS[name](system)) for system in systems) > len(SEEDS) // 4


@pytest.mark.parametrize("name", ["capped", "divided", "rounding_cut"])
def test_a_derived_row_keeps_the_fractions_of_a_continuous_column(name):
    systems = [System(seed, (0, 1, 1, 2), frozenset({0})) for seed in range(150)]
    assert sum(system.check(DERIVATIONS[name](system)) for system in systems) > 30
    for system in systems:
        row, box = system.rows[0], system.box
        for j, lo, hi in certificate.narrowed(row, box, certificate.room(row, box)):
            assert all(lo <= point[j] <= hi for point in system.points)


def test_room_and_narrowing_are_exact_for_one_row():
    for system in map(System, SEEDS):
        row, box = system.rows[0], system.box
        spare = certificate.room(row, box)
        assert spare == max(row.bound - value(row.terms, point) for point in system.everywhere)
        bounds = dict(enumerate(zip(box.lo, box.hi))) | {
            j: (lo, hi) for j, lo, hi in certificate.narrowed(row, box, spare)
        }
        columns = zip(*[point for point in system.everywhere if holds(row, point)])
        assert list(bounds.values()) == [(min(column), max(column)) for column in columns]


def test_a_cost_proof_gives_the_lagrangian_bound():
    for system in map(System, SEEDS):
        cost = system.terms()
        proof = CostProof(cost, 7, 3, system.weighted)
        usable = [(m, row) for m, row in system.weighted if m > 0 or row.is_equation]
        lagrangian = min(
            value(cost, p) + 7 + sum(Fraction(m, 3) * (value(row.terms, p) - row.bound) for m, row in usable)
            for p in system.everywhere
        )
        assert proof.least_cost(system.box) == ceil(lagrangian)
        assert all(holds(proof.within(value(cost, point) + 7), point) for point in system.points)


def test_a_switch_bounds_the_other_columns():
    useful = 0
    for system in map(System, SEEDS):
        for switch, (lo, hi) in enumerate(zip(system.box.lo, system.box.hi)):
            if hi - lo == 1:
                useful += sum(
                    map(system.check, certificate.switched_bounds(system.rows[0], switch, system.box))
                )
    assert useful > 100


def test_a_knapsack_cut_has_the_least_true_bound():
    for seed in SEEDS:
        system = System(seed, widths=(1,))
        profits = {j: system.random.randint(1, 4) for j in system.from_top}
        cut = certificate.knapsack_cut(system.rows[0], system.box, profits)
        assert cut.bound == max(value(cut.terms, p) for p in system.everywhere if holds(system.rows[0], p))
