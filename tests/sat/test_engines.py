"""What linenc leans on in python-sat."""

from itertools import combinations

import pytest

from fzn_linenc.sat import pysat_engines
from fzn_linenc.search.propagator.callbacks import Callbacks
from fzn_linenc.search.propagator.lazy_sums import LazySums


def pigeons(holes):
    seats = [range(1 + p * holes, 1 + (p + 1) * holes) for p in range(holes + 1)]
    return [*map(list, seats), *[[-a, -b] for hole in zip(*seats) for a, b in combinations(hole, 2)]]


def test_kissat_honours_a_budget():
    assert pysat_engines.solve_once("kissat404", pigeons(12), 10) == (None, [])
    assert pysat_engines.solve_once("kissat404", pigeons(3), 10**5) == (False, [])


@pytest.mark.parametrize("name", ["cadical195", "cadical300"])
def test_the_engine_numbers_no_variables_of_its_own(name):
    engine = pysat_engines.create(name, 0)
    engine.add_clauses([[*clause, 111] for clause in pigeons(10)])
    assert engine.solve([-111], 20_000) is None
    engine.add_clauses([[-112]])
    assert engine.solve([], None) and len(engine.true_literals()) == 112


def test_a_decision_on_an_assigned_literal_never_reaches_the_engine():
    class Stubborn:
        def decide(self, *_):
            return -1

        def undo(self, *_):
            pass

    engine, callbacks = pysat_engines.create("cadical300", 0), Callbacks(LazySums([]))
    engine.add_clauses([[1, 2], [2, 3], [3, 4]])
    callbacks.brancher = Stubborn()
    engine.connect(callbacks)
    engine.observe([1])
    assert engine.solve([], None) and engine.true_literals()[:2] == [-1, 2]
