"""When a formula is given up for a fresh one."""

from types import SimpleNamespace

import pytest

from fzn_linenc.search.events import Note
from fzn_linenc.search.stalls import Stalls
from fzn_linenc.thresholds import LIMITS, overridden
from tests.fuzzing.random_models import LayeredModel, RandomModel
from tests.fuzzing.test_random_models import SCALE, check_optimum
from tests.support import Run, pigeonhole

STALL = LIMITS.stall_work


@pytest.fixture
def bounds():
    return SimpleNamespace(work=0, lower=0, upper=1000, best=[1])


def gives_up_after(stalls, bounds, work, **moved):
    before = bounds.lower, bounds.upper
    vars(bounds).update(moved, work=bounds.work + work)
    stalls.note_turn(before)
    return stalls.gives_up(clauses=0)


@pytest.mark.parametrize(
    ("moved", "is_stall"),
    [({}, True), ({"lower": 1}, True), ({"lower": 500}, False), ({"upper": 999}, False)],
)
def test_a_better_solution_or_a_stride_of_the_bound_is_progress(bounds, moved, is_stall):
    stalls = Stalls(bounds)
    assert not gives_up_after(stalls, bounds, STALL - 1)
    assert gives_up_after(stalls, bounds, 1, **moved) == is_stall


def test_a_fresh_formula_is_kept_until_the_next_would_differ(bounds):
    """Otherwise no formula might last long enough for a proof."""
    stalls = Stalls(bounds)
    assert gives_up_after(stalls, bounds, STALL)
    stalls.note_formula()
    assert not gives_up_after(stalls, bounds, 100 * STALL)
    assert not gives_up_after(stalls, bounds, 1, upper=999)
    assert gives_up_after(stalls, bounds, 100 * STALL)


def used(text, **options):
    notes = [event.text for event in Run(text, verbose=True, **options).events if isinstance(event, Note)]
    lines = [note.removeprefix("using ") for note in notes if note.startswith("using ")]
    return [name for line in lines for name in line.split(", ")]


@pytest.mark.parametrize(
    ("options", "is_used"),
    [
        ({}, True),
        ({"without": "afresh"}, False),
        ({"sat_solver": "glucose4"}, False),
        ({"strategy": "lns"}, False),
    ],
)
def test_only_a_free_search_starts_afresh(options, is_used):
    with overridden(stall_work=1, first_turn=1):
        assert used(pigeonhole(7), **options).count("afresh") == is_used


def test_a_first_solution_is_progress(monkeypatch):
    """However long it took to find."""
    with overridden(stall_work=1, first_turn=1):
        monkeypatch.setattr(Stalls, "gives_up", lambda stalls, _: waits.append(waited(stalls)))
        waits = []
        Run(pigeonhole(5), without="construct")
    assert next(wait for wait in waits if wait is not None) == 0


def waited(stalls):
    return stalls._bounds.work - stalls._moved_at if stalls._bounds.best else None


def test_starting_afresh_at_every_turn_loses_no_optimum(monkeypatch):
    fresh_starts = []

    def gives_up_at_once(stalls, _):
        is_new = bool(stalls._bounds.best) and stalls._bounds.upper != stalls._built_for
        stalls.has_stalled |= is_new
        fresh_starts.append(is_new)
        return is_new

    monkeypatch.setattr(Stalls, "gives_up", gives_up_at_once)
    with overridden(first_turn=1):
        for seed in range(80 * SCALE):
            model = (RandomModel, LayeredModel)[seed % 2](seed, optimise=True)
            check_optimum(model.text(), model.optimum(), seed=seed)
    assert sum(fresh_starts) > 10
