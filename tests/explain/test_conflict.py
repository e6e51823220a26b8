"""How a conflict reads."""

import json
import sys
from itertools import product

import minizinc as python_driver
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fzn_linenc import solve
from fzn_linenc.cli.printer import Printer
from fzn_linenc.explain import folding
from fzn_linenc.options import Options
from fzn_linenc.run.outcome import Outcome
from tests.explain.support import MODELS, Performance, comments
from tests.mznlib.versions import VERSION
from tests.support import gecode, minizinc


def explained(model, *flags):
    done = minizinc("--explain-unsat", *flags, model)
    assert done.stdout.endswith("=====UNSATISFIABLE=====\n"), done.stderr
    heading, *rows, hint = comments(done)
    return heading, [row.strip() for row in rows], hint


def test_the_roster_by_line_and_day():
    heading, rows, hint = explained(MODELS / "roster.mzn", "--keep-paths")
    assert heading == "These 7 constraints conflict. Without any one of them, the rest can be met."
    assert rows == [
        'roster.mzn:6 "two on days" (d=2..3)',
        'roster.mzn:7 "one at night" (d=2..3)',
        'roster.mzn:10 "Ann on leave"',
        'roster.mzn:11 "Bob on leave"',
        'roster.mzn:12 "Cy on leave"',
    ]
    assert "-g" in hint


def test_gecode_agrees_that_this_conflict_is_minimal(write):
    declarations = "\n".join((MODELS / "roster.mzn").read_text().split("\n")[1:5])
    parts = [
        *[f"sum(n in Nurse)(s[n,{day}]=Day) >= 2" for day in (2, 3)],
        *[f"sum(n in Nurse)(s[n,{day}]=Night) >= 1" for day in (2, 3)],
        *[f"s[{nurse},2]=Off \\/ s[{nurse},3]=Off" for nurse in ("Ann", "Bob", "Cy")],
    ]
    rules = "".join(f"constraint spare = {number} \\/ ({part});\n" for number, part in enumerate(parts, 1))
    text = f"{declarations}\nvar 0..7: spare;\n{rules}output [show(spare)];\n"
    fixed = "constraint forall(n in Nurse, d in {1,4,5})(s[n,d] = Off);"
    found = gecode("-a", write(text + fixed, "m.mzn")).stdout.split()
    assert sorted(filter(str.isdigit, found)) == list("1234567") and found[-1] == "=========="


def test_without_paths_names_remain_and_the_way_to_lines_is_told():
    _, rows, hint = explained(MODELS / "roster10.mzn")
    assert len(rows) <= 8 and rows[0].startswith('"two on days"') and "INTRODUCED" not in str(rows)
    assert "--keep-paths" in hint and 'constraint :: "name"' in hint


def test_an_unnamed_constraint_shows_its_text_and_its_enum_members(write):
    text = """\
enum Crew = {Ann, Bob, Cy, Dee};
array [Crew] of var 0..5: pay;
var 0..5: least;
constraint forall(c in Crew where c != Bob)  % not the intern
  (pay[c] > least);
constraint :: "odd\\nname" sum(c in Crew)(pay[c]) < 3 * least + 3;
"""
    assert explained(write(text, "m.mzn"), "--keep-paths")[1] == [
        "m.mzn:4 (c={Ann,Cy..Dee}): forall(c in Crew where c != Bob) (pay[c] > least)",
        'm.mzn:6 "odd\\nname"',
    ]


def test_a_bound_that_the_compiler_put_on_a_helper_is_blamed(write):
    text = "var 0..9: x; var 0..9: y;\nconstraint x * y <= 5;\nconstraint x + y >= 12;\nconstraint x != y;"
    rows = explained(write(text, "m.mzn"), "--keep-paths")[1]
    assert [row.split(": ")[0] for row in rows] == ["m.mzn:2", "m.mzn:3"]


def test_a_native_global_and_the_bounds_that_g_keeps(write):
    text = (MODELS / "sched.mzn").read_text().replace("<= 11", "<= 10")
    text = text.replace("constraint st[1] + d[1] <= st[3];", "")  # it makes a second minimal conflict
    rows = explained(write(text, "m.mzn"), "--keep-paths", "-g")[1]
    assert rows == ['m.mzn:4 "machine"', 'm.mzn:6 "deadline" (i={1..2,4})']


def test_decimals_blame_no_constraint_for_first_using_an_integer(write):
    text = """\
var 0..9: x; var 0..9: y; var float: total = 0.35*x + 0.2*y;
constraint 0.3*x + 0.7*y >= 0.9;
constraint total <= 1.5 + 0.01*y;
constraint x + y >= 9;
"""
    for flags, lines in (["--keep-paths"], ["m.mzn:3", "m.mzn:4"]), ([], ["int_lin_le on"] * 2):
        # Without paths, the equation of `total` looks like any other constraint.
        rows = [row for row in explained(write(text, "m.mzn"), *flags)[1] if "int_lin_eq" not in row]
        assert len(rows) == 2 and all(map(str.startswith, rows, lines)), rows


def test_a_constraint_without_a_path_takes_that_of_its_own_helper():
    helper = 'var bool: X_INTRODUCED_{0}_ ::var_is_introduced {1}:: mzn_path("m.mzn|{0}|1|{0}|9|ca|p;");\n'
    text = "var 0..3: x;\n" + helper.format(4, ":: is_defined_var") + helper.format(7, "")
    text += "constraint int_le_reif(x,1,X_INTRODUCED_4_);\n"
    text += "constraint bool_clause([X_INTRODUCED_4_],[]);\n"
    text += "constraint array_bool_or([X_INTRODUCED_4_,X_INTRODUCED_7_],false);\nsolve satisfy;"
    lines = Performance(text, explain_unsat=True).comments["explanation"]
    assert lines[1:-1] == ["  bool_clause on x (FlatZinc line 5)", "  m.mzn:7"]


def test_an_alias_is_blamed_on_the_constraint_that_made_it():
    text = """\
var 0..3: a;
var 0..3: X_INTRODUCED_1_ ::var_is_introduced :: is_defined_var:: mzn_path("m.mzn|6|1|6|9|ca|abs;");
var 0..3: c:: mzn_path("m.mzn|1|9|1|9|id|c;m.mzn|1|1|1|9|vd;") = X_INTRODUCED_1_;
constraint int_abs(a,X_INTRODUCED_1_):: mzn_path("m.mzn|6|1|6|9|ca|abs;");
constraint int_ne(a,c):: mzn_path("m.mzn|4|1|4|9|ca|int_ne;");
solve satisfy;
"""
    assert Performance(text, explain_unsat=True).comments["explanation"][1:-1] == ["  m.mzn:4", "  m.mzn:6"]


def test_pigeons_that_only_presolve_can_count():
    pigeons = [f"p{i}" for i in range(30)]
    text = "".join(f"var 1..30: {pigeon};\n" for pigeon in pigeons)
    text += f'constraint linenc_all_different([{",".join(pigeons)}],1..0) :: mzn_constraint_name("apart");\n'
    for number, pigeon in enumerate(pigeons):
        text += f'constraint int_le({pigeon},29) :: mzn_path("m.mzn|2|1|2|9|ca|forall;m.mzn|2|1|2|9|ac;'
        text += f'm.mzn|2|1|2|9|i={number};");\n'
    lines = Performance(text + "solve satisfy;", explain_unsat=True).comments["explanation"]
    assert lines[0].startswith("These 31 constraints") and lines[2] == "  m.mzn:2 (i=0..29)"


def test_variables_without_bounds():
    text = "var int: x; var int: y;\nconstraint int_le(x,3);\nconstraint int_le(y,x);\n"
    text += "constraint int_le(1000000,y);\nconstraint int_ne(x,0);\nsolve satisfy;"
    lines = Performance(text, explain_unsat=True).comments["explanation"]
    assert "Without any one" in lines[0] and [line[-2] for line in lines[1:-1]] == ["2", "3", "4"]


def test_an_empty_domain():
    lines = Performance("var 2..1: x; solve satisfy;", explain_unsat=True).comments["explanation"]
    assert lines == ["No constraint is to blame: the domain of x is empty."]


def test_a_run_that_is_stopped_prints_the_best_conflict_so_far(capsys):
    text = "var 0..3: x; var 0..3: y; constraint int_lt(x,y); constraint int_lt(y,x); solve satisfy;"
    *before_the_end, _ = Performance(text, explain_unsat=True).events
    printer = Printer(sys.stdout)
    outcome = Outcome(Options(explain_unsat=True), printer, 0)
    for event in before_the_end:
        outcome.take(event)
    printer.finish(outcome)
    heading, first, second, _, verdict = capsys.readouterr().out.splitlines()
    assert "stopped early" in heading and "on x, y" in first and "on y, x" in second
    assert verdict == "=====UNSATISFIABLE====="


@pytest.mark.parametrize("flag", ["--explain-unsat", "--report"])
def test_each_comment_ends_its_line_in_the_ide(flag):
    """The IDE joins the comments of the JSON stream as they come."""
    messages = minizinc("--json-stream", flag, MODELS / "roster.mzn").stdout.strip().split("\n")
    texts = [message["comment"] for message in map(json.loads, messages) if message["type"] == "comment"]
    assert len("".join(texts).splitlines()) == len(texts) > 5


@given(st.sets(st.tuples(st.integers(0, 3), st.sampled_from([0, 1, "{1,3}"]), st.integers(-1, 2))))
def test_boxes_hold_each_point_once(points):
    unfolded = [point for box in folding.boxes(points) for point in product(*box)]
    assert len(unfolded) == len(points) and set(unfolded) == points


def test_the_fixed_cells_that_a_conflict_needs_are_listed():
    """The compiler gives the equations of the course the path of the objective."""
    _, rows, hint = explained(MODELS / "course.mzn", "--keep-paths", "-g")
    assert "objective" not in str(rows) and "-g" not in hint
    cells = "x[3..4,3..5]" if VERSION < (2, 8) else "elements {17..19,24..26} of x"
    assert rows[-1] == f"fixed: {cells} = 3"
    assert "-g" not in explained(MODELS / "course.mzn", "-g")[2].replace("--keep-paths", "")


def test_cells_that_the_compiler_made_constants_are_listed():
    text = "var 1..2: a; var 1..2: b;"
    text += "array [1..4] of var int: x :: output_array([1..2,0..1]) = [a,7,b,7];"
    text += "array [1..1] of var int: y :: output_array([1..1]) = [5];"
    text += "constraint int_lt(a,b); constraint int_lt(b,a); solve satisfy;"
    lines = Performance(text, explain_unsat=True).comments["explanation"]
    assert lines[-2] == "The conflict may also rest on cells that MiniZinc fixed: x[1..2,1] = 7"


HOSTILE = """var 1..3: x; var 1..3: y;
constraint :: "a \\"b\\" = \\\\ \\n\u00e9" forall (gap in 1..2) (x + gap <= y);
constraint :: "back" y <= x + 1;
"""


@pytest.mark.filterwarnings("ignore")
def test_the_conflict_as_data_is_the_same_everywhere(write, tmp_path):
    model, flat, report = write(HOSTILE, "m.mzn"), tmp_path / "m.fzn", tmp_path / "r.json"
    minizinc("-c", "--keep-paths", "-g", model, "--fzn", flat)
    conflict = solve(flat, explain_unsat=True, report_file=report).conflict
    assert conflict == json.loads(report.read_text())["conflict"]
    first, second = conflict["constraints"]
    assert (first["span"]["line"], first["loops"], second["names"]) == (2, [{"gap": "2"}], ["back"])
    assert conflict["minimal"] and first["names"] == ['a "b" = \\ \n\u00e9']

    solver = python_driver.Solver.lookup("linenc", refresh=True)
    flags = {"explain-unsat": True, "keep-paths": True, "-g": True}
    result = python_driver.Instance(solver, python_driver.Model(model)).solve(**flags)
    assert json.loads(result.statistics["conflict"]) == conflict
    assert solve(flat).conflict is None
