"""Local search alone, on models with a planted optimum, and its share of the work."""

from itertools import combinations
from random import Random
from unittest.mock import Mock

import pytest

from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.options import Options
from fzn_linenc.presolve.pipeline import presolve
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.record import Record
from fzn_linenc.search.strategies.local_search import LocalSearch
from fzn_linenc.search.strategies.schedule import Schedule
from fzn_linenc.search.strategies.table import STRATEGIES
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS
from tests.support import Run


def workspace(text):
    task = Task(read_model(text.encode()), Options(), Mock())
    return Bounds(task, Record(task), presolve(task.model, task.request()).problem, is_whole=True)


def play(space, steps):
    strategy = LocalSearch(space)
    for _ in range(steps):
        if not space.closed:
            strategy.step(100_000)


def ring(n):
    """Of each two neighbours one is chosen, so the least number is n / 2."""
    names = [f"x{i}" for i in range(n)]
    lines = [*[f"var 0..1: {name};" for name in names], f"var 0..{n}: cost;"]
    lines += [f"constraint int_lin_le([-1,-1],[{names[i - 1]},{names[i]}],-1);" for i in range(n)]
    lines.append(f"constraint int_lin_eq({[1] * n + [-1]},[{','.join(names)},cost],0);")
    return "\n".join([*lines, "solve minimize cost;\n"])


def colouring(n=60, colours=5):
    """The first nodes are a clique, so no fewer colours will do."""
    random, names = Random(1), [f"c{i}" for i in range(n)]
    pairs = [(a, b) for a, b in combinations(range(n), 2) if (a - b) % colours]
    lines = [f"var 1..20: {name};" for name in (*names, "most")]
    lines += [f"constraint int_ne(c{a},c{b});" for a, b in pairs if b < colours or random.random() < 0.4]
    lines.append(f"constraint array_int_maximum(most,[{','.join(names)}]);")
    return "\n".join([*lines, "solve minimize most;\n"]), colours


def tour(n=40):
    """The stops lie on a line, so the shortest tour goes there and back."""
    places = Random(1).sample(range(1000), n)
    lines = [f"var 1..{n}: s{i}; var 0..1000: d{i};" for i in range(n)] + ["var 0..99999: cost;"]
    lines += [
        f"constraint array_int_element(s{i},{[abs(a - b) for b in places]},d{i});"
        for i, a in enumerate(places)
    ]
    lines.append(f"constraint linenc_circuit([{','.join(f's{i}' for i in range(n))}],1);")
    lines.append(f"constraint int_lin_eq({[1] * n + [-1]},[{','.join(f'd{i}' for i in range(n))},cost],0);")
    return "\n".join([*lines, "solve minimize cost;\n"]), 2 * (max(places) - min(places))


def packing(full=8, bins=14):
    """The items are cut from bins that are nearly full."""
    random = Random(1)
    cuts = [(random.randint(20, 40), random.randint(20, 40)) for _ in range(full)]
    sizes = [size for a, b in cuts for size in (a, b, 97 - a - b)]
    lines = [f"var 1..{bins}: x{i};" for i in range(len(sizes))] + [f"var 0..{bins}: cost;"]
    for k in range(1, bins + 1):
        flags = [f"f{i}_{k}" for i in range(len(sizes))]
        lines += [f"var bool: {f}; constraint int_eq_reif(x{i},{k},{f});" for i, f in enumerate(flags)]
        lines.append(f"var 0..100: l{k}; constraint bool_lin_eq({sizes},[{','.join(flags)}],l{k});")
        lines.append(f"var bool: u{k}; constraint int_le_reif(1,l{k},u{k});")
    lines.append(f"constraint bool_lin_eq({[1] * bins},[{','.join(f'u{k + 1}' for k in range(bins))}],cost);")
    return "\n".join([*lines, "solve minimize cost;\n"]), full


@pytest.mark.parametrize("model", [colouring, tour, packing, lambda: (ring(40), 20)])
def test_it_reaches_the_optimum(model):
    text, optimum = model()
    play(space := workspace(text), 12)
    assert space.upper + 1 == optimum


def test_a_first_solution():
    text, colours = colouring()
    play(space := workspace(text.replace("1..20", f"1..{colours}").replace("minimize most", "satisfy")), 10)
    assert space.best and space.closed


def test_once_charged_for_loading_it_plays_before_a_formula_is_built(monkeypatch):
    """The charge alone pays for the formula, and leaves local search with far the most debt."""
    monkeypatch.setattr(LIMITS, "local_loading", 10**6)
    monkeypatch.setattr(LIMITS, "kernel_head_start", 0)
    monkeypatch.setattr(LIMITS, "first_turn", 1)
    text, colours = colouring()
    text = text.replace("1..20", f"1..{colours}").replace("minimize most", "satisfy")
    run = Run(text, statistics=True, without="relaxation")
    assert run.solutions[0].strategy == "local-search" and not run.statistics["satClauses"]


@pytest.mark.parametrize("options", [{"strategy": "local-search"}, {"without": "local-search"}])
def test_the_flags(options):
    text, optimum = packing(4, 6)
    run = Run(text, **options)
    assert (run.verdict, run.costs[-1]) == ("complete", optimum)
    assert any(solution.strategy == "local-search" for solution in run.solutions) == ("strategy" in options)


def test_it_gives_its_time_back_and_proves_nothing():
    space = workspace(ring(40))
    schedule = Schedule([entry for entry in STRATEGIES if entry.name == "local-search"])
    (player,), lower, shares = schedule.players, space.lower, []
    player.strategy = LocalSearch(space)
    for _ in range(70):
        before, started = (lower, space.upper), space.work
        player.strategy.step(100_000)
        schedule.settle(player, space.work - started, before, (space.lower, space.upper))
        shares.append(player.share)
    assert shares[-1] < shares[0] / 20 and space.lower == lower


def test_it_starts_from_the_solution_of_another():
    """Every other node, but for three in a row at the start: one move from the optimum."""
    space = workspace(ring(2000))
    values = [0] * len(space.problem.domains)
    values[1:2001:2], values[2] = [1] * 1000, 1
    assert space.offer(values) and space.upper == 1000
    play(space, 1)
    assert space.upper == 999
