"""Whole models against brute force, under every setting."""

import os
from functools import cache

import pytest

from fzn_linenc.flatzinc.signatures import SIGNATURES
from fzn_linenc.options import ENCODERS, PRESOLVE_PASSES, SEARCH_INGREDIENTS, SORTERS, STRATEGIES
from tests.fuzzing.random_models import BUILTINS, LINEAR, LayeredModel, RandomModel
from tests.support import Run

# Set LINENC_SEEDS=N for a run N times as long.
SCALE = int(os.environ.get("LINENC_SEEDS", 1))


@cache
def case(kind, seed, optimise, names=None):
    model = kind(seed, names and list(names), optimise) if kind is RandomModel else kind(seed, optimise)
    return model.text(), model.optimum() if optimise else model.rows()


def check(kind, seeds, names=None, **options):
    for seed in range(seeds * SCALE):
        text, rows = case(kind, seed, False, names)
        run = Run(text, all_solutions=True, **options)
        assert sorted(run.rows) == rows, text
        assert run.verdict == ("complete" if rows else "unsatisfiable"), text
        check_optimum(*case(kind, seed + 10**6, True, names), **options)


def check_optimum(text, optimum, **options):
    run = Run(text, **options)
    assert run.verdict == ("complete" if optimum else "unsatisfiable"), text
    assert run.costs == sorted(set(run.costs), reverse=True), text
    assert run.costs[-1:] == ([optimum[0]] if optimum else []), text
    assert not optimum or max(run.bounds) == optimum[0], text


def test_the_generator_covers_every_builtin():
    assert set(BUILTINS) == {name for name in SIGNATURES if not name.startswith("linenc_")}


@pytest.mark.parametrize("int_encoding", ["auto", "order", "log"])
@pytest.mark.parametrize("builtin", BUILTINS)
def test_each_builtin(builtin, int_encoding):
    check(RandomModel, 5, (builtin,), int_encoding=int_encoding)


@pytest.mark.parametrize("builtin", BUILTINS)
def test_each_builtin_without_presolve(builtin):
    """Presolve tabulates small arithmetic, so this is what reaches the circuits."""
    for int_encoding in "auto", "log":
        check(RandomModel, 5, (builtin,), int_encoding=int_encoding, without="simplify,inline,definitions")


@pytest.mark.parametrize("int_encoding", ["auto", "order", "log"])
@pytest.mark.parametrize("encoder", ENCODERS)
def test_each_encoder(encoder, int_encoding):
    check(RandomModel, 25, encoder=encoder, int_encoding=int_encoding)
    check(RandomModel, 25, tuple(LINEAR), encoder=encoder, int_encoding=int_encoding)


@pytest.mark.parametrize("grouping", ["on", "off"])
@pytest.mark.parametrize("sorter", SORTERS)
def test_each_sorter(sorter, grouping):
    check(
        RandomModel,
        25,
        tuple(LINEAR),
        encoder="sn",
        objective_encoder="sn-opt",
        sorter=sorter,
        grouping=grouping,
    )


@pytest.mark.parametrize("without", ["", *PRESOLVE_PASSES, ",".join(PRESOLVE_PASSES)])
def test_each_presolve_pass_may_be_left_out(without):
    check(RandomModel, 40, without=without)
    check(LayeredModel, 60, without=without)


@pytest.mark.parametrize("encoder", ["auto", "lcg", "ld-mdd", "ld-sn"])
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_each_strategy(strategy, encoder):
    for seed in range(40 * SCALE):
        for kind in RandomModel, LayeredModel:
            options = {"int_encoding": "log" if seed % 4 == 0 else "auto", "decompose_at": 0, "seed": seed}
            check_optimum(*case(kind, seed + 10**6, True), strategy=strategy, encoder=encoder, **options)


@pytest.mark.parametrize("without", SEARCH_INGREDIENTS)
def test_each_search_ingredient_may_be_left_out(without):
    check(LayeredModel, 15, without=without)


@pytest.mark.parametrize(
    "engine",
    [
        "cadical195",
        "cadical153",
        "cadical103",
        "kissat404",
        "glucose4",
        "minisat22",
        "lingeling",
        "maplechrono",
    ],
)
def test_other_engines(engine):
    check(RandomModel, 8, sat_solver=engine)
    check(RandomModel, 8, tuple(LINEAR), sat_solver=engine, encoder="ld-sn", strategy="core")


def test_all_optimal_solutions():
    for seed in range(40 * SCALE):
        for kind in RandomModel, LayeredModel:
            text, optimum = case(kind, seed + 10**6, True)
            ties = [solution for solution in Run(text, all_optimal=True).solutions if solution.tie]
            assert sorted({tuple(tie.row) for tie in ties}) == (optimum[1] if optimum else []), text
            assert all(tie.cost == optimum[0] for tie in ties)
