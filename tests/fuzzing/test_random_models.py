"""Every builtin, encoder and engine in turn against brute force, where the campaigns only sample them."""

import os
from functools import cache

import pytest

from fzn_linenc.options import ENCODERS, SORTERS
from tests.fuzzing.random_models import BUILTINS, LINEAR, RandomModel
from tests.support import Run

# Set LINENC_SEEDS=N for a run N times as long.
SCALE = int(os.environ.get("LINENC_SEEDS", 1))
ENGINES = (
    *("cadical195", "cadical153", "cadical103", "kissat404"),
    *("glucose4", "minisat22", "lingeling", "maplechrono"),
)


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


@pytest.mark.parametrize("builtin", BUILTINS)
def test_each_builtin(builtin):
    """Presolve tabulates small arithmetic, so only without it are the circuits reached."""
    for int_encoding in "auto", "order", "log":
        for without in "", "simplify,inline,definitions":
            check(RandomModel, 3, (builtin,), int_encoding=int_encoding, without=without)


@pytest.mark.parametrize("int_encoding", ["auto", "order", "log"])
@pytest.mark.parametrize("encoder", ENCODERS)
def test_each_encoder(encoder, int_encoding):
    check(RandomModel, 25, tuple(LINEAR), encoder=encoder, int_encoding=int_encoding)


@pytest.mark.parametrize("grouping", ["on", "off"])
@pytest.mark.parametrize("sorter", SORTERS)
def test_each_sorter(sorter, grouping):
    options = {"encoder": "sn", "objective_encoder": "sn-opt", "sorter": sorter, "grouping": grouping}
    check(RandomModel, 25, tuple(LINEAR), **options)


@pytest.mark.parametrize("engine", ENGINES)
def test_other_engines(engine):
    check(RandomModel, 8, sat_solver=engine)
    check(RandomModel, 8, tuple(LINEAR), sat_solver=engine, encoder="ld-sn", strategy="core")
