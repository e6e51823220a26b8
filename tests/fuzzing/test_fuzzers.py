"""The fuzzers themselves: what they cover, and that they notice, survive and shrink a failure."""

import os
import re
from contextlib import nullcontext
from unittest.mock import patch

import pytest

from fzn_linenc.flatzinc.signatures import FLOAT_SIGNATURES, IRRATIONAL, SIGNATURES
from fzn_linenc.search.events import Bound, Decided, Solution
from fzn_linenc.search.propagator import branching
from tests.fuzzing.cases import KINDS, draw_case
from tests.fuzzing.judge import examine
from tests.fuzzing.mixed_models import RandomMixed
from tests.fuzzing.reach import probe_seeds
from tests.fuzzing.records import record, recorded
from tests.fuzzing.runs import Run
from tests.fuzzing.sandbox import Sandbox, examine_case, examine_seed
from tests.fuzzing.shrinking import shrink
from tests.fuzzing.truth import truth_of
from tests.support import ROOT, call

_TABULATED = {f"float_{name}" for name in IRRATIONAL}


def test_every_irrational_function_is_drawn_in_the_mixed_models():
    assert (
        set(re.findall(r"\w+", "".join(RandomMixed(seed).flatzinc() for seed in range(1500)))) >= _TABULATED
    )


@pytest.mark.parametrize("kind", KINDS)
def test_every_predicate_and_search_choice_is_drawn(kind):
    text = "".join([draw_case(kind, seed)[0].model.text() for seed in range(1500)])
    wanted = {*SIGNATURES, *FLOAT_SIGNATURES, "fzn_assume", "goal_hierarchy", "warm_start"} - _TABULATED
    wanted |= {*branching._VARIABLE_CHOICES, *branching._VALUE_CHOICES}
    assert not wanted - set(re.findall(r"\w+", text))


def test_the_planted_solution_is_one():
    for seed in range(300):
        case, _ = draw_case("planted", seed)
        truth = truth_of(case)
        assert truth.solutions or truth.near_misses, seed


@pytest.mark.timeout(900)  # it runs thousands of models, each of which the sandbox guards against a hang
def test_every_threshold_is_crossed():
    """The last few take a campaign thousands of models, so from there the settings aim at them."""
    with Sandbox(nullcontext) as sandbox:
        uncrossed = sandbox.call(probe_seeds, "mixed", range(400), seconds=120)
    with Sandbox() as sandbox:
        for turn in range(60):
            for kind, count in ("tiny", 60), ("planted", 25):
                seeds, wanted = (
                    range(turn * count, (turn + 1) * count),
                    uncrossed if turn > 4 and turn % 3 else (),
                )
                left = uncrossed and sandbox.call(probe_seeds, kind, seeds, wanted)
                uncrossed = [name for name in uncrossed if name in left]
    assert not uncrossed


def _raised(event):
    return event._replace(cost=event.cost + 1) if isinstance(event, Bound) else event


def _refuted(event):
    return Decided("unsatisfiable") if isinstance(event, Decided) else event


def _shifted(event):
    return event._replace(row=[value + 1 for value in event.row]) if isinstance(event, Solution) else event


def _withheld(event):
    return None if isinstance(event, Solution) and sum(event.row) % 2 else event


def faults_under(lie, kind):
    send = Run.send
    with patch.object(Run, "send", lambda run, event: send(run, lie(event))):
        return {examine_seed(kind, seed).fault for seed in range(40 if kind == "tiny" else 10)}


@pytest.mark.parametrize(
    ("lie", "kinds", "fault"),
    [
        (_raised, KINDS, "a false bound"),
        (_refuted, KINDS, "a false unsatisfiable"),
        (_shifted, KINDS, "a false solution"),
        (_withheld, KINDS, "a false optimum"),
        (_withheld, ["tiny"], "a false list of solutions"),
    ],
)
def test_a_lie_is_noticed(lie, kinds, fault):
    with Sandbox() as sandbox:
        assert all(fault in sandbox.call(faults_under, lie, kind) for kind in kinds)


def spin():
    while True:
        pass


def test_the_sandbox_outlives_an_abort_and_a_hang():
    with Sandbox() as sandbox:
        assert sandbox.call(os.abort).fault.startswith("death")
        hang = sandbox.call(spin, seconds=0.1)
        assert hang.fault == "a hang" and "in spin" in hang.detail
        assert sandbox.call(abs, -1) == 1


def test_a_failure_is_shrunk_and_can_be_replayed():
    def fails(case):
        return "linenc_circuit" in case.model.text()

    case = shrink(next(filter(fails, (draw_case("planted", seed)[0] for seed in range(100)))), fails, 1000)
    assert len(case.model.steps) == len(case.runs) == 1
    assert not case.runs[0].shrunk and not case.runs[0].options
    with Sandbox() as sandbox:
        for seed in range(30):
            case, _ = draw_case("tiny", seed)
            finding = sandbox.call(examine_case, case)
            assert sandbox.call(examine, *recorded(record(case, finding, ""))) == finding


def test_the_command():
    done = call(ROOT / "scripts/fuzz", "--tiny", 20, "--planted", 2, "--seed", 5, "--jobs", 2)
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"20 tiny models in \d+ s: 0 failed.*2 planted models", done.stdout, re.DOTALL)
