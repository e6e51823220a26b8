"""The Python names, flags and statistics that the release added."""

import inspect
import re
from datetime import timedelta
from fractions import Fraction
from operator import attrgetter

import pytest
from pysat.formula import IDPool
from pysat.solvers import Solver

import fzn_linenc
from fzn_linenc import Constraint, Encoder, Expression, solve
from tests.compatibility.test_command import KNAPSACK, PAIRS, SOLVED
from tests.support import linenc, statistics

SIGNATURES = {
    "Encoder.int_var": lambda self, lo, hi, *, encoding="order", name=None: ...,
    "Encoder.int_var_of": lambda self, values, *, encoding="order", name=None: ...,
    "Encoder.indicator": lambda self, literal, *, name=None: ...,
    "Encoder.add": lambda self, terms, relation=None, bound=None, *, encoder="auto", when=None, iff=None: ...,
    "Expression.value": lambda self, model: ...,
    "Objective.at_most": lambda self, bound: ...,
    "Result": lambda status, solutions, objective, bound, statistics, messages, goals, core: ...,
    "solve": lambda path=None, *, text=None, on_solution=None, **options: ...,
}
LONG_FORMS = [
    *["--all-solutions", "--all", "--intermediate", "--intermediate-solutions", "--all-optimal"],
    *["--free-search", "--statistics", "--verbose", "--num-solutions=0", "--num-optimal=0", "--parallel=1"],
    *["--random-seed=3", "--time-limit=0", "--solver-time-limit=0"],
]
LEFT_OUT = "precedences,counting,relaxation,construct,on-demand,subproblems,afresh,subsums,repair"


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_call_that_fitted_still_fits(name):
    then = inspect.signature(SIGNATURES[name]).parameters
    now = inspect.signature(attrgetter(name)(fzn_linenc)).parameters
    for position, old in enumerate(then.values()):
        new = now[old.name]
        assert new.kind == old.kind and old.default in (old.empty, new.default)
        assert old.kind != old.POSITIONAL_OR_KEYWORD or list(now).index(old.name) == position
    assert all(now[added].default is not now[added].empty for added in now.keys() - then.keys())


def test_expressions():
    assert {"Constraint", "Expression"} <= set(fzn_linenc.__all__)
    with Solver() as solver:
        pool = IDPool()
        encoder = Encoder(solver, pool, grouping="on")
        x, y = encoder.int_var(0, 9, name="x"), encoder.int_var_of([0, 2, 5], name="y")
        load = sum([3 * x, y * 5]) - 10 * encoder.indicator(pool.id("rush"), name="rush")
        assert isinstance(load, Expression) and isinstance(load <= 31, Constraint)
        assert (load.lo, load.hi, x.lo, x.hi) == (-10, 52, 0, 9)
        encoder.add(load <= 31)
        cost = encoder.objective(-4 * x - 7 * y)
        assert not solver.solve([cost.at_most(-56)]) and solver.solve([cost.at_most(-55)])
        assert load.value(solver.get_model()) == 30


def test_the_keywords_of_solve(tmp_path):
    files = {name: tmp_path / f"{name}.json" for name in ("wcnf", "opb", "report_file")}
    others = {"time_limit": timedelta(minutes=2), "without": ["lns"], "grouping": False, "seed": None}
    result = solve(text=KNAPSACK, pareto=False, cluster="", float_step=Fraction(1, 2), **files, **others)
    assert (result.objective, result.goals, result.core) == (21, [], [])
    assert all(path.exists() for path in files.values())
    result = solve(text=PAIRS.encode(), all_solutions=True, on_solution=lambda step: True)
    assert (result.status, len(result.solutions)) == ("satisfied", 1)


def test_flags_and_statistics(write):
    done = linenc(*LONG_FORMS, "--without", LEFT_OUT, write(KNAPSACK))
    assert re.sub(r"(?m)^%.*\n", "", done.stdout).endswith(SOLVED) and done.returncode == 0
    assert all(
        re.fullmatch(r'"[\w -]+"', statistics(done.stdout)[name]) for name in ("solutionBy", "boundBy")
    )


def test_an_export_can_take_standard_output(write):
    done = linenc("--opb", "-", write(KNAPSACK))
    assert re.match(r"\* #variable= \d+ #constraint= \d+", done.stdout) and done.stderr == SOLVED
