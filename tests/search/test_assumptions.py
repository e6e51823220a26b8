"""Cores of assumptions, against brute force. MiniZinc reaches them through fzn_assume.mzn."""

import re

import pytest

from fzn_linenc.search.events import Core
from tests.search.random_goals import RandomGoals
from tests.support import MINIZINC, Run, call, linenc, minizinc


def cores(run):
    return [event.entries for event in run.events if isinstance(event, Core)]


@pytest.mark.parametrize("seed", range(80))
def test_each_core_is_true_and_the_last_is_minimal(seed):
    model = RandomGoals(seed)
    tests = dict(model.test(tightness=0.5) for _ in range(model.random.randint(1, 6)))
    model.constraints.append(f"fzn_assume([{','.join(tests)},true])")
    name, value = model.number()
    goal, sense = [("satisfy", 0), (f"minimize {name}", 1), (f"maximize {name}", -1)][seed % 3]
    run = Run(model.text(goal), all_solutions=True, sat_solver="kissat" if seed % 7 == 0 else "auto")

    def costs(assumed):
        return [sense * value(p) for p in model.points if all(tests[flag](p) for flag in assumed)]

    found = costs(tests)
    assert run.verdict == ("complete" if found else "unsatisfiable")
    if found and not (sense and name.isidentifier()):
        assert not cores(run) and (sense or len(run.rows) == len(found))
        return
    bound = [f"{name} {'<' if sense > 0 else '>'} {sense * min(found)}"] if found else []

    def is_core(flags):
        return not [cost for cost in costs(flags) if not found or cost < min(found)]

    for core in cores(run):
        flags = [entry for entry in core if entry in tests]
        assert core == flags + bound and is_core(flags)
    assert not any(is_core(set(flags) - {flag}) for flag in flags)


def test_a_core_does_not_rest_on_assumed_bounds():
    text = """var int: x; var bool: far; var bool: near; var bool: other;
        constraint int_le_reif(100000,x,far); constraint int_le_reif(x,5,near);
        constraint fzn_assume([far,other,near]); solve satisfy;"""
    assert cores(Run(text))[-1] == ["far", "near"]


def test_an_assumption_does_not_make_a_continuous_variable_discrete(write):
    text = "var 0.0..1.0: f; var bool: b; constraint float_eq_reif(f,0.5,b); constraint fzn_assume([b]);"
    text += "var bool: c; constraint float_lin_eq_reif([3.0],[f],1.0,c); constraint fzn_assume([c]);"
    done = linenc(write(text + "solve satisfy;", "m.fzn"))
    assert done.stdout == "%%%mzn-core: [b, c]\n=====UNSATISFIABLE=====\n"


def test_the_core_comes_before_the_verdict(write):
    text = "var bool: b; constraint fzn_assume([b,false]); solve satisfy;"
    assert linenc(write(text, "m.fzn")).stdout == "%%%mzn-core: [false]\n=====UNSATISFIABLE=====\n"


def test_minizinc_names_the_expressions(write):
    """Before 2.10 there is no `assume`, but a model may include the predicate behind it."""
    version = re.search(r"version (\d+)\.(\d+)", call(MINIZINC, "--version").stdout)
    is_new = tuple(map(int, version.groups())) >= (2, 10)
    file, name = ("assume", "assume") if is_new else ("assume/fzn_assume", "fzn_assume")
    text = f"""include "experimental/{file}.mzn"; var 1..10: x; var 1..10: y;
        var bool: wide :: add_to_output; constraint wide -> x + y > 15;
        constraint {name}([y > 1, x < 3, wide]);"""
    core, verdict = minizinc(write(text, "m.mzn")).stdout.splitlines()
    assert verdict == "=====UNSATISFIABLE====="
    assert re.fullmatch(r"%%%mzn-core: \[x < 3, wide\]" if is_new else r"%%%mzn-core: \[\w+, wide\]", core)
