"""MiniZinc's on_restart functions: what the reader keeps, and their meaning before the first restart."""

import pytest

from fzn_linenc.flatzinc.source import read_model
from tests.mznlib.versions import VERSION
from tests.support import Run, linenc, minizinc

CALLS = """
var 1..5: s; var bool: done; var 0..9: x :: output_var; var 0..9: old; var 0..9: last;
var bool: b; var bool: old_b; var bool: last_b; var 0..9: draw :: output_var;
constraint fzn_on_restart_status(s);
constraint fzn_on_restart_complete(done);
constraint fzn_on_restart_sol_int(x, old);
constraint fzn_on_restart_sol_bool(b, old_b);
constraint fzn_on_restart_last_val_int(x, last);
constraint fzn_on_restart_last_val_bool(b, last_b);
constraint fzn_on_restart_uniform_int(3, 4, draw);
constraint int_le(x, s);
"""


def test_the_calls_are_kept_as_data():
    model = read_model(f"{CALLS} solve satisfy;".encode())
    s, done, x, old, last, b, old_b, last_b, draw = model.variables
    assert model.on_restart == ([s], [done], [(x, old), (b, old_b)], [(x, last), (b, last_b)], [(3, 4, draw)])
    assert set(model.on_restart.operands()) == set(model.variables)
    assert [constraint.name for constraint in model.constraints] == ["set_in", "int_le"]


def test_the_first_run_has_the_status_start_and_any_draw():
    run = Run(f"{CALLS} solve satisfy;", all_solutions=True, without="kernel")
    assert sorted(run.rows) == [(0, 3), (0, 4), (1, 3), (1, 4)]


@pytest.mark.parametrize("rest", ["solve maximize x;", "constraint int_le(2, x); solve satisfy;"])
def test_nothing_is_claimed_that_a_restart_could_overturn(rest, write):
    """Only the kernel follows restarts."""
    done = linenc("-s", "-p", 2, "--without", "kernel", write(CALLS + rest))
    assert "=====UNSAT" not in done.stdout and "==========" not in done.stdout
    assert "objectiveBound" not in done.stdout
    assert done.stderr.count("on_restart is followed only up to the first restart") == 1


@pytest.mark.skipif(VERSION < (2, 10), reason="older compilers lack on_restart")
def test_the_library_passes_the_calls_on(write):
    """fzn_on_restart_status.mzn, fzn_on_restart_complete.mzn, fzn_on_restart_uniform_int.mzn,
    fzn_on_restart_sol_int.mzn, fzn_on_restart_sol_bool.mzn, fzn_on_restart_last_val_int.mzn
    and fzn_on_restart_last_val_bool.mzn."""
    text = """
        include "experimental/on_restart.mzn";
        var 0..5: x; var bool: b; var set of 1..2: s;
        constraint b /\\ s = {x - 3};
        predicate moves() = status() != START -> (
            x = sol(x) + last_val(x) + uniform_on_restart(1, 2) /\\ (sol(b) -> last_val(b))
            /\\ s = sol(s) /\\ (x > 4 -> complete()));
        solve :: on_restart("moves") maximize x;
    """
    done = minizinc(write(text, "model.mzn"))
    assert "x = 5;" in done.stdout, done.stderr
