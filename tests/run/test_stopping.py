"""Stopping when the best solution is good enough."""

import io
from datetime import timedelta

import pytest

from fzn_linenc import solve
from fzn_linenc.cli.printer import Printer
from fzn_linenc.options import Options
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.stopping import reason_to_stop
from fzn_linenc.search.events import Bound, Solution, Started
from tests.compatibility.test_command import KNAPSACK, PAIRS, SOLVED
from tests.support import ENDLESS, assert_refused, linenc, minizinc, statistics


@pytest.mark.parametrize(
    ("sense", "unit", "cost", "bound", "rule", "met", "unmet"),
    [
        (1, None, 200, 198, "rel_gap", "0.01", "0.0099"),
        (-1, None, -200, -202, "rel_gap", "1e-2", "0.0099"),
        (1, (1, 10), 3, 0, "abs_gap", "0.3", "0.29999999999999999999"),
        (1, None, -5, None, "target", "-5", "-5.5"),
        (-1, (1, 4), -10, -99, "target", "2.5", "2.51"),
        (1, None, 10**20 + 1, 0, "target", str(10**20 + 1), "1e20"),
    ],
)
def test_each_rule_is_exact(sense, unit, cost, bound, rule, met, unmet):
    def reason(value):
        outcome = Outcome(Options(**{rule: value}), Printer(io.StringIO()), 0)
        outcome.take(Started([], sense, unit))
        assert reason_to_stop(outcome) is None
        for event in [Solution([], cost, ""), *[Bound(bound, "")] * (bound is not None)]:
            outcome.take(event)
        return reason_to_stop(outcome)

    assert reason(met) and not reason(unmet)


@pytest.mark.parametrize(
    ("flag", "value"), [("--relGap", 0.06), ("--absGap", 1), ("--target", 17), ("--stall-time", 100)]
)
def test_a_stop_claims_no_optimum(flag, value, write):
    done = linenc("-s", flag, value, write(ENDLESS))
    assert (done.returncode, done.stderr) == (0, "") and "objective = 17;" in done.stdout
    assert "=====" not in done.stdout and statistics(done.stdout)["stoppedBy"] == f'"{flag[2:]}"'


def test_a_rule_that_is_never_met_leaves_the_proof(write):
    assert linenc("--relGap", 0, "--target", 22, write(KNAPSACK)).stdout == SOLVED


def test_from_python_and_through_minizinc(write):
    for rule in {"rel_gap": 0.1}, {"target": 17}, {"stall_time": timedelta(seconds=0.1), "processes": 2}:
        result = solve(text=ENDLESS, **rule)
        assert (result.status, result.objective) == ("satisfied", 17)
    text = f"var 2..{2**31}: x; var 2..{2**31}: y; solve minimize -17 - (x * y = {10**18 + 3});"
    for flags in ["--relGap", 0.1], ["--target", -17]:
        assert minizinc(*flags, write(text, "m.mzn")).stdout.endswith("----------\n")


def test_a_rule_without_an_objective_gets_a_warning(write):
    assert "--relGap is ignored: it needs a single objective" in linenc("--relGap", 1, write(PAIRS)).stderr


@pytest.mark.parametrize("flags", [["--relGap", "1%"], ["--absGap", "-1"], ["--target", "nan"]])
def test_a_bad_value_is_refused(flags, write):
    assert_refused(linenc(*flags, write(PAIRS)), *flags)
