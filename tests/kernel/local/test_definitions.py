"""What a modeller means as a function is no decision variable, however it is written."""

import pytest

from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.kernel.local.load import LoadedProblem
from fzn_linenc.presolve.pipeline import Request, presolve
from tests.support import minizinc

CELLS = """
    array [1..4] of var 1..4: x;
    array [1..4, 1..4] of int: d = array2d(1..4, 1..4, [i * i mod 7 | i in 1..16]);
"""
COSTS = {
    "conditionals": ("", "if x[1] > x[2] then x[3] elseif x[1] = 2 then 2 * x[4] else 7 endif"),
    "constant conditionals": ("", "if x[1] > x[2] then 9 elseif x[3] = x[4] then 2 else 7 endif"),
    "Boolean conditionals": ("", "x[1] + 3 * (if x[1] > x[2] then x[3] = 1 else x[4] < x[3] endif)"),
    "implications": ("var 0..30: y; constraint forall (v in 1..4) (x[1] = v -> y = v * x[2] + v);", "y"),
    "lookups": ("", "d[x[1], x[2]] + d[x[3], x[4]]"),
    "quotients": ("", "x[1] div x[2] + x[3] mod x[4]"),
    "tables": (
        "var 0..9: c; constraint table([x[1], x[2], c], array2d(1..16, 1..3, "
        "[[i, j, d[i, j]][k] | i, j in 1..4, k in 1..3]));",
        "c",
    ),
    "inverse": ("array [1..4] of var 1..4: y; constraint inverse(x, y);", "d[y[1], x[2]]"),
    "loads": ("array [1..4] of var 0..9: l; constraint bin_packing_load(l, x, [2, 3, 4, 5]);", "max(l)"),
    "counts": ("array [1..4] of var 0..4: n = global_cardinality(x, [1, 2, 3, 4]);", "max(n) - min(n)"),
    "automata": (
        "var int: c; "
        "constraint cost_regular(x, 4, 4, array2d(1..4, 1..4, [v mod 5 | v in d]), 1, 1..3, d, c);",
        "c",
    ),
    "slacks": (
        "var 0..9: s; var 0..9: t; constraint 2 * s >= sum(x) - 7 /\\ t >= 9 - sum(x) /\\ t >= x[1];",
        "s + t",
    ),
    "deviations": (
        "var 0..4: under; var 0..4: over; constraint count(x, 2) + under - over = 2;",
        "5 * under + over",
    ),
}


@pytest.fixture
def decisions(write):
    def count(text):
        source = write(f'include "globals.mzn";\n{text}', "model.mzn")
        done = minizinc("-c", "--no-output-ozn", "--output-fzn-to-stdout", source)
        assert done.returncode == 0, done.stderr
        return len(LoadedProblem(presolve(read_model(done.stdout.encode()), Request()).problem, 1).decisions)

    return count


@pytest.mark.parametrize("name", COSTS)
def test_only_the_cells_are_decisions(name, decisions):
    items, cost = COSTS[name]
    assert decisions(f"{CELLS} {items} constraint sum(x) != 6; solve minimize {cost};") == 4


def test_implications_that_miss_a_case_define_nothing(decisions):
    items = "var 0..9: y; constraint (x[1] < 2 -> y = x[2]) /\\ (x[1] > 2 -> y = 7) /\\ sum(x) != 6;"
    assert decisions(f"{CELLS} {items} solve minimize y;") == 5


def test_a_row_of_a_boolean_matrix_is_one_decision(decisions):
    text = """
        array [1..4, 1..3] of var bool: b; array [1..3] of var bool: is_open;
        constraint forall (i in 1..4) (sum(b[i, ..]) = 1);
        constraint forall (i in 1..4, j in 1..3) (b[i, j] -> is_open[j]);
        solve minimize 9 * sum(is_open) + sum (i in 1..4, j in 1..3) (i * j mod 5 * b[i, j]);
    """
    assert decisions(text) == 4


@pytest.mark.parametrize("values", ["1..4", "0..4"])
def test_an_optional_value_is_one_decision(values, decisions):
    text = f"""
        array [1..4] of var opt {values}: x; constraint all_different(x);
        solve minimize sum (i in 1..4) (if absent(x[i]) then 7 else i * deopt(x[i]) endif);
    """
    assert decisions(text) == 4
