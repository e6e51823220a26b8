"""Propagation keeps every solution, undoes exactly, and finds the bounds that modellers leave out."""

from contextlib import suppress
from itertools import product
from random import Random

import pytest

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.presolve.pipeline import Request, presolve
from fzn_linenc.problem.kinds import Linear, SingleCycle
from fzn_linenc.problem.lower import lower
from fzn_linenc.problem.problem import Infeasible
from fzn_linenc.propagation.fixpoint import narrowed
from fzn_linenc.propagation.network import Network
from fzn_linenc.propagation.permutations import single_cycle
from fzn_linenc.propagation.store import Store
from fzn_linenc.thresholds import overridden
from tests.fuzzing.random_models import RandomModel


def fixed(value):
    return Domain.span(value, value)


@pytest.mark.parametrize("long_sum", [1, 24])
def test_each_assignment_is_judged_rightly_after_any_undoing(long_sum):
    for seed in range(60):
        model = RandomModel(seed)
        solutions = {tuple(assignment.values()) for assignment in model.assignments()}
        with overridden(long_sum=long_sum), suppress(Infeasible):
            problem = lower(read_model(model.text().encode()), merge_aliases=False)
            network = Network(problem.domains)
            for constraint in problem.constraints:
                network.add(constraint)
            network.run(INFINITY)
            root, mark, accepted = list(network.store.domains), len(network.store.trail), set()
            for values in product(*model.domains.values()):
                with suppress(Infeasible):
                    for variable, value in enumerate(values, 1):
                        network.store.keep(variable, fixed(value))
                        network.run(INFINITY)
                    accepted.add(values)
                network.undo(mark)
                assert network.store.domains == root
            assert accepted >= solutions
            if not any(name in model.text() for name in ("div", "mod", "pow")):  # which only get bounds
                assert accepted == solutions, model.text()
            solutions = set()
        assert not solutions


def test_a_shuffled_chain_of_precedences_needs_no_rounds():
    order = Random(0).sample(range(1, 501), 500)
    links = Random(1).sample([Linear({a: 1, b: -1}, "<=", -10) for a, b in zip(order, order[1:])], 499)  # noqa: RUF007
    with overridden(propagation_rounds=0, propagation_spare_work=0):
        domains = narrowed([Domain.span(0, 10**6)] * 501, links)
    assert [domains[x] for x in order] == [Domain.span(10 * i, 10**6 - 10 * (499 - i)) for i in range(500)]


@pytest.mark.parametrize(
    ("constraints", "expected"),
    [
        ("int_times(x,x,y); int_le(y,10000)", "-100..100"),
        ("int_pow(x,3,y); int_le(y,1000); int_le(-30,y)", "-3..10"),
        ("int_pow(2,x,y); int_le(y,1000); int_le(0,x)", "0..9"),
        ("int_times(x,y,60)", "-60..60"),
        ("set_in_reif(x,1..3,p); int_eq_reif(x,70,q); bool_clause([p,q],[])", "1..70"),
        ("int_le_reif(x,5,p); int_le_reif(x,9,q); bool_clause([p,q],[]); int_le(0,x)", "0..9"),
    ],
)
def test_a_variable_without_bounds_gets_them(constraints, expected):
    calls = "".join(f"constraint {call};" for call in constraints.split("; "))
    text = f"var int: x; var int: y; var bool: p; var bool: q; {calls} solve satisfy;"
    problem, assumed, _ = presolve(read_model(text.encode()), Request())
    assert (f"{problem.domains[1].lo}..{problem.domains[1].hi}", assumed) == (expected, [])


def test_a_path_may_not_close_early():
    store = Store([fixed(0), fixed(2), fixed(3), Domain.of([1, 4]), Domain.of([1, 2, 3])])
    single_cycle(store, SingleCycle([1, 2, 3, 4], 1))
    assert store.domains[3] == fixed(4)
