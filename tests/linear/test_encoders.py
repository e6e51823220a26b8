"""One suite for every eager encoder and sorter. The lazy ones need a search: see test_propagator.py."""

import operator
from itertools import product
from random import Random

import pytest

import fzn_linenc
from fzn_linenc.errors import TooLargeError
from fzn_linenc.integers import REPRESENTATIONS
from fzn_linenc.linear import staircase
from fzn_linenc.linear.encoders import ENCODERS
from fzn_linenc.linear.encoders.mdd import Mdd
from fzn_linenc.linear.encoders.sn import tare
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sorters import DOWN, EXACT, SORTERS, UP
from fzn_linenc.linear.terms import staircases
from fzn_linenc.sat.at_most_one import at_most_one
from fzn_linenc.sat.formula import FALSE, TRUE, Formula
from tests.linear.sums import Sum, unit_propagate

EAGER = fzn_linenc.ENCODERS
RELATIONS = {"<=": operator.le, "=": operator.eq, "!=": operator.ne}
DOMAIN_CONSISTENT = ["mdd", "mdd-ite", "support", "lpw"]
DETECT_CONFLICTS = ["sn", "sn-opt", "gpw", "unary"]
ON_BITS = ["adder", "ripple", "bdd", "bdd-dec"]
SETTINGS = [
    *[{"sorter": sorter, "grouping": grouping} for sorter in SORTERS.values() for grouping in (True, False)],
    *[{"base": base} for base in (2, 3, 10)],
]


def varied(seed):
    return Sum.random(seed, ("order", "log", "direct")[seed % 3], **SETTINGS[seed % len(SETTINGS)])


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("encoder", EAGER)
def test_solutions_match_brute_force(encoder, relation):
    for seed in range(39):
        made = varied(seed)
        condition = made.formula.new_literal() if seed % 2 else TRUE
        made.linear.post(made.terms, relation, made.bound, condition, encoder)
        assert made.admitted(condition) == made.where(
            lambda total, k=made.bound: RELATIONS[relation](total, k)
        )
        assert condition == TRUE or made.admitted(-condition) == made.where(lambda _: True)


@pytest.mark.parametrize("encoder", EAGER)
def test_a_moving_bound_matches_brute_force(encoder):
    for seed in range(26):
        made = varied(seed)
        at_most = made.linear.moving_bound(made.terms, made.bound + 6, encoder)
        for bound in made.bound + 6, made.bound - 40, made.bound + 1, made.bound - 3, made.bound:
            condition = made.formula.new_literal()
            at_most(bound, (-condition,))
            assert made.admitted(condition) == made.where(lambda total, k=bound: total <= k)


@pytest.mark.parametrize("encoder", ["auto", "mdd", "sn", "unary", "adder", "bdd-dec"])
def test_long_boolean_sums_match_brute_force(encoder):
    for seed in range(30):
        random = Random(seed)
        weights = [random.choice([(1,), (1, -1), (1, 5), (3, 4, 50, 77, -31)][seed % 4]) for _ in range(8)]
        made, relation = Sum(weights, [(0, 1)] * 8), random.choice(list(RELATIONS))
        bound = made.total([random.randint(0, 1) for _ in weights])
        made.linear.post(made.terms, relation, bound, TRUE, encoder)
        assert made.admitted() == made.where(lambda total, k=bound, r=relation: RELATIONS[r](total, k))


@pytest.mark.parametrize("forms", list(product(["order", "log", "direct"], repeat=2)))
def test_two_terms_of_any_forms_match_brute_force(forms):
    for seed in range(45):
        random = Random(seed)
        domains = [range(lo := random.randint(-9, 3), lo + random.choice((2, 5, 11, 14))) for _ in forms]
        made = Sum([random.choice((1, -1, 1, -1, 2)) for _ in forms], domains, forms[0])
        made.integers[1] = REPRESENTATIONS[forms[1]](made.formula, made.integers[1].domain)
        relation, bound = list(RELATIONS)[seed % 3], made.total([random.choice(values) for values in domains])
        made.linear.post(zip(made.coefficients, made.integers), relation, bound)
        assert made.admitted() == made.where(lambda total, k=bound, r=relation: RELATIONS[r](total, k))


def weaknesses(encoder, seeds, unit=False, choices=SETTINGS):
    for seed in range(seeds):
        settings = choices[seed % len(choices)]
        made = Sum.random(seed, "log" if encoder in ON_BITS else "order", unit, **settings)
        made.linear.post(made.terms, "<=", made.bound, TRUE, encoder)
        yield from made.weaknesses(made.bound)


@pytest.mark.parametrize("encoder", DOMAIN_CONSISTENT)
def test_domain_consistency(encoder):
    """Grouping passes integers through the sorter, so it keeps this strength with direct merges only."""
    choices = [s for s in SETTINGS if not s.get("grouping") or s["sorter"] is SORTERS["totalizer"]]
    assert not set(weaknesses(encoder, 36, choices=choices))


@pytest.mark.parametrize("sorter", SORTERS)
def test_sorters_are_domain_consistent_on_booleans(sorter):
    for encoder, weights, bound in product(["unary", "mdd"], [[1] * 7, [1, -1] * 3], range(-2, 6)):
        made = Sum(weights, [(0, 1)] * len(weights), sorter=SORTERS[sorter], grouping=True)
        made.linear.post(made.terms, "<=", bound, TRUE, encoder)
        assert not made.weaknesses(bound)


@pytest.mark.parametrize("sorter", ["totalizer", "odd-even", "pairwise", "cardinality"])
def test_only_direct_merges_are_domain_consistent_on_integers(sorter):
    missed = set(weaknesses("unary", 26, unit=True, choices=[{"sorter": SORTERS[sorter]}]))
    assert missed == (set() if sorter == "totalizer" else {"bound"})


@pytest.mark.parametrize("encoder", DETECT_CONFLICTS)
def test_conflicts_are_detected_but_some_bounds_are_missed(encoder):
    assert set(weaknesses(encoder, 39)) == {"bound"}


@pytest.mark.parametrize("encoder", ON_BITS)
def test_encoders_on_bits_miss_conflicts(encoder):
    """The paper's example: no bit is fixed by x >= 1."""
    made = Sum([4, 5, 6], [range(3)] * 3, "log")
    made.linear.post(made.terms, "<=", 14, TRUE, encoder)
    assert "conflict" in made.weaknesses(14)


class TestWorkedExample:
    """3 x1 + 2 x2 + 5 x3 <= 15, in the paper's order and without grouping."""

    class PaperOrder(Mdd):
        arrange = staticmethod(list)

    def encoded(self, encoder, **settings):
        made = Sum([3, 2, 5], [range(5), range(3), range(4)])
        built = encoder(made.formula, staircases(made.terms, False)[0], 31, Settings(**settings))
        built.at_most(15)
        made.formula.flush()
        return made, built

    def test_intervals(self):
        _, diagram = self.encoded(self.PaperOrder)

        def interval(layer, room):
            same = [other for other in range(32) if diagram.node(layer, other) == diagram.node(layer, room)]
            return same[0], same[-1]

        assert [interval(0, 15), interval(1, 15), interval(2, 7)] == [(15, 15), (15, 16), (5, 9)]

    def test_node_counts(self):
        _, diagram = self.encoded(self.PaperOrder)
        rooms = [
            [15],
            [15 - 3 * a for a in range(5)],
            [15 - 3 * a - 2 * b for a in range(5) for b in range(3)],
        ]
        quasi_reduced = {(layer, diagram.node(layer, room)) for layer in range(3) for room in rooms[layer]}
        assert len(quasi_reduced) == 11
        assert len({node for _, node in quasi_reduced} - {TRUE, FALSE}) == 8

    def test_tare(self):
        assert tare(15, 3) == 11
        assert tare(9, 3) == 17  # the paper's inequality would give -1

    @pytest.mark.parametrize("encoder", ["sn", "sn-opt"])
    def test_conflict_in_base_three(self, encoder):
        made, _ = self.encoded(ENCODERS[encoder], base=3)
        x1, _, x3 = made.integers
        assert unit_propagate(made.clauses, [x1.at_least(3), x3.at_least(2)]) is None

    def test_mdd_propagates(self):
        made, _ = self.encoded(self.PaperOrder)
        _, x2, x3 = made.integers
        assert x3.at_most(2) in unit_propagate(made.clauses, [x2.at_least(1)])


def size(encoder, n, d, amax):
    """Clauses made and clauses estimated, at half the largest sum."""
    random, kind = Random(1), ENCODERS[encoder]
    coefficients = [random.randint(amax // 2 + 1, amax) for _ in range(n)]
    made = Sum(coefficients, [range(d + 1)] * n, "log" if kind.on_bits else "order")
    terms, _ = staircases(made.terms, kind.on_bits)
    bound, before = sum(coefficients) * d // 2, made.formula.clauses
    kind(made.formula, terms, bound, Settings()).at_most(bound)
    return made.formula.clauses - before, kind.estimate([term.heights for term in terms], bound, Settings())


# The most that the clauses may grow when n, d or amax grows tenfold. As a0 is n d amax / 2, a bound of
# n d a0 allows 100, 100 and 10. A logarithmic factor allows about 2. Small cases get a slack of 2.
GROWTH = {
    **dict.fromkeys(["mdd", "mdd-ite", "support", "unary"], (100, 100, 10)),
    **dict.fromkeys(["sn", "sn-opt"], (20, 20, 2)),
    **dict.fromkeys(["adder", "ripple"], (10, 2, 2)),
    "gpw": (100, 100, 2),
    "lpw": (200, 200, 2),
    "bdd": (100, 20, 10),
    "bdd-dec": (100, 4, 4),
}


@pytest.mark.parametrize("encoder", GROWTH)
def test_growth_and_estimates(encoder):
    n, d, amax = (6, 2, 12) if encoder == "lpw" else (10, 3, 12)
    small, estimate = size(encoder, n, d, amax)
    assert small <= 1.2 * estimate
    for factors, allowed in zip([(10, 1, 1), (1, 10, 1), (1, 1, 10)], GROWTH[encoder]):
        large, estimate = size(encoder, *map(operator.mul, (n, d, amax), factors))
        assert large <= 2 * allowed * small
        assert large <= 1.2 * estimate


def test_bdd_dec_stays_polynomial_where_bdd_explodes():
    assert size("bdd-dec", 12, 255, 10**9)[0] < 200_000
    with pytest.raises(TooLargeError, match="bdd needs about"):
        made = Sum([Random(i).randrange(10**9) for i in range(12)], [range(256)] * 12, "log")
        made.linear.post(made.terms, "<=", 7 * 10**11, TRUE, "bdd")


@pytest.mark.parametrize("encoder", ["mdd", "sn-opt", "adder"])
def test_a_new_bound_reuses_the_encoding(encoder):
    made = Sum(list(range(3, 23)), [range(4)] * 20)
    at_most = made.linear.moving_bound(made.terms, 300, encoder)
    first = made.formula.clauses
    at_most(299, ())
    assert made.formula.clauses - first < (first // 5 if encoder == "mdd" else 12)


def test_an_equality_shares_its_adder():
    sizes = []
    for relation in "<=", "=", "!=":
        made = Sum([5, 11, 23, -7], [range(100)] * 4, "log")
        made.linear.post(made.terms, relation, 1000, TRUE, "adder")
        sizes.append(made.formula.clauses)
    assert max(sizes) < 1.05 * sizes[0]


@pytest.mark.parametrize("flow", [UP, DOWN, EXACT])
@pytest.mark.parametrize("sorter", SORTERS)
def test_sorters_count_by_unit_propagation(sorter, flow):
    for seed in range(25):
        random, clauses = Random(seed), []
        formula = Formula(clauses.extend)
        runs = [formula.new_literals(random.choice((1, 1, 1, 2, 5, 9))) for _ in range(random.randint(1, 7))]
        limit = random.randint(1, sum(map(len, runs)) + 1)
        outputs = SORTERS[sorter].add(formula, runs, limit, flow)
        formula.flush()
        assert len(outputs) == min(limit, sum(map(len, runs)))
        if flow == UP:
            assert len(clauses) - 1 <= SORTERS[sorter].size(list(map(len, runs)), limit)
        for _ in range(6):
            counts = [random.randint(0, len(run)) for run in runs]
            true = unit_propagate(
                clauses,
                [x if i < count else -x for run, count in zip(runs, counts) for i, x in enumerate(run)],
            )
            assert not flow & UP or true >= set(outputs[: sum(counts)])
            assert not flow & DOWN or true >= {-x for x in outputs[sum(counts) :]}
            assert true.isdisjoint([*outputs[sum(counts) :], *[-x for x in outputs[: sum(counts)]]])


@pytest.mark.parametrize("count", [*range(1, 12), 24, 25, 26, 50, 700])
def test_at_most_one(count):
    clauses = []
    formula = Formula(clauses.extend)
    literals = formula.new_literals(count)
    at_most_one(formula, literals)
    formula.flush()
    assert len(clauses) <= 3 * count + 1
    assert unit_propagate(clauses, [-x for x in literals]) is not None
    for chosen in literals[:: 1 + count // 50]:
        assert unit_propagate(clauses, [chosen]) >= {-x for x in literals if x != chosen}


def test_tightening_keeps_the_solutions():
    terms = [staircase.Staircase([4, 9, 30], [2, 3, 4]), staircase.Staircase(range(2, 7, 2), [5, 6, 7])]
    tightened, bound = staircase.without_low_steps(terms, 31)
    assert ([(list(t.heights), t.literals) for t in tightened], bound) == (
        [([5], [4]), ([1, 3, 5], [5, 6, 7])],
        5,
    )
