"""The complete search's strides and probes, its depth, and the state that it keeps from other searches."""

import pytest

from fzn_linenc.kernel.complete import CompleteSearch
from fzn_linenc.kernel.kernel import UNLIMITED
from fzn_linenc.kernel.strides import Strides
from fzn_linenc.thresholds import overridden
from tests.kernel.models import loaded, pigeons, project, queens, tour


def test_gains_in_a_row_reach_a_far_optimum_in_few_solutions():
    """Each answer is the worst that meets the target."""
    strides, cutoff, optimum, calls = Strides(0), 10**9, 12_345, 0
    while strides.lower <= cutoff:
        calls, target = calls + 1, strides.target(cutoff)
        assert strides.lower <= target <= cutoff
        if target >= optimum:
            strides.note_solution(cutoff, target)
            cutoff = target - 1
        else:
            strides.note_refutation(target)
    assert cutoff + 1 == strides.lower == optimum and calls < 150


def test_a_probe_lasts_for_one_run():
    strides = Strides(200)
    strides.start_run(1000, halvings=2)
    assert strides.target(1000) == 800
    strides.start_run(1000, halvings=0)
    assert strides.target(1000) == 1000


@pytest.mark.parametrize("build", [tour, project])
def test_probes_raise_the_lower_bound_but_never_past_the_optimum(build):
    rises = 0
    for seed in range(6):
        text, optimum = build(seed)
        with overridden(restart_conflicts=2, runs_per_probe=1):
            kernel, task = loaded(text)
            search, cutoff, lowers = CompleteSearch(kernel), 10**6, set()
            while (answer := search.search(cutoff, 50)) is not False:
                assert search.lower <= optimum
                lowers.add(search.lower)
                if answer:
                    assert task.admits(kernel.incumbent()) and kernel.engine.cost <= cutoff
                    cutoff = kernel.engine.cost - 1
        assert cutoff + 1 == optimum
        rises += len(lowers) - 1
    assert rises > 6


def test_a_larger_refutation_has_a_deeper_tree():
    depths = []
    for holes in (6, 20):
        search = CompleteSearch(loaded(pigeons(holes))[0])
        assert search.depth == 0
        assert search.search(UNLIMITED, 300_000) is not True
        depths.append(search.depth)
    assert 0 < 2 * depths[0] < depths[1]


@pytest.mark.parametrize("restores", [True, False])
def test_restored_phases_undo_the_influence_of_another_search(restores):
    kernel, _ = loaded(queens(8))

    def solution(lead):
        assert kernel.run(lead, UNLIMITED, UNLIMITED)
        kernel.solver.restart()
        return kernel.incumbent()

    own = solution(kernel.activity)
    kernel.free.keep_state()
    mirrored = {x: 9 - own[x] for x in range(1, 9)}
    other = solution(kernel.toward(mirrored))
    if restores:
        kernel.free.restore_state()
    assert own != other and solution(kernel.activity) == (own if restores else other)
