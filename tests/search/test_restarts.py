"""MiniZinc's `on_restart`, on the kernel."""

import re

import pytest

from tests.kernel.models import pigeons
from tests.mznlib.versions import VERSION
from tests.support import Run, linenc, minizinc, solution_texts

START, UNKNOWN, UNSAT, SAT = 1, 2, 3, 4

# `n` counts the runs from 1, and the search ends after the sixth.
COUNTER = """
var 1..5: status :: output_var; var 0..9: n :: output_var; var 0..9: last; var bool: first; var bool: done;
constraint fzn_on_restart_status(status); constraint int_eq_reif(status,1,first);
constraint fzn_on_restart_last_val_int(n,last); constraint int_eq(last,0) if first;
constraint int_plus(last,1,n);
constraint fzn_on_restart_complete(done); constraint int_le_reif(6,n,done);
"""


def model(rest="", solve="solve satisfy;"):
    """`constraint f(x) if b;` stands for a reified call and a clause."""
    implied = r"var bool: t{0}; constraint \1_reif(\2,t{0}); constraint bool_le(\3,t{0});"
    pattern = r"constraint (\w+)\(([^;]*)\) if (\w+);"
    return re.sub(pattern, lambda m: m.expand(implied.format(m.start())), COUNTER + rest + solve)


def runs(declared="", rest="", solve="solve satisfy;", **options):
    return Run(model(declared + rest, solve), all_solutions=True, **options)


def test_last_val_carries_over_and_complete_ends_the_search_without_a_proof():
    run = runs()
    assert run.rows == [(START, 1), *[(SAT, n) for n in range(2, 7)]] and run.verdict == "open"


def test_sol_is_the_last_solution():
    declared = "var 0..99: x :: output_var; var 0..99: old; var bool: b :: output_var; var bool: old_b;"
    rest = """
        constraint fzn_on_restart_sol_int(x,old); constraint int_eq(old,1) if first;
        constraint int_times(2,old,x);
        constraint fzn_on_restart_sol_bool(b,old_b); constraint bool_clause([b],[first]);
        constraint bool_not(b,old_b);
    """
    assert [row[2:] for row in runs(declared, rest).rows] == [(2**n, n % 2) for n in range(1, 7)]


def test_the_status_tells_of_a_run_without_a_solution():
    """The third run has none, as its x must equal the last solution's and differ from it."""
    declared = "var 0..1: x; var 0..1: old; var bool: third;"
    rest = "constraint fzn_on_restart_sol_int(x,old); constraint int_eq_reif(n,3,third);"
    rest += "constraint int_lin_eq([1,-1],[x,old],0); constraint int_lin_eq([1,1],[x,old],1) if third;"
    assert runs(declared, rest).rows == [(START, 1), (SAT, 2), (UNSAT, 4), (SAT, 5), (SAT, 6)]


def test_the_status_tells_of_a_run_that_was_cut_short():
    lines = pigeons(9, "").replace(" :: output_var", "").replace(");", ") if first;")
    run = runs(lines, solve="solve :: restart_constant(10) satisfy;")
    assert run.rows[:2] == [(UNKNOWN, 2), (SAT, 3)]


def test_uniform_draws_from_its_whole_range_by_the_seed():
    def draws(seed):
        run = runs(
            "var 0..9: draw :: output_var;", "constraint fzn_on_restart_uniform_int(3,5,draw);", seed=seed
        )
        return [row[2] for row in run.rows]

    assert draws(1) == draws(1) != draws(2)
    assert {draw for seed in range(5) for draw in draws(seed)} == {3, 4, 5}


def test_each_run_must_improve_and_only_the_bound_proves():
    declared, rest = "var 0..TOP: x :: output_var;", "constraint int_le(x,n);"
    stopped, proved = (runs(declared.replace("TOP", top), rest, "solve maximize x;") for top in "92")
    assert stopped.costs == sorted(set(stopped.costs), reverse=True) and stopped.verdict == "open"
    assert (proved.costs[-1], proved.verdict) == (-2, "complete")


def test_a_portfolio_follows_it_too(write):
    path = write(model(solve="solve maximize n;"))
    done = linenc("-p", 2, path)
    assert (
        (done.stderr, done.returncode) == ("", 0) and "n = 6;" in done.stdout and "=====" not in done.stdout
    )


@pytest.mark.skipif(VERSION < (2, 10), reason="older compilers lack on_restart")
def test_a_models_own_neighbourhood_reaches_the_optimum(write):
    text = """
        include "experimental/on_restart.mzn"; include "all_different.mzn";
        array[1..6] of var 1..6: x; constraint all_different(x);
        var int: gain :: output = sum(i in 1..6)(i * x[i]);
        predicate moves() =
            (status() != START -> forall(i in 1..6)(uniform_on_restart(0, 1) = 1 -> x[i] = sol(x[i])))
            /\\ (status() != START /\\ sol(gain) = 91 -> complete());
        solve :: on_restart("moves") :: int_search(x, input_order, indomain_max) maximize gain;
    """
    solutions = solution_texts(minizinc("-i", write(text, "model.mzn")).stdout)
    assert (solutions[0], solutions[-1]) == ("gain = 56;\n", "gain = 91;\n")
