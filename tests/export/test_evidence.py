"""Exported CNF, proofs and external solvers."""

import re
import resource
import shlex
import sys
from pathlib import Path

import pytest
from dratify import check_proof, parse_dimacs
from pysat.solvers import Solver

from fzn_linenc.export.variable_map import read_map
from fzn_linenc.options import Options
from fzn_linenc.run.jobs import perform
from fzn_linenc.run.protocol import Job
from fzn_linenc.sat.dimacs import parse_answer, parse_formula
from fzn_linenc.search.events import Comments
from tests.fuzzing.random_models import LayeredModel, RandomModel
from tests.search.test_propagator import knapsack
from tests.support import Run, assert_refused, call, linenc, pigeonhole, solution_texts, statistics

STORED = Path(__file__).parent.parent / "stored"


class Performance:
    """A worker's whole job, in this process."""

    def __init__(self, text, **options):
        self.comments = {}
        perform(Job("model.fzn", text.encode(), Options(**options), "", True), self)

    def send(self, event):
        if isinstance(event, Comments):
            self.comments[event.topic] = event.lines

    def receive(self):
        return []


@pytest.mark.parametrize("form", ["auto", "log"])
def test_an_exported_formula_has_the_models_solutions(form, tmp_path):
    for seed in range(30):
        model = (RandomModel, LayeredModel)[seed % 2](seed, optimise=seed % 3 == 0)
        Performance(model.text(), dimacs=str(tmp_path / "f.cnf"), encode_only=True, int_encoding=form)
        clauses, variables, comments = parse_formula((tmp_path / "f.cnf").read_text())
        variable_map, rows = read_map(comments), set()
        shown = {abs(literal) for _, pairs in variable_map.values for _, literal in pairs}
        with Solver(bootstrap_with=[*clauses, [variables, -variables]]) as solver:
            while solver.solve():
                rows.add(tuple(variable_map.row(set(solver.get_model()))))
                solver.add_clause([-literal for literal in solver.get_model() if abs(literal) in shown])
        assert sorted(rows) == model.rows(), model.text()


def test_cadical_solves_an_export_and_linenc_decodes_it(write, tmp_path):
    text, feasible, _ = knapsack(0)
    assert (
        linenc("--dimacs", tmp_path / "f.cnf", "--encode-only", write(text)).stdout == "=====UNKNOWN=====\n"
    )
    answer = write(call("cadical", tmp_path / "f.cnf").stdout, "answer.txt")
    done = linenc("--decode", tmp_path / "f.cnf", answer)
    assert tuple(map(int, re.findall(r"x\d = (\d)", done.stdout))) in feasible
    assert "% objective = " in done.stdout and done.stdout.endswith("----------\n")
    assert_refused(
        linenc("--decode", tmp_path / "f.cnf", "-", input="s SATISFIABLE\nv -1 0\n"), "does not satisfy"
    )
    assert_refused(linenc("--decode", write("p cnf 1 1\n1 0\n", "bare.cnf"), answer), "no variable map")
    assert linenc("--decode", tmp_path / "f.cnf", "-", input="UNSAT\n").stdout == "=====UNSATISFIABLE=====\n"


def test_format_1_still_opens():
    done = linenc("--decode", STORED / "format1.cnf", STORED / "format1.answer")
    assert solution_texts(done.stdout) == [
        "x = 5;\nb = true;\ngrid = array2d(0..1, 1..2, [5, -1, 3, 700]);\n"
    ]


def test_a_later_format_is_refused(write):
    later = (STORED / "format1.cnf").read_text().replace('"format":1', '"format":3')
    assert_refused(linenc("--decode", write(later, "f.cnf"), STORED / "format1.answer"), "newer linenc")


def test_a_failed_export_leaves_the_old_file(write, tmp_path):
    """A limit on file size stands in for a full disk."""
    target, model = write("old", "f.cnf"), write(knapsack(0)[0])
    done = linenc(
        "--dimacs", target, model, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (900, 900))
    )
    assert_refused(done, "cannot write", "f.cnf")
    assert target.read_text() == "old" and {path.name for path in tmp_path.iterdir()} == {
        "f.cnf",
        "model.fzn",
    }


@pytest.mark.parametrize(
    "text",
    [pigeonhole(4), pigeonhole(4).replace("1..5", "1..4"), knapsack(1)[0], "var 2..1: x; solve satisfy;"],
    ids=["bound", "unsatisfiable", "knapsack", "empty domain"],
)
@pytest.mark.parametrize("flags", [[], ["-p", 2, "--encoder", "lcg"]], ids=["default", "lazy portfolio"])
def test_proofs_pass_an_independent_checker(text, flags, write, tmp_path):
    done = linenc(*flags, "--dimacs", tmp_path / "f.cnf", "--proof", tmp_path / "f.drat", write(text))
    assert done.stdout.endswith(("==========\n", "=====UNSATISFIABLE=====\n")) and not done.stderr
    assert check_proof(parse_dimacs((tmp_path / "f.cnf").read_text()), (tmp_path / "f.drat").read_text()).ok


def test_the_checker_rejects_a_proof_for_a_satisfiable_formula(write, tmp_path):
    model = write(pigeonhole(4))
    linenc("--dimacs", tmp_path / "bound.cnf", "--proof", tmp_path / "f.drat", model)
    linenc("--dimacs", tmp_path / "f.cnf", model)
    assert not check_proof(
        parse_dimacs((tmp_path / "f.cnf").read_text()), (tmp_path / "f.drat").read_text()
    ).ok
    assert linenc("--decode", tmp_path / "bound.cnf", "-", input="UNSAT\n").stdout == "=====UNKNOWN=====\n"


def test_annotations_choose_the_representation_and_are_checked(write):
    text = 'var 0..255: x :: output_var :: linenc_int_encoding("FORM");'
    text += 'var 0..255: y :: linenc_int_encoding("FORM"); constraint int_lt(x,y); solve satisfy;'
    sizes = [
        Run(text.replace("FORM", form), statistics=True).statistics["satVariables"]
        for form in ("log", "order")
    ]
    assert sizes[0] < 50 and sizes[1] > 500
    assert_refused(linenc(write(text)), "FORM", "order, direct, log")
    assert_refused(
        linenc(write(text.replace("FORM", "log").replace("y);", 'y) :: linenc_encoder("best");'))),
        "best",
        "mdd",
    )


class TestExternalSolvers:
    def test_optimisation_and_enumeration_with_cadical(self, write):
        text, _, optimum = knapsack(5)
        done = linenc("-s", "--sat-command", "cadical -q {}", write(text))
        assert statistics(done.stdout)["objective"] == str(optimum) and done.stdout.endswith("==========\n")
        done = linenc("-a", "--sat-command", "cadical", write("var 1..4: x :: output_var; solve satisfy;"))
        assert len(set(solution_texts(done.stdout))) == 4

    def test_clasp_ends_with_30_on_the_last_solution(self, write):
        done = linenc("-a", "--sat-command", "clasp", write("var 0..1: x :: output_var; solve satisfy;"))
        assert len(set(solution_texts(done.stdout))) == 2 and done.stdout.endswith("==========\n")

    def test_minisats_result_file_among_its_remarks(self):
        assert parse_answer("SAT\n1 -2 0\nWARNING: setting FPU\nSATISFIABLE\n") == ("satisfiable", {1, -2})

    @pytest.mark.parametrize(
        ("program", "phrase"),
        [
            ("import os; os.abort()", "no usable answer"),
            ("print('s UNSATISFIABLE'); exit(3)", "no usable answer"),
            ("print('hello')", "no usable answer"),
            ("print('s UNSATISFIABLE'); exit(30)", "no usable answer"),
            ("print('SATISFIABLE'); exit(10)", "printed no values"),
            ("print('s SATISFIABLE'); print('v 1 0'); exit(10)", "wrong answer"),
            ("print('s SATISFIABLE'); print('v one 0'); exit(10)", "wrong answer"),
        ],
    )
    def test_a_broken_solver_is_named(self, program, phrase, write):
        assert_refused(
            linenc("--sat-command", shlex.join([sys.executable, "-c", program]), write(pigeonhole(3))), phrase
        )

    def test_a_crash_keeps_the_earlier_solution(self, write, tmp_path):
        program = f"import os, sys; os.mkdir({str(tmp_path / 'once')!r});"
        program += "os.execvp('cadical', ['cadical', sys.argv[1]])"
        done = linenc("--sat-command", shlex.join([sys.executable, "-c", program]), write(pigeonhole(3)))
        assert (done.stdout, done.returncode) == ("objective = 4;\n----------\n", 1)

    def test_there_is_no_shell(self, write, tmp_path):
        assert_refused(
            linenc("--sat-command", f"absent-solver; touch {tmp_path}/made", write(pigeonhole(3))),
            "cannot run",
        )
        assert not (tmp_path / "made").exists()
