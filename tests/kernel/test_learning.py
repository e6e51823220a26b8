"""Learnt clauses against planted solutions, creeping cycles, and lazy decomposition."""

from contextlib import nullcontext

import pytest

from fzn_linenc.kernel.branching.base import Variables
from fzn_linenc.kernel.branching.simple import RandomValues
from fzn_linenc.kernel.complete import CompleteSearch
from fzn_linenc.kernel.kernel import UNLIMITED
from fzn_linenc.thresholds import overridden
from tests.fuzzing.sandbox import Sandbox
from tests.kernel.models import loaded, pigeons, project, tour
from tests.kernel.planting import full_solution
from tests.search.test_propagator import knapsack
from tests.support import Run

WIDE = 10**10


def packing(seed):
    text, _, optimum = knapsack(seed)
    return text, -optimum


def conflicts_under_the_optimum(build, seed):
    """With the optimum planted, search for it again and again, while clauses are learnt and deleted."""
    text, optimum = build(seed)
    with overridden(first_learnt_limit=20):
        kernel, task = loaded(text, seed=seed)
        kernel.solver.plant(planted := full_solution(kernel, 100_000))
        assert planted[kernel.loaded.cost] == optimum
        lead, search = RandomValues(kernel.domains, seed), CompleteSearch(kernel)
        for slack in range(40, -1, -1):
            kernel.solver.assume(kernel.costs_at_most(optimum + slack))
            assert kernel.solver.is_consistent()
            lead.prepare(Variables(kernel.structure.undefined))
            assert kernel.run(lead, UNLIMITED, UNLIMITED) and task.admits(kernel.incumbent())
        conflicts = kernel.solver.conflicts
        assert search.search(optimum - 1, UNLIMITED) is False
    return conflicts


@pytest.mark.parametrize("build", [tour, project, packing])
def test_no_learnt_clause_cuts_off_the_optimum(build):
    with Sandbox(nullcontext) as sandbox:
        counts = [sandbox.call(conflicts_under_the_optimum, build, seed) for seed in range(8)]
    assert all(type(count) is int for count in counts), counts
    assert sum(counts) > 30


def refute_a_planted_lie():
    kernel, _ = loaded(pigeons(4))
    kernel.solver.plant([lo for lo, _ in map(kernel.solver.bounds, range(len(kernel.domains)))])
    return CompleteSearch(kernel).search(UNLIMITED, UNLIMITED)


def test_the_checked_build_notices_a_clause_that_cuts_off_what_was_planted():
    with Sandbox(nullcontext) as sandbox:
        assert "the planted solution" in sandbox.call(refute_a_planted_lie).detail


@pytest.mark.parametrize(
    "back",
    [
        "int_lt(y,x)",
        "int_lin_le([1,-1,1],[y,x,i],0)",
        "array_var_int_element(i,[x,z],y); constraint int_le(z,x)",
        "int_max(x,z,y); constraint int_le(z,x)",
        "int_min(y,z,x); constraint int_le(y,z)",
    ],
)
def test_a_creeping_cycle_ends_in_few_conflicts(back):
    """Presolve gives up on it, and each lap would gain only one of 10^10 values."""
    text = "".join(f"var 0..{WIDE}: {name};" for name in "xyz") + "var 1..2: i;"
    run = Run(f"{text} constraint int_lt(x,y); constraint {back}; solve satisfy;", statistics=True)
    assert run.verdict == "unsatisfiable"
    assert run.statistics["failures"] < 10 and run.statistics["satClauses"] == 0


def test_a_bound_leaps_to_where_its_cycle_ends():
    text = f"var 0..{WIDE}: x :: output_var; var 0..{WIDE}: y; constraint int_lt(x,y);"
    run = Run(f"{text} constraint int_max(x,1000,y); solve maximize x;", statistics=True)
    assert (run.verdict, run.rows[-1], run.statistics["satClauses"]) == ("complete", (999,), 0)


@pytest.mark.parametrize("encoder", ["ld-mdd", "ld-sn"])
@pytest.mark.parametrize("role", ["constraints", "objective"])
def test_busy_sums_are_written_as_clauses(role, encoder):
    options = {"encoder": encoder, "objective_encoder": "lcg"}
    if role == "objective":
        options = {"encoder": "lcg", "objective_encoder": encoder}
    decomposed = clauses = 0
    for seed in range(6):
        text, optimum = packing(seed)
        with overridden(busy_sum=1):
            run = Run(text, decompose_at=0, strategy="descent", statistics=True, **options)
        assert (run.verdict, run.costs[-1], run.statistics["satClauses"]) == ("complete", optimum, 0)
        decomposed += run.statistics["decomposedSums"]
        clauses += run.statistics.get(f"{encoder.replace('-', '_')}Clauses", 0)
    assert clauses > 10 * decomposed > 0


@pytest.mark.parametrize("encoder", ["lcg", "ld-mdd", "ld-sn"])
def test_decomposition_in_mid_enumeration_loses_no_solution(encoder):
    text, feasible, _ = knapsack(0, "satisfy")
    with overridden(busy_sum=1):
        run = Run(text, encoder=encoder, decompose_at=0, all_solutions=True, statistics=True)
    assert sorted(run.rows) == feasible and run.statistics["satClauses"] == 0
    assert (run.statistics["decomposedSums"] > 0) == (encoder != "lcg")
