"""The public Python interface, and the examples in the docs."""

import operator
import re
import sys
from itertools import product

import pytest
from pysat.formula import CNF, IDPool
from pysat.solvers import Solver

from fzn_linenc import ENCODERS, Encoder, options, solve
from fzn_linenc.linear import encoders, sorters
from fzn_linenc.presolve.pipeline import PASS_NAMES
from fzn_linenc.search.strategies.table import STRATEGIES
from tests.flatzinc.test_reading import SAMPLE
from tests.support import ENDLESS, ROOT, call, minizinc

RELATIONS = {
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "=": operator.eq,
    "!=": operator.ne,
}


@pytest.mark.parametrize("name", ENCODERS)
def test_reified_constraints_beside_the_callers_variables(name):
    for relation, holds in RELATIONS.items():
        pool, cnf = IDPool(), CNF()
        mine, truth = pool.id("mine"), pool.id("truth")
        encoder = Encoder(cnf, pool)
        x, y = encoder.int_var(-1, 2, encoding="log"), encoder.int_var_of([0, 3, 4])
        encoder.add([(3, x), (-2, y), (5, -mine)], relation, 2, encoder=name, iff=truth)
        pins = {
            (a, b, c): [x.equals(a), y.equals(b), mine if c else -mine]
            for a, b, c in product(range(-1, 3), (0, 3, 4), (0, 1))
        }
        assert cnf.nv <= pool.top < pool.id("later")
        with Solver(bootstrap_with=cnf) as solver:
            for (a, b, c), pin in pins.items():
                expected = truth if holds(3 * a - 2 * b + 5 * (1 - c), 2) else -truth
                assert not solver.solve([*pin, -expected])
                assert solver.solve([*pin, expected])
                assert (x.value(solver.get_model()), y.value(solver.get_model())) == (a, b)


@pytest.mark.parametrize("name", ENCODERS)
def test_tightening_an_objective(name):
    with Solver() as solver:
        encoder = Encoder(solver, IDPool())
        xs = [encoder.int_var(0, 4) for _ in range(3)]
        encoder.add(zip((3, 2, 5), xs), "<=", 15)
        objective, best = encoder.objective(zip((-4, -3, -7), xs), encoder=name), None
        while solver.solve():
            best = objective.value(solver.get_model())
            objective.tighten(best - 1)
    assert best == min(
        -4 * a - 3 * b - 7 * c for a, b, c in product(range(5), repeat=3) if 3 * a + 2 * b + 5 * c <= 15
    )


def test_constant_literals():
    clauses = []
    x = Encoder(clauses, IDPool()).int_var(1, 3)
    always, never = x.at_least(0), x.equals(7)
    with Solver(bootstrap_with=clauses) as solver:
        assert solver.solve([always]) and not solver.solve([never])


def test_solve(write):
    result = solve(write(SAMPLE))
    assert (result.status, result.objective, result.bound) == ("optimal", 5, 5)
    assert result.solutions == [{"x": 5, "b": True, "grid": [[5, 4], [3, 3]]}]
    assert (
        solve(write("var 1..2: x :: output_var; solve satisfy;"), all_solutions=True).status
        == "all_solutions"
    )
    assert solve(write(ENDLESS), time_limit=1).status == "unknown"
    refuted = solve(write("var 1..2: x; constraint int_le(x,0); solve satisfy;"), explain_unsat=True)
    assert refuted.status == "unsatisfiable" and any("int_le" in line for line in refuted.messages)


def test_nothing_needs_fork(write):
    script = f"""
import multiprocessing, os, fzn_linenc
del os.fork
def work(path):
    return fzn_linenc.solve(path, processes=2).objective
if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        print(pool.apply(work, [{str(write(SAMPLE))!r}]))
"""
    assert call(sys.executable, write(script, "script.py")).stdout == "5\n"


def test_the_options_name_what_exists():
    assert list(options.ENCODERS) == ["auto", *[encoder.name for encoder in encoders.ENCODERS.values()]]
    assert list(options.SORTERS) == list(sorters.SORTERS)
    assert set(options.STRATEGIES) <= {"auto", *[entry.name for entry in STRATEGIES]}
    assert {entry.name for entry in STRATEGIES} <= {"first", *options.STRATEGIES, *options.SEARCH_INGREDIENTS}
    assert list(options.PRESOLVE_PASSES) == PASS_NAMES


def test_every_option_is_documented():
    page = (ROOT / "docs" / "usage.md").read_text()
    for name, option in options.OPTIONS.items():
        assert re.search(f"`{option.flag}[ `].*`{name}`", page), name


def examples(language):
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    # One that is followed by a command and its output is held to that, in tests/flatzinc/test_manual.py.
    pattern = rf"```{language}\n((?:(?!```).)*)```(?!\s+\$ )"
    return [
        pytest.param(code, id=page.name)
        for page in pages
        for code in re.findall(pattern, page.read_text(), re.S)
    ]


@pytest.mark.parametrize("code", examples("python"))
def test_python_examples_print_what_they_say(code):
    done = call(sys.executable, "-c", code, cwd=ROOT)
    assert (done.stdout.splitlines(), done.stderr) == (re.findall(r"print\(.*\)  # (.*)", code), "")


@pytest.mark.parametrize("code", examples("minizinc"))
def test_minizinc_examples_solve(code, write):
    ending = "==========\n" if re.search("minimize|maximize", code) else "----------\n"
    assert minizinc(write(code, "example.mzn")).stdout.endswith(ending)
