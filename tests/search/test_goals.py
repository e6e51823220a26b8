"""Goals in order and Pareto fronts, against brute force."""

import re
from contextlib import nullcontext
from unittest.mock import Mock

import pytest

from fzn_linenc import solve, thresholds
from fzn_linenc.options import Options
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.search.events import Started
from fzn_linenc.search.session import Session
from tests.search.random_goals import RandomGoals, pareto_front
from tests.support import Run, assert_refused, linenc, minizinc, solution_texts, statistics

SETTINGS = [
    {},
    *[{"strategy": name} for name in ("core", "lns", "descent", "bisect")],
    *[{"encoder": name} for name in ("mdd", "sn", "adder", "lcg")],
    {"int_encoding": "log"},
    {"sat_solver": "kissat"},
    {"fixed_search": True},
    {"without": "inline,definitions"},
    {"without": "kernel"},
    {"without": "kernel", "fixed_search": True},
]
STAFF = """var 0..7: served :: output_var; var 0..9: staff :: output_var;
constraint int_lin_le([1,-3],[served,staff],0);
solve :: goal_hierarchy([int_max_goal(served),int_min_goal(staff)]) satisfy;"""


def limits(seed):
    tiny = {name: row.tiny for name, row in thresholds.TABLE.items()}
    return thresholds.overridden(**tiny) if seed % 2 else nullcontext()


@pytest.mark.parametrize("seed", range(90))
def test_the_best_in_order_and_the_whole_front(seed):
    model, options = RandomGoals(seed), SETTINGS[seed % len(SETTINGS)]
    item, costs = model.goals()
    with limits(seed):
        ordered = Run(model.text(item), all_optimal=seed % 3 == 0, **options)
        whole = Run(model.text(item), pareto=True, **options)
    assert ordered.verdict == whole.verdict == ("complete" if costs else "unsatisfiable")
    assert all(costs[tuple(s.row)] == s.costs for s in ordered.solutions + whole.solutions)
    steps = [s.costs for s in ordered.solutions if not s.tie]
    assert steps == sorted(set(steps), reverse=True) and steps[-1:] == sorted(costs.values())[:1]
    if seed % 3 == 0:
        ties = sorted(tuple(s.row) for s in ordered.solutions if s.tie)
        assert ties == [point for point, cost in costs.items() if cost == steps[-1]]
    assert [s.costs for s in whole.solutions if s.tie] == pareto_front(costs.values())


@pytest.mark.parametrize("pareto", [False, True])
def test_easy_goals_need_no_formula(pareto, monkeypatch):
    monkeypatch.setattr(Session, "__init__", lambda *_: pytest.fail("a formula is built"))
    assert Run(STAFF, pareto=pareto).verdict == "complete"


def test_an_objective_is_the_first_goal():
    run = Run(STAFF.replace("satisfy", "minimize staff"))
    assert (run.verdict, run.rows[-1]) == ("complete", (0, 0))


def test_goals_without_declared_bounds():
    text = """var int: a :: output_var; var int: b :: output_var;
        constraint int_le(1000,a); constraint int_le(b,a);
        solve :: goal_hierarchy([min_goal(a),{}(b)]) satisfy;"""
    bounded, endless = Run(text.format("max_goal")), Run(text.format("min_goal"))
    assert (bounded.verdict, bounded.rows[-1]) == ("complete", (1000, 1000))
    assert endless.verdict == Run(text.format("min_goal"), pareto=True).verdict == "open"


@pytest.mark.parametrize("processes", [1, 2])
def test_the_command_prints_the_best_or_each_point_once(processes, write):
    path = write(STAFF, "m.fzn")
    best = linenc("-s", "-p", processes, path).stdout
    assert solution_texts(best) == ["served = 7;\nstaff = 3;\n"] and best.endswith("==========\n")
    assert (statistics(best)["objective1"], statistics(best)["objective2"]) == ("7", "3")
    front = linenc("--pareto", "-p", processes, path)
    points = [f"served = {min(7, 3 * n)};\nstaff = {n};\n----------\n" for n in (3, 2, 1, 0)]
    assert (front.stdout, front.stderr) == ("".join(points) + "==========\n", "")
    assert linenc("--pareto", "-n", 2, path).stdout == "".join(points[:2])


def test_a_portfolio_finds_the_best_in_order(write):
    for seed in range(4):
        item, costs = (model := RandomGoals(seed)).goals()
        done = linenc("-p", 2, write(model.text(item)))
        assert done.stdout.endswith("==========\n" if costs else "=====UNSATISFIABLE=====\n")
        for text in solution_texts(done.stdout):
            row = tuple(map(int, re.findall(r"= (-?\d+);", text)))
            assert costs[row] == min(costs.values())


def test_a_stopped_front_keeps_the_solution_that_it_has():
    events = Run(STAFF, pareto=True).solutions
    points = [event.costs for event in events if event.tie]
    for count in range(1, len(events) + 1):
        display = Mock()
        outcome = Outcome(Options(pareto=True), display, 0)
        for event in Started([], 0, None, ((-1, None), (1, None))), *events[:count]:
            outcome.take(event)
        outcome.close()
        *proved, last = [call.args[1].costs for call in display.solution.call_args_list]
        assert (proved, last) == (points[: len(proved)], events[count - 1].costs)
        assert display.note.called != events[count - 1].tie


def test_decimal_goals_through_minizinc_and_python(write):
    text = """include "experimental.mzn"; var 0..4: x; var 0..4: y; constraint x + y <= 5;
        solve :: goal_hierarchy([float_max_goal((x + y) / 2), float_min_goal(0.35 * x - 0.1 * y)]) satisfy;"""
    path = write(text, "m.mzn")
    assert minizinc(path).stdout == "x = 1;\ny = 4;\n----------\n==========\n"
    assert minizinc("-c", path).returncode == 0
    assert solve(str(path).replace(".mzn", ".fzn")).goals == [2.5, -0.05]


@pytest.mark.parametrize(
    ("item", "flags", "phrase"),
    [
        ("minimize x", ["--pareto"], "--pareto needs goals"),
        (":: goal_hierarchy([best(x)]) satisfy", [], "each goal"),
        (":: goal_hierarchy(x) satisfy", [], "one array"),
        (":: goal_hierarchy([sat_goal(x)]) satisfy", [], "argument of sat_goal"),
    ],
)
def test_bad_goals_are_refused(item, flags, phrase, write):
    assert_refused(linenc(*flags, write(f"var 1..3: x; solve {item};", "m.fzn")), phrase)
