"""Each predicate, in each position, has the solutions of its meaning. Gecode vouches for the meanings."""

import json
import os
from random import Random

import pytest

from tests.mznlib.batches import POSITIONS, assert_solutions, model, problem
from tests.mznlib.predicates import CASES
from tests.mznlib.versions import VERSION
from tests.support import ROOT, Run, minizinc, solution_texts

ROUNDS = range(int(os.environ.get("LINENC_SEEDS", 1)))
NAMES = [name for name, case in CASES.items() if case.since <= VERSION]
OPTIONS = [{}, {"int_encoding": "log"}, {"without": "propagate,simplify"}]


def problems(name, seed):
    case, random = CASES[name], Random(f"{name} {seed}")
    for position in POSITIONS:
        yield problem(case, position, random, case.shortest, 1)
        yield problem(case, position, random, random.choice((1, 2, 2)), random.choice((0, -2, 5)))
        yield problem(case, position, random, 3, random.choice((1, 0)))
        if case.wide:
            yield problem(case, position, random, random.choice((2, 3)), 1, wide=True)


def has_stand_in(name):
    stand_ins = (ROOT / "mznlib/first_pass/linenc_stand_ins.mzn").read_text()
    return f"predicate {CASES[name].call}_reif(" in stand_ins


def check(batch, write, options, *flags):
    source = write(model(batch), "model.mzn")
    flat = source.with_suffix(".fzn")
    compiled = minizinc("-c", "--no-output-ozn", *flags, source, "--fzn", flat)
    assert compiled.returncode == 0, compiled.stderr
    assert "mznlib" not in compiled.stderr or not batch[0].solutions, compiled.stderr
    run = Run(flat.read_text(), all_solutions=True, **options)
    assert run.verdict != "open"
    assert_solutions(batch, run.rows)


@pytest.mark.parametrize("seed", ROUNDS)
@pytest.mark.parametrize("name", NAMES)
def test_solutions_are_those_of_the_meaning(name, seed, write):
    everything = list(problems(name, seed))
    turn = seed + NAMES.index(name)
    options = OPTIONS[turn % len(OPTIONS)]
    check([p for p in everything if p.solutions], write, options)
    # A problem with no solution needs a run of its own, so the first round takes only one.
    impossible = [p for p in everything if not p.solutions]
    for p in impossible if seed or not impossible else [impossible[turn % len(impossible)]]:
        check([p], write, options)


@pytest.mark.parametrize("name", [name for name in NAMES if VERSION >= (2, 7) and has_stand_in(name)])
def test_reification_survives_the_first_of_two_passes(name, write):
    """By solver_redefinitions.mzn, which MiniZinc 2.6 does not read in that pass."""
    check([problem(CASES[name], "reified", Random(name), 3, 1)], write, {}, "-O2")


@pytest.mark.parametrize("seed", ROUNDS)
@pytest.mark.parametrize("share", range(4))
def test_gecode_agrees_with_the_meanings(share, seed, write):
    batch = [
        problem(CASES[name], "root", Random(f"{name} {seed}"), n, 1)
        for name in NAMES[share::4]
        for n in (2, 3)
        if CASES[name].standard
    ]
    batch = [p for p in batch if p.solutions]
    done = minizinc("-G", "std", "-a", write(model(batch), "model.mzn"), solver="gecode")
    assert done.stdout.endswith("==========\n"), done.stderr
    assert_solutions(batch, list(map(json.loads, solution_texts(done.stdout))))
