"""The public Python names. Later releases may add names, and parameters that have defaults."""

import dataclasses
import inspect
import json
from itertools import product
from operator import attrgetter, eq, ge, gt, le, lt, ne

import pytest
from pysat.formula import CNF, IDPool
from pysat.solvers import Solver

import fzn_linenc
from fzn_linenc import Encoder, IntVar, LinencError, Objective, Result, solve
from tests.compatibility.test_command import CHOICES, PAIRS, TIES

SIGNATURES = {
    "Encoder": lambda target, pool, *, sorter="mixed", grouping=None, base=0: ...,
    "Encoder.int_var": lambda self, lo, hi, *, encoding="order": ...,
    "Encoder.int_var_of": lambda self, values, *, encoding="order": ...,
    "Encoder.add": lambda self, terms, relation, bound, *, encoder="auto", when=None, iff=None: ...,
    "Encoder.objective": lambda self, terms, *, encoder="auto": ...,
    "IntVar.at_least": lambda self, value: ...,
    "IntVar.at_most": lambda self, value: ...,
    "IntVar.equals": lambda self, value: ...,
    "IntVar.value": lambda self, model: ...,
    "Objective.tighten": lambda self, bound: ...,
    "Objective.value": lambda self, model: ...,
    "Result": lambda status, solutions, objective, bound, statistics, messages: ...,
    "solve": lambda path, **options: ...,
}
RELATIONS = {"<=": le, "<": lt, ">=": ge, ">": gt, "=": eq, "==": eq, "!=": ne}
EAGER_ENCODERS = [name for name in CHOICES["--encoder"] if name not in ("lcg", "ld-mdd", "ld-sn")]
KEYWORDS = {
    **dict.fromkeys(["all_solutions", "intermediate", "all_optimal", "free_search", "verbose"], False),
    **dict.fromkeys(["fixed_search", "encode_only", "report", "explain_unsat", "statistics"], False),
    **dict.fromkeys(["encoder", "int_encoding", "grouping", "strategy", "sat_solver"], "auto"),
    **dict.fromkeys(["without", "sat_command", "dimacs", "proof"], ""),
    **dict.fromkeys(["seed", "time_limit", "base", "memory_limit"], 0),
    **dict.fromkeys(["solutions", "optimal_solutions"], -1),
    "processes": 1,
    "objective_encoder": "same",
    "sorter": "mixed",
    "decompose_at": 100,
}


def test_names():
    names = {"ENCODERS", "Encoder", "IntVar", "LinencError", "Objective", "Result", "__version__", "solve"}
    assert names <= set(fzn_linenc.__all__)
    assert isinstance(fzn_linenc.ENCODERS, tuple) and set(EAGER_ENCODERS) <= set(fzn_linenc.ENCODERS)
    assert isinstance(fzn_linenc.__version__, str) and issubclass(LinencError, Exception)


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_call_that_fitted_still_fits(name):
    then = inspect.signature(SIGNATURES[name]).parameters
    now = inspect.signature(attrgetter(name)(fzn_linenc)).parameters
    for position, old in enumerate(then.values()):
        new = now[old.name]
        assert new.kind == old.kind and old.default in (old.empty, new.default)
        assert old.kind != old.POSITIONAL_OR_KEYWORD or list(now).index(old.name) == position
    assert all(now[added].default is not now[added].empty for added in now.keys() - then.keys())


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("encoding", ["order", "log", "direct"])
def test_relations_and_encodings(relation, encoding):
    pool, cnf = IDPool(), CNF()
    mine, condition, truth = map(pool.id, "abc")
    encoder = Encoder(cnf, pool, sorter="totalizer", grouping=True, base=2)
    x, y = encoder.int_var(-1, 2, encoding=encoding), encoder.int_var_of([0, 3], encoding=encoding)
    assert encoder.add(iter([(3, x), (-2, y), (5, mine)]), relation, 2, when=condition) is None
    encoder.add(terms=[(3, x), (-2, y), (5, mine)], relation=relation, bound=2, iff=truth)
    points = product(range(-1, 3), (0, 3), (0, 1))
    pins = {(a, b, c): [x.at_least(a), x.at_most(a), y.equals(b), mine if c else -mine] for a, b, c in points}
    with Solver(bootstrap_with=cnf) as solver:
        for (a, b, c), pin in pins.items():
            holds = RELATIONS[relation](3 * a - 2 * b + 5 * c, 2)
            assert solver.solve([*pin, condition]) == solver.solve([*pin, truth]) == holds
            assert solver.solve([*pin, -truth]) != holds
            assert solver.solve(pin) and (x.value(solver.get_model()), y.value(solver.get_model())) == (a, b)


@pytest.mark.parametrize("name", EAGER_ENCODERS)
def test_an_objective(name):
    with Solver() as solver:
        encoder = Encoder(solver, IDPool())
        xs = [encoder.int_var(0, 4) for _ in range(3)]
        encoder.add(zip((3, 2, 5), xs), "<=", 15, encoder=name)
        objective = encoder.objective(zip((-4, -3, -7), xs), encoder=name)
        assert isinstance(xs[0], IntVar) and isinstance(objective, Objective)
        while solver.solve():
            best = objective.value(solver.get_model())
            objective.tighten(best - 1)
    assert best == -21


def test_integers_serve_as_keys_and_members():
    encoder = Encoder([], IDPool())
    x, y = encoder.int_var(0, 1), encoder.int_var(0, 1)
    assert {x: 1, y: 2}[y] == 2 and [x, y].index(y) == 1 and x not in [y, None, 0, "x"]
    assert (bool(x == x), bool(x == y), bool(x != y), bool(x)) == (True, False, True, True)


def test_results(write):
    result = solve(write(TIES), **KEYWORDS)
    assert isinstance(result, Result) and json.dumps(dataclasses.asdict(result))
    assert (result.status, result.objective, result.bound, result.messages) == ("optimal", 4, 4, [])
    assert result.statistics["objective"] == 4 and set(result.solutions[-1]) == {"x", "y"}
    assert solve(path=str(write(PAIRS))).status == "satisfied"
    assert solve(write(PAIRS), all_solutions=True).status == "all_solutions"
    assert solve(write(PAIRS), encode_only=True).status == "unknown"
    assert solve(write("var 2..1: x; solve satisfy;")).status == "unsatisfiable"
    with pytest.raises(LinencError):
        solve("absent.fzn")
