"""Fixed search, restarts and warm starts, on the kernel."""

import re

import pytest

from tests.kernel.models import ladder, pigeons, queens
from tests.support import Run, call


def on_kernel(text, **options):
    run = Run(text, statistics=True, **options)
    assert run.statistics["satClauses"] == 0
    return run


@pytest.mark.parametrize("value", ["min", "max", "split", "reverse_split"])
def test_solutions_come_in_gecodes_order(value, write):
    text = queens(7, f":: int_search(QUEENS,input_order,indomain_{value},complete)")
    values = list(map(int, re.findall(r"= (\d+);", call("fzn-gecode", "-a", write(text)).stdout)))
    rows = [tuple(values[first : first + 7]) for first in range(0, len(values), 7)]
    assert len(rows) == 40 and on_kernel(text, fixed_search=True, all_solutions=True).rows == rows


def test_a_fixed_search_reports_each_improvement_as_the_twin_does():
    text, optimum = ladder(5)
    run = on_kernel(text, fixed_search=True)
    assert run.rows == Run(text, fixed_search=True, without="kernel").rows
    assert len(run.costs) > 10 and run.costs[-1] == optimum


@pytest.mark.parametrize(
    ("annotation", "restarts"),
    [
        ("restart_none", False),
        ("restart_constant(5)", True),
        ("restart_linear(2)", True),
        ("restart_luby(2)", True),
        ("restart_geometric(1.5,2)", True),
    ],
)
def test_a_fixed_search_restarts_only_as_it_is_told(annotation, restarts):
    solve = f"solve :: int_search(PIGEONS,first_fail,indomain_random,complete) :: {annotation} satisfy;"
    run = on_kernel(pigeons(6, solve), fixed_search=True)
    assert run.verdict == "unsatisfiable" and (run.statistics["restarts"] > 0) == restarts
    if annotation == "restart_constant(5)":
        assert run.statistics["failures"] / 10 < run.statistics["restarts"] <= run.statistics["failures"] / 5


@pytest.mark.parametrize("fixed_search", [False, True])
def test_a_warm_start_comes_before_the_annotation(fixed_search):
    hint = (3, 4, 2, 5, 3, 1)
    text, optimum = ladder(6, f":: warm_start(ALL,{list(hint)})")
    run = on_kernel(text, fixed_search=fixed_search)
    assert (run.rows[0], run.costs[-1], run.verdict) == (hint, optimum, "complete")


def test_a_warm_start_is_mended_where_it_clashes():
    run = on_kernel(ladder(6, ":: warm_start(ALL,[3,4,2,2,3,9])")[0])
    assert run.rows[0][:3] == (3, 4, 2) and run.verdict == "complete"
