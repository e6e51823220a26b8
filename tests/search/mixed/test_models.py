"""What is eliminated, what the verdicts mean, and what is refused, on models with known answers."""

import math
from fractions import Fraction
from itertools import combinations, permutations, product

import pytest

from fzn_linenc import solve, thresholds
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.flatzinc.units import shown
from tests.fuzzing.mixed_judge import exact_points
from tests.support import Run, assert_refused, linenc, minizinc

N = "var {}: n :: output_var; var float: x; constraint int2float(n,x);\n"
BLEND = """var 0.0..9.0: a :: output_var; var 0.0..9.0: b :: output_var; var 0..2: n :: output_var;
    var float: x; constraint int2float(n,x); constraint float_lin_le([-3.0,-2.0,-1.0],[a,b,x],-2.0);
    constraint float_lin_eq([1.0,-2.0],[a,b],0.0);"""


def compiled(text, write):
    path = write(text, "m.mzn")
    assert minizinc("-c", path).returncode == 0
    return path.with_suffix(".fzn").read_text()


def optimum(flatzinc, stays_continuous=False):
    model, run = read_model(flatzinc.encode()), Run(flatzinc)
    assert run.verdict == "complete" and bool(model.continuous) == stays_continuous
    return shown(run.costs[-1] * (1 if model.goal == "minimize" else -1), model.objective_unit)


def test_a_system_of_equations_is_settled(write):
    text = """var 0.0..10000.0: rate; array [1..3] of var -10000.0..10000.0: owed;
        constraint owed[1] = 1.05 * 6000.0 - rate /\\ owed[3] = 0.0;
        constraint forall (y in 2..3) (owed[y] = 1.05 * owed[y - 1] - rate); solve minimize rate;"""
    growth, flatzinc = Fraction("1.05"), compiled(text, write)
    expected = float(6000 * growth**3 / (1 + growth + growth**2))
    assert optimum(flatzinc) == expected
    with thresholds.overridden(elimination_work=thresholds.TABLE["elimination_work"].tiny):
        assert optimum(flatzinc, stays_continuous=True) == expected


def test_a_long_recurrence_is_substituted(write):
    text = """var 0..2000: rate; array [0..36] of var -100000.0..100000.0: owed;
        constraint owed[0] = 12000.0 /\\ owed[36] <= 0.0;
        constraint forall (m in 1..36) (owed[m] = 1.0035 * owed[m - 1] - rate); solve minimize rate;"""
    growth, flatzinc = Fraction("1.0035"), compiled(text, write)
    rate = math.ceil(12000 * growth**36 * (growth - 1) / (growth**36 - 1))
    assert optimum(flatzinc) == rate
    left = 12000 * growth**36 - rate * (growth**36 - 1) / (growth - 1)
    assert solve(text=flatzinc).solutions[-1]["owed"][-1] == float(left)


def test_a_peak_and_a_priced_slack_get_a_grid(write):
    text = """array [1..4] of float: hours = [2.5, 1.25, 3.75, 0.4]; array [1..4] of var 1..2: who;
        var 0.0..1e8: peak; var 0.0..9.0: extra;
        constraint forall (p in 1..2) (sum (j in 1..4) (hours[j] * (who[j] = p)) <= peak);
        constraint sum (j in 1..4) (hours[j] * (who[j] = 1)) <= 3.0 + extra;
        solve minimize peak + 0.7 * extra;"""
    hours = list(map(Fraction, ["2.5", "1.25", "3.75", "0.4"]))
    loads = [sum(part) for size in range(5) for part in combinations(hours, size)]
    best = min(max(load, sum(hours) - load) + Fraction("0.7") * max(load - 3, 0) for load in loads)
    assert optimum(compiled(text, write)) == float(best)


def test_an_optional_float_gets_a_unit(write):
    text = """array [1..3] of var 0..3: kilos; array [1..3] of var opt 0.0..5.0: fee;
        constraint forall (i in 1..3) (
            if kilos[i] > 0 then fee[i] = 1.25 * kilos[i] else absent(fee[i]) endif);
        constraint sum(fee) <= 9.0; solve maximize sum(kilos);"""
    assert optimum(compiled(text, write)) == 7


@pytest.mark.parametrize(
    ("test", "holds"),
    [
        ("float_le(r,2.5)", lambda n, m: 4 * n <= 25),
        ("float_lt(r,3.0)", lambda n, m: n < 9),
        ("float_eq(r,1.414213562373095)", lambda n, m: n == 2),
        ("float_lin_le([2.0,-1.0],[r,y],1.0)", lambda n, m: m + 1 >= 0 and 4 * n <= (m + 1) ** 2),
        ("float_lin_le_reif([-1.0,1.0],[r,y],0.0,false)", lambda n, m: m > 0 and n < m * m),
        ("float_eq(r,y)", lambda n, m: m >= 0 and n == m * m),
    ],
)
def test_a_compared_root_is_squared(test, holds):
    text = f"""{N.format("-2..12")} var -3..4: m :: output_var; var float: y; var float: r :: output_var;
        constraint int2float(m,y); constraint float_sqrt(x,r); constraint {test}; solve satisfy;"""
    with thresholds.overridden(most_function_cases=0):
        run = Run(text, all_solutions=True)
    found = sorted((n, m, shown(root, (1, 1 << 1074))) for n, m, root in run.rows)
    expected = [(n, m, math.sqrt(n)) for n, m in product(range(13), range(-3, 5)) if holds(n, m)]
    assert (run.verdict, found) == ("complete", expected)


@pytest.mark.parametrize("name", ["exp", "ln", "log10", "sqrt", "sin", "atan", "cosh"])
def test_a_function_of_few_values_is_a_table(name):
    function = getattr(math, "log" if name == "ln" else name)
    text = f"""{N.format("0..9")} var float: f; var float: gain; constraint float_{name}(x,f);
        constraint float_lin_eq([1.0,-0.2,-1.0],[f,x,gain],0.0); solve maximize gain;"""
    best = max(function(n) - 0.2 * n for n in range("l" in name, 10))
    assert optimum(text) == pytest.approx(best, rel=1e-14)


def test_a_table_agrees_with_the_compilers_constants(write):
    text = "var 1..50: n; constraint ln(n) <= ln(17) /\\ pow(n, 0.7) >= pow(17, 0.7); solve minimize n;"
    assert optimum(compiled(text, write)) == 17


@pytest.mark.parametrize("without", ["", "relaxation"])
def test_continuous_variables_stand_beside_a_global_without_rows(without, write):
    text = """include "disjunctive.mzn"; array [1..4] of int: d = [3, 1, 4, 2]; array [1..4] of var 0..9: s;
        array [1..4] of var 0.0..20.0: hurry; constraint disjunctive(s, d) /\\ sum(hurry) <= 4.5;
        constraint forall (i in 1..4) (s[i] + d[i] - 1.5 * hurry[i] <= 2 * i);
        solve minimize sum (i in 1..4) (0.3 * i * hurry[i]);"""
    costs = []
    for order in permutations(range(4)):
        ends = {i: sum([3, 1, 4, 2][j] for j in order[: place + 1]) for place, i in enumerate(order)}
        hurry = [max(ends[i] - 2 * i - 2, 0) / Fraction("1.5") for i in range(4)]
        costs += [sum(Fraction(3 * i + 3, 10) * h for i, h in enumerate(hurry))] * (sum(hurry) <= 4.5)
    result = solve(text=compiled(text, write), without=without)
    assert (result.status, result.objective) == ("optimal", float(min(costs)))
    assert result.objective * (1 - 1.001e-9) <= result.bound <= result.objective


def test_an_infimum_that_is_not_reached_is_closed_within_the_gap():
    run, points = exact_points("var float: f; constraint float_lt(1.0,f); solve minimize f;")
    assert run.verdict == "complete" and 1 < points[-1]["f"] <= 1 + Fraction(1, 10**9)


@pytest.mark.parametrize("limit", ["", "var int: n; var float: x; constraint int2float(n,x);"])
def test_an_unbounded_objective_is_reported(limit, write):
    rows = "constraint float_lin_le([2.0,1.0,-3.0],[f,g,x],1.0);" if limit else ""
    path = write(f"var float: f; var 0.0..1.0: g; {limit} {rows} solve maximize f;", "m.fzn")
    assert linenc(path).stdout.endswith("=====UNBOUNDED=====\n")


def test_all_solutions_are_complete_only_if_no_output_is_continuous():
    shown_too = Run(BLEND + "solve satisfy;", all_solutions=True)
    assert (shown_too.verdict, sorted(row[2] for row in shown_too.rows)) == ("open", [0, 1, 2])
    hidden = Run(BLEND.replace(":: output_var", "", 2) + "solve satisfy;", all_solutions=True)
    assert (hidden.verdict, sorted(hidden.rows)) == ("complete", [(0,), (1,), (2,)])
    assert Run("var 0.0..1.0: f :: output_var; solve satisfy;", all_solutions=True).verdict == "open"


def test_the_checker_allows_a_continuous_value_no_error():
    model = read_model((BLEND + "solve satisfy;").encode())
    big = 10**20 + 1

    def fault(a, b):
        return model.float_fault([0, a, b, 0, 0, 4 * big])

    assert fault(2 * big, big) is None
    assert "float_lin_le" in fault(2 * big - 2, big - 1) and "float_lin_eq" in fault(2 * big + 1, big)


def test_workers_share_a_mixed_model(write):
    done = linenc("-p", 2, write(BLEND + "constraint int_le(n,1); solve minimize a;", "m.fzn"))
    assert done.stdout == "a = 0.25;\nb = 0.125;\nn = 1;\n----------\n==========\n"


@pytest.mark.parametrize("flags", [["--dimacs", "m.cnf"], ["--report"], ["--diverse", "2"]], ids=str)
def test_what_continuous_variables_prevent_is_refused(flags, write, tmp_path):
    done = linenc(*flags, write(BLEND + "solve minimize a;", "m.fzn"), cwd=tmp_path)
    assert_refused(done, "a, b are continuous", "--float-step")
