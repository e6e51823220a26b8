"""The relaxation as users meet it."""

import re
import sys
from pathlib import Path
from random import Random
from unittest.mock import patch

import pytest

from fzn_linenc import thresholds
from fzn_linenc.relaxation.highs import IntegerSearch
from fzn_linenc.relaxation.search import solver
from fzn_linenc.search.events import Bound, Note
from tests.support import ROOT, Run, call, minizinc

CASES = sorted(Path(__file__).parent.glob("cases/*.mzn"))


def knapsack(items, scale=1, goal="maximize profit", least=0):
    random = Random(items)
    weights = [random.randint(10, 99) * scale + random.randrange(scale) for _ in range(items)]
    profits = [random.randint(100, 999) for _ in weights]
    names = ",".join(f"x{i}" for i in range(items))
    lines = [f"var 0..1: x{i} :: output_var;" for i in range(items)]
    lines.append(f"var {least}..{sum(profits)}: profit;")
    lines.append(f"constraint int_lin_le({weights},[{names}],{sum(weights) // 2});")
    lines.append(f"constraint int_lin_eq({[*profits, -1]},[{names},profit],0);")
    lightest = {0: 0}
    for weight, profit in zip(weights, profits):
        for total, load in list(lightest.items()):
            lightest[total + profit] = min(lightest.get(total + profit, load + weight), load + weight)
    best = max(total for total, load in lightest.items() if load <= sum(weights) // 2)
    return "\n".join([*lines, f"solve {goal};"]), best


def finders(run):
    return {solution.strategy for solution in run.solutions}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_a_textbook_model_is_closed(case):
    expected = re.search("% expect: (?:optimum )?(.*)", case.read_text())[1]
    ending = f"objective = {expected};\n----------\n==========\n"
    done = minizinc(case)
    assert done.stdout.endswith("=====UNSATISFIABLE=====\n" if expected == "unsatisfiable" else ending)


@pytest.mark.parametrize("scale", [1, 10**14])
def test_an_integer_program_needs_no_formula(scale):
    text, best = knapsack(30, scale)
    run = Run(text, statistics=True, without="kernel")
    assert (run.verdict, run.costs[-1], finders(run)) == ("complete", -best, {"relaxation"})
    assert run.statistics["satClauses"] == 0
    assert Run(text, without="kernel").rows == run.rows


def test_the_relaxation_gets_its_turn_beside_the_kernel():
    text, best = knapsack(60)
    run = Run(text, statistics=True)
    assert (run.verdict, run.costs[-1], run.statistics["satClauses"]) == ("complete", -best, 0)
    assert [event.strategy for event in run.events if isinstance(event, Bound)][-1] == "relaxation"


def test_long_sums_alone_refute_what_the_logic_hides(write):
    text = """array [1..14, 1..14] of var 1..4: x; array [1..4] of int: hours = [8, 9, 11, 0];
        constraint forall (d in 1..14, s in 1..3) (sum (n in 1..14) (x[n, d] = s) >= 3);
        constraint forall (n in 1..14) (sum (d in 1..14) (hours[x[n, d]]) <= 83);
        constraint forall (n in 1..14, d in 1..13) (x[n, d] != 4 -> x[n, d + 1] >= x[n, d]);
        solve minimize sum (n in 1..14, d in 1..13) (x[n, d] != x[n, d + 1]);"""
    path = write(text, "m.mzn")
    assert minizinc("-c", path).returncode == 0
    with patch.object(solver, "solver_for", side_effect=AssertionError("the whole was relaxed")):
        run = Run(path.with_suffix(".fzn").read_text(), verbose=True, without="counting")
    assert run.verdict == "unsatisfiable"
    assert any(isinstance(event, Note) and "relaxation has" in event.text for event in run.events)


def test_a_satisfaction_problem_is_decided_on_either_side_of_the_optimum():
    _, best = knapsack(40)
    assert finders(Run(knapsack(40, goal="satisfy", least=best)[0], without="kernel")) == {"relaxation"}
    assert Run(knapsack(40, goal="satisfy", least=best + 1)[0]).verdict == "unsatisfiable"


@pytest.mark.parametrize(
    ("options", "limits"),
    [
        ({"without": "kernel,relaxation"}, {}),
        ({"encoder": "mdd"}, {}),
        ({"without": "kernel"}, {"largest_relaxed_number": 50}),
    ],
    ids=str,
)
def test_without_the_relaxation_the_formula_does_the_work(options, limits):
    text, best = knapsack(12)
    with thresholds.overridden(heavy_arithmetic=0, relaxation_from=0):
        assert "relaxation" in finders(Run(text, without="kernel"))
        with thresholds.overridden(**limits):
            run = Run(text, **options)
    assert (run.verdict, run.costs[-1]) == ("complete", -best)
    assert "relaxation" not in finders(run)


@pytest.mark.parametrize(("items", "is_imported"), [(3, False), (10, False), (30, True)])
def test_highs_is_imported_only_when_it_is_worth_it(items, is_imported):
    script = "import sys, tests.support as s; s.Run(sys.argv[1]); print('numpy' in sys.modules)"
    assert call(sys.executable, "-c", script, knapsack(items)[0], cwd=ROOT).stdout == f"{is_imported}\n"


def test_only_one_module_imports_highs_and_the_certificates_import_nothing_of_ours():
    sources = {path: path.read_text() for path in (ROOT / "fzn_linenc").rglob("*.py")}
    assert [path.name for path, text in sources.items() if "import highspy" in text] == ["highs.py"]
    users = [path.relative_to(ROOT) for path, text in sources.items() if "import numpy" in text]
    assert {path.parts[1] for path in users} == {"relaxation"}
    assert "fzn_linenc" not in sources[ROOT / "fzn_linenc/relaxation/proofs/certificate.py"]


@pytest.mark.parametrize(("items", "is_used"), [(10, False), (30, True)])
def test_the_relaxation_is_said_to_be_used_only_once_it_is_built(items, is_used):
    with thresholds.overridden(relaxation_from=0):
        run = Run(knapsack(items)[0], verbose=True)
    assert (Note("using relaxation") in run.events) == is_used


def test_highs_gets_no_integer_column_with_a_huge_bound(monkeypatch):
    """Some of its releases never return from those."""
    text, best = knapsack(30)
    lines = [f"var {2**31}..{2**31 + 9}: far;", text.replace(",profit],0)", f",far,profit],{2**31})")]
    bounds, run = [], IntegerSearch.run

    def watched(search, region, *rest):
        kinds = search._highs.getLp().integrality_
        bounds.extend(hi for hi, kind in zip(region[1], kinds) if int(kind))
        return run(search, region, *rest)

    monkeypatch.setattr(IntegerSearch, "run", watched)
    text = "\n".join(lines).replace(", -1],", ", 1, -1],")
    assert Run(text).costs[-1] == -best - 9
    assert bounds and max(bounds) < 2**31
