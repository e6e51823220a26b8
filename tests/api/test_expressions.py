"""Operators, bounds that can be taken back, and the checks of every argument."""

import re
from itertools import product
from random import Random

import pytest
from pysat.formula import CNF, IDPool
from pysat.solvers import Solver

from fzn_linenc import ENCODERS, Encoder, LinencError

COMPARISONS = [
    lambda x, y, b: 3 * x + 5 * y <= 11,
    lambda x, y, b: x * 2 - (y - 4 * b) * 3 > x - 7,
    lambda x, y, b: -x + 1 >= +y,
    lambda x, y, b: sum([x, y, b]) == 4,
    lambda x, y, b: 5 - x != y + b,
    lambda x, y, b: x == y,
    lambda x, y, b: x != 2,
    lambda x, y, b: x - x < 0,
    lambda x, y, b: 0 * x == 0,
]


@pytest.mark.parametrize("comparison", COMPARISONS)
def test_operators_mean_what_they_do_on_integers(comparison):
    pool = IDPool()
    with Solver() as solver:
        encoder, truth = Encoder(solver, pool), pool.id()
        variables = encoder.int_var(-1, 2), encoder.int_var_of([0, 2, 3]), encoder.indicator(-pool.id())
        encoder.add(comparison(*variables), iff=truth)
        for values in product(range(-1, 3), (0, 2, 3), (0, 1)):
            pins = [x.equals(value) for x, value in zip(variables, values)]
            assert solver.solve([*pins, truth]) == comparison(*values) != solver.solve([*pins, -truth])
            assert solver.solve(pins) and (7 - sum(variables)).value(solver.get_model()) == 7 - sum(values)


def test_reprs_and_bounds():
    encoder = Encoder([], IDPool())
    x, y = encoder.int_var(0, 9, name="x"), encoder.int_var_of([-2, 5, 6])
    assert (repr(x), repr(y), y.lo, y.hi) == ("IntVar(x in 0..9)", "IntVar(x1 in -2, 5..6)", -2, 6)
    total = 4 - x + 3 * y
    assert (repr(total), total.lo, total.hi) == ("-x + 3*x1 + 4", -11, 22)
    assert (repr(total <= 2 * y), repr(x - x)) == ("-x + x1 <= -4", "0")
    assert repr(encoder.objective(total)) == "Objective(2 terms, in -11..22)"


def test_long_and_shared_sums():
    x = doubled = Encoder([], IDPool()).int_var(0, 1)
    for _ in range(100):
        doubled += doubled
    assert (sum([x] * 50_000).hi, doubled.hi) == (50_000, 2**100)


@pytest.mark.parametrize("name", ENCODERS)
def test_an_assumed_bound_can_be_taken_back(name):
    random = Random(name)
    for _ in range(4):
        with Solver() as solver:
            encoder = Encoder(solver, IDPool())
            xs = [encoder.int_var(0, 2) for _ in range(3)]
            cost, limit = encoder.objective(4 * xs[0] - 3 * xs[1] + 7 * xs[2] + 5, encoder=name), 99
            for _ in range(6):
                if random.random() < 0.25:
                    cost.tighten(bound := random.randint(-2, 30))
                    limit = min(limit, bound)
                assumed = cost.at_most(bound := random.randint(-3, 30))
                for a, b, c in product(range(3), repeat=3):
                    pins, value = [*map(type(xs[0]).equals, xs, (a, b, c))], 4 * a - 3 * b + 7 * c + 5
                    assert solver.solve([assumed, *pins]) == (value <= min(bound, limit))
                    assert solver.solve(pins) == (value <= limit)
                    assert value > limit or cost.value(solver.get_model()) == value


def test_grouping_by_name():
    def clauses(grouping):
        encoder = Encoder(formula := CNF(), IDPool(), grouping=grouping)
        encoder.add(sum(c * encoder.int_var(0, 3) for c in (5, 5, 5, 5, 3, 3, 3)) <= 40, encoder="mdd")
        return formula.clauses

    assert clauses("off") == clauses(False) != clauses(True) == clauses("on")
    assert clauses("auto") == clauses(None)


MISTAKES = {
    "x.at_most(2.5)": "a value must be an integer",
    "x.at_least('1')": "a value must be an integer",
    "x.equals(None)": "a value must be an integer",
    "x.value(None)": "the model is None",
    "x.value(True)": "a model must be a list",
    "x.value(['1'])": "each item of a model",
    "x * x": "only linear",
    "x / 2": "only linear",
    "0.5 * x": "a coefficient must be an integer",
    "x <= 2.5": "a constant must be an integer",
    "e.add(0 <= x <= 1)": "split a chain",
    "e.add(x == 2.5)": "integer constants",
    "e.add(x)": "add takes a comparison",
    "e.add(x <= 1, '<=', 1)": "add takes a comparison",
    "e.add([x], '<=', 3)": "a pair (coefficient, variable)",
    "e.add([(x, 1)], '<=', 3)": "a coefficient must be an integer",
    "e.add(3, '<=', 3)": "terms must be a list",
    "e.add([(1, x)], '<=')": "a bound must be an integer",
    "e.add([(1, x)], '=>', 1)": "relation must be one of",
    "e.add([(1, x)], ['<='], 1)": "relation must be one of",
    "e.add([(1, 0)], '<=', 1)": "0 is not a literal",
    "e.add(x <= 0, when=True)": "True is not a literal",
    "e.add(x <= 0, iff=x)": "a literal must be an integer",
    "e.add(x <= 0, when=1, iff=2)": "not both",
    "e.add(x <= 0, encoder='lcg')": "encoder must be one of",
    "e.int_var(2, 1)": "at least one value",
    "e.int_var(0, 1.5)": "hi must be an integer",
    "e.int_var(0, 1, name=3)": "name must be a string",
    "e.int_var(0, 1, encoding='bits')": "encoding must be one of",
    "e.int_var_of(3)": "values must be a list",
    "e.indicator(x)": "a literal must be an integer",
    "e.objective(x).at_most(0.5)": "a bound must be an integer",
    "e.objective(x).tighten(None)": "a bound must be an integer",
    "e.objective(x <= 1)": "terms must be a list",
    "Encoder([], IDPool()).add(x <= 0)": "the Encoder that made it",
    "(x + Encoder([], IDPool()).int_var(0, 1)).value([])": "different Encoders",
    "Encoder(IDPool(), [])": "the target must be",
    "Encoder(CNF, IDPool())": "the target must be",
    "Encoder([], None)": "the pool must be an IDPool",
    "Encoder([], IDPool(), grouping='no')": "grouping",
    "Encoder([], IDPool(), base='2')": "base must be an integer",
    "Encoder([], IDPool(), sorter=None)": "sorter must be one of",
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_misuse_is_explained(mistake):
    encoder = Encoder([], IDPool())
    with pytest.raises(LinencError, match=re.escape(MISTAKES[mistake])):
        eval(mistake, globals(), {"e": encoder, "x": encoder.int_var(0, 3)})
