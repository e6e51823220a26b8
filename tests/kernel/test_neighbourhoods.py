"""Each kind of neighbourhood, alone."""

from random import Random

import pytest

from fzn_linenc.kernel.kernel import UNLIMITED
from fzn_linenc.kernel.neighbourhoods import search, table
from tests.kernel.models import ladder, loaded, project, tour
from tests.support import Run

MODELS = {"ladder": ladder(60), "tour": tour(0), "project": project(0)}


def improved(text, name, monkeypatch):
    """From a worst solution, by only the kinds of this name. The first and the last cost."""
    kernel, task = loaded(text)
    kinds = [kind for kind in table.kinds_for(kernel) if kind.name.startswith(name)]
    assert kinds
    monkeypatch.setattr(search, "kinds_for", lambda _: kinds)
    lo, hi = kernel.solver.bounds(kernel.loaded.cost)
    kernel.solver.open_scope()
    kernel.solver.require(-kernel.costs_at_most((lo + min(hi, 900)) // 2))
    assert kernel.run(kernel.activity, UNLIMITED, UNLIMITED)
    first = kernel.engine.best_cost
    search.NeighbourhoodSearch(kernel, Random(0)).search(150_000)
    assert task.admits(best := kernel.best_solution()) and task.cost_of(best) == kernel.engine.best_cost
    return first, kernel.engine.best_cost


@pytest.mark.parametrize(
    ("name", "model"),
    [
        (name, model)
        for name in table.NEIGHBOURHOODS
        for model in MODELS
        if "route" not in name or model == "tour"
    ],
)
def test_each_kind_closes_most_of_the_gap(name, model, monkeypatch):
    text, optimum = MODELS[model]
    first, last = improved(text, name, monkeypatch)
    assert 0 <= last - optimum < (first - optimum) / 2


def test_relax_and_reconstruct_improves(monkeypatch):
    text, optimum = ladder(60, ":: relax_and_reconstruct(ALL,80)")
    first, last = improved(text, "relax_and_reconstruct", monkeypatch)
    assert 0 <= last - optimum < (first - optimum) / 2


def test_relax_and_reconstruct_frees_the_share_that_it_names():
    kernel, _ = loaded(ladder(60, ":: relax_and_reconstruct(ALL,80)")[0])
    [kind] = [kind for kind in table.kinds_for(kernel) if kind.name == "relax_and_reconstruct"]
    assert (len(kind.pool), kind.size) == (60, 12)


@pytest.mark.parametrize("build", [tour, project])
def test_the_strategy_still_proves_the_optimum(build):
    for text, optimum in map(build, range(3)):
        run = Run(text, strategy="lns")
        assert (run.verdict, run.costs[-1]) == ("complete", optimum)
