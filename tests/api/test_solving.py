"""`solve`: its inputs, its keywords and its callback."""

import os
from datetime import timedelta
from fractions import Fraction

import pytest

from fzn_linenc import LinencError, solve
from tests.cli.test_command import children
from tests.compatibility.test_command import KNAPSACK, PAIRS, TIES
from tests.support import ENDLESS, linenc, statistics

HALVES = (
    "var 0..5: n; var 0.0..5.0: f; var 0.0..9.0: y :: output_var; constraint int2float(n,f);"
    "constraint float_lin_eq([0.5,-1.0],[f,y],0.0); solve maximize y;"
)


def test_text_and_pipes():
    assert solve(text=KNAPSACK).objective == solve(text=KNAPSACK.encode("utf-16")).objective == 21
    reader, writer = os.pipe()
    with open(reader), open(writer, "w") as pipe:
        pipe.write(KNAPSACK), pipe.close()
        assert solve(f"/dev/fd/{reader}").objective == 21


def test_values_as_python_has_them(tmp_path):
    keywords = {"time_limit": timedelta(minutes=2), "without": ["lns", "core"], "grouping": False}
    result = solve(text=KNAPSACK, dimacs=tmp_path / "cnf", seed=None, proof=None, **keywords)
    assert result.objective == 21 and (tmp_path / "cnf").exists()
    assert solve(text=PAIRS, sat_command=["cadical", "-q"]).statistics["satSolver"] == "external"


def test_verbose_prints_progress(capsys):
    solve(text=KNAPSACK)
    assert capsys.readouterr() == ("", "")
    solve(text=KNAPSACK, verbose=True)
    assert ["21", "21", "0.0%"] in [line.split()[1:4] for line in capsys.readouterr().err.splitlines()]


def test_the_callback_sees_each_solution():
    seen = []
    result = solve(text=TIES, fixed_search=True, on_solution=seen.append)
    assert [step.objective for step in seen] == [0, 1, 2, 3, 4] and result.status == "optimal"
    assert [solution for step in seen for solution in step.solutions] == result.solutions


def test_the_callback_stops_the_search():
    result = solve(text=ENDLESS, on_solution=lambda step: step.objective == 17)
    assert (result.status, result.objective) == ("satisfied", 17)
    result = solve(text=PAIRS, all_solutions=True, on_solution=lambda _: True)
    assert (result.status, len(result.solutions)) == ("satisfied", 1)


def test_a_fault_in_the_callback_leaves_no_worker():
    before = children(os.getpid())
    with pytest.raises(ZeroDivisionError):
        solve(text=ENDLESS, on_solution=lambda _: 1 / 0)
    assert children(os.getpid()) == before


def test_floats_keep_their_unit(write, tmp_path):
    result = solve(text=HALVES, wcnf=tmp_path / "f", float_step=Fraction(1, 4))
    assert (result.solutions, result.objective, result.bound) == ([{"y": 2.5}], 2.5, 2.5)
    assert statistics(linenc("-s", write(HALVES)).stdout)["objective"] == "2.5"
    from tests.export.test_formats import by_rc2

    done = linenc("--decode", tmp_path / "f", "-", input=by_rc2(tmp_path / "f"))
    assert done.stdout == "y = 2.5;\n% objective = 2.5\n----------\n==========\n"


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        ({}, "either the path"),
        ({"path": "a", "text": PAIRS}, "either the path"),
        ({"path": PAIRS}, "use solve.text="),
        ({"path": 3}, "must name a file"),
        ({"path": "a\0"}, "must name a file"),
        ({"path": "absent.fzn"}, "absent.fzn: cannot read"),
        ({"text": 3}, "text must be a string"),
        ({"text": "var x"}, "text:1"),
        ({"text": PAIRS, "on_solution": 3}, "must be a function"),
        ({"text": PAIRS, "speed": None}, "unknown option 'speed'"),
        ({"text": PAIRS, "time_limit": 1.5}, "time_limit takes a value of type int"),
        ({"text": PAIRS, "processes": True}, "processes takes a value of type int"),
        ({"text": PAIRS, "float_step": -1}, "positive number"),
    ],
)
def test_misuse_is_explained(arguments, phrase):
    with pytest.raises(LinencError, match=phrase):
        solve(**arguments)
