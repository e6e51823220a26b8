"""The rule that shares the work among strategies."""

from collections import Counter
from types import SimpleNamespace

import pytest

from fzn_linenc.search.strategies.schedule import Schedule, turn_length
from fzn_linenc.search.strategies.table import Entry
from fzn_linenc.search.weights import Weights
from fzn_linenc.thresholds import overridden


def entry(name, share=0.3, wait=0):
    return Entry(name, "", "nothing", "always", share, wait=wait)


def turns(schedule, count, gains=None, rises=None, absent=()):
    """Who played each turn. In one of its own, a player lowers the cost or raises the bound by so much."""
    lower, upper, names = 0, 10**9, []
    for _ in range(count):
        player = schedule.next([player for player in schedule.players if player.entry.name not in absent])
        names.append(name := player.entry.name)
        after = lower + int((rises or {}).get(name, 0) * (upper - lower)), upper - (gains or {}).get(name, 0)
        schedule.settle(player, 1000, (lower, upper), after)
        lower, upper = after
    return names


def test_without_progress_the_work_follows_the_shares():
    played = Counter(turns(Schedule([entry("large", 0.6), entry("small", 0.2)]), 2000))
    assert played["large"] / played["small"] == pytest.approx(3, rel=0.05)


def test_faster_progress_earns_more_work_but_nobody_starves():
    played = Counter(turns(Schedule(map(entry, ("idle", "slow", "fast"))), 1000, {"slow": 1, "fast": 100}))
    assert played["fast"] > played["slow"] > played["idle"] > 20


def test_a_rising_bound_earns_work_too():
    played = Counter(turns(Schedule(map(entry, ("idle", "prover"))), 60, rises={"prover": 0.2}))
    assert played["prover"] > 1.5 * played["idle"]


def test_merit_fades():
    turns(schedule := Schedule(map(entry, ("idle", "once good"))), 100, {"once good": 100})
    assert Counter(turns(schedule, 400))["idle"] == pytest.approx(200, rel=0.1)


def test_a_bonus_outlasts_merit_and_then_fades():
    schedule = Schedule([entry("prover"), entry("heuristic", 0.1)._replace(bonus=0.8)])
    with overridden(first_turn=1000):
        gaining = Counter(turns(schedule, 200, {"heuristic": 1}))["heuristic"]
    assert Counter(turns(schedule, 2 * gaining))["heuristic"] == pytest.approx(1.5 * gaining, rel=0.1)
    turns(schedule, 20_000)
    assert Counter(turns(schedule, 1000))["heuristic"] == pytest.approx(250, rel=0.1)


@pytest.mark.parametrize(("depth", "ratio"), [(0, 1), (1, 0.3), (40, 0.5), (160, 2), (10_000, 4)])
def test_an_idle_heuristic_gets_work_by_the_depth_of_the_search_tree(depth, ratio):
    schedule = Schedule([entry("prover"), entry("heuristic")._replace(bonus=1e-9)])
    schedule.players[0].strategy = SimpleNamespace(depth=depth, share=None, retired=False)
    played = Counter(turns(schedule, 3000))
    assert played["heuristic"] / played["prover"] == pytest.approx(ratio, rel=0.05)


def test_waiting_earns_no_credit():
    turns(schedule := Schedule(map(entry, ("early", "late"))), 1000, absent=["late"])
    assert Counter(turns(schedule, 100))["early"] > 40


def test_a_first_debt_delays_a_player():
    assert 5 < turns(Schedule([entry("late", wait=50_000), entry("early")]), 200).index("late") < 100


def test_a_light_player_gets_its_weight_of_the_work_and_starts_late():
    schedule = Schedule(map(entry, ("light", "heavy")), Weights({"light": 0.5}))
    assert turns(schedule, 1000)[:100] == ["heavy"] * 100
    assert Counter(turns(schedule, 3000))["light"] == pytest.approx(1000, rel=0.05)


def test_turns_grow_with_the_run():
    assert 0 < turn_length(0) < turn_length(10**10) < 10**10 / 2
