"""The holes of a log-encoded integer."""

from random import Random

from pysat.solvers import Solver

from fzn_linenc.domain import Domain
from fzn_linenc.integers.log import LogInteger
from fzn_linenc.sat.formula import Formula


def encoded(values):
    clauses = []
    formula = Formula(clauses.extend)
    integer = LogInteger(formula, Domain.of(values))
    formula.flush()
    return integer, clauses


def test_the_digits_spell_the_domains_values_and_no_others():
    for seed in range(200):
        random = Random(seed)
        values = sorted(random.sample(range(-40, 90), random.randint(2, 12)))
        integer, clauses = encoded(values)
        spellable = range(values[0], values[0] + 2 ** len(integer.pin(values[0])))
        with Solver(bootstrap_with=clauses) as solver:
            assert [value for value in spellable if solver.solve(integer.pin(value))] == values


def test_a_vast_hole_takes_two_clauses_a_digit_at_most():
    _, clauses = encoded([0, 2**40 - 1])
    assert len(clauses) <= 2 * 40
