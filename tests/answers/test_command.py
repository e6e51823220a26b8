"""`--start` and `--diverse` as users run them, and the walk through docs/planning.md."""

import re
import shlex
from textwrap import dedent

import pytest

from fzn_linenc import LinencError, solve
from tests.compatibility.test_command import KNAPSACK, PAIRS
from tests.mznlib.versions import VERSION
from tests.support import (
    ENDLESS,
    MINIZINC,
    ROOT,
    assert_refused,
    call,
    in_enough_time,
    linenc,
    minizinc,
    solution_texts,
)

FOLDER = ROOT / "docs" / "planning"
RUNS = re.findall(r"(?m)^    \$ (.*)\n((?:    .*\n)+)", (ROOT / "docs" / "planning.md").read_text())
SPARE = ENDLESS.replace("var 2..", "var 0..3: spare :: output_var; var 2..", 1)


@pytest.mark.parametrize(("command", "shown"), RUNS, ids=range(len(RUNS)))
def test_the_walk_prints_what_the_page_says(command, shown):
    words = [MINIZINC if word == "minizinc" else word for word in shlex.split(command)]
    done = call(*words, cwd=FOLDER)
    pattern = re.escape(dedent(shown)).replace("\\.\\.\\.\\\n", "(?:.*\n)*")
    assert re.fullmatch(pattern, re.sub(" +\n", "\n", done.stdout)), done.stdout
    assert "fzn-linenc" not in done.stderr


@pytest.mark.parametrize("mode", [[], ["--output-mode", "json"], ["--json-stream"]])
def test_whatever_minizinc_printed_is_the_first_solution(mode, write):
    model = write('include "kinds.mzn"; array [1..2, S] of var S: x; solve satisfy;', "model.mzn")
    data = write("enum S;", "kinds.mzn").with_name("data.dzn")
    data.write_text("S = {Low, Mid, High};")
    fixing = write("constraint x = array2d(1..2, S, [High, Low, Mid, Mid, High, High]);", "fixing.mzn")
    saved = write(minizinc(*mode, model, fixing, data).stdout, "saved.txt")
    done = minizinc("--start", saved, model, data)
    assert solution_texts(done.stdout) == solution_texts(minizinc(model, fixing, data).stdout)
    assert "% the start is still feasible" in done.stdout and not done.stderr


def test_a_portfolio_repairs_a_start_from_a_pipe(write):
    model = "var 1..9: x :: output_var; var 1..9: y :: output_var; constraint int_lt(y,x); solve satisfy;"
    done = linenc("-p", 3, "--start", "/dev/stdin", write(model), input="x = 1; y = 8;")
    assert solution_texts(done.stdout) == ["x = 9;\ny = 8;\n"]
    assert "% the start is repaired with 1 change\n" in done.stdout


def test_a_competition_answer_is_a_start(write):
    program = ROOT / "tests" / "formats" / "files" / "cover.opb"
    answer = linenc(program).stdout
    again = linenc("--start", write(answer, "answer"), "--changes", "last", program)
    assert again.returncode == 30 and again.stdout.startswith("o 3\nc the start is still feasible\n")
    assert again.stdout.endswith(answer[answer.index("s OPT") :])


@pytest.mark.parametrize("rule", [{"target": 17}, {"stall_time": 1, "processes": 2}, {}])
def test_a_rule_or_the_clock_ends_the_search_for_the_best(rule):
    def has_three(seconds):
        result = solve(text=SPARE, diverse=3, time_limit=0 if rule else 1000 * seconds, **rule)
        assert result.status != "optimal"
        return len({solution["spare"] for solution in result.solutions}) == 3 and result.objective == 17

    assert in_enough_time(has_three)


def test_too_few_solutions_get_a_warning():
    result = solve(text="var 1..2: x :: output_var; solve satisfy;", diverse=5)
    assert sorted(solution["x"] for solution in result.solutions) == [1, 2]
    assert result.messages == ["only 2 of 5 different solutions were found"]


def test_the_diversity_annotations_reach_the_solver(write):
    declared = "annotation diversity_incremental(int: k, float: gap);"
    declared += "annotation diverse_pairwise(array [int] of var float: xs, string: metric);"
    model = ('include "diversity.mzn";' if VERSION >= (2, 9) else declared) + (
        """var 0..20: n; solve :: diversity_incremental(2, 0.3)
        :: diverse_pairwise([0.5 * n], "manhattan_distance") maximize n;"""
    )
    assert minizinc(write(model, "m.mzn")).stdout == "n = 14;\n----------\nn = 20;\n----------\n==========\n"


@pytest.mark.parametrize(
    ("flags", "phrase"),
    [
        (["--start", "missing.dzn"], "missing.dzn: cannot read this file"),
        (["--start", '{"nothing": 1}'], "fits nothing"),
        (["--changes", "first"], "--changes needs --start"),
        (["--diverse", 2, "--within", "5 %"], "--within takes"),
        (["--diverse", 2, "-n", 3], "--diverse cannot be combined with -n"),
    ],
)
def test_bad_requests_are_refused(flags, phrase, write):
    assert_refused(linenc(*flags, write(PAIRS)), phrase)


def test_a_start_that_is_no_solution_is_refused():
    with pytest.raises(LinencError, match="start takes a path"):
        solve(text=KNAPSACK, start={"x": {1, 2}})
