"""Random mixed models against the oracle. For more: python -m tests.search.mixed.test_random_models 5000"""

import sys
from collections import Counter
from contextlib import nullcontext
from fractions import Fraction
from math import inf
from random import Random
from unittest.mock import patch

import pytest

from fzn_linenc import thresholds
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.search.task import Task
from tests.relaxation.liar import lying
from tests.search.mixed.oracle import RandomMixed
from tests.support import Run

# HiGHS starts every linear program, and branch and cut goes first.
_EAGER = {"warm_started_size": 0, "tree_delay": 0}
_TINY = ["counted_float_bits", "elimination_work", "benders_cut_bits", "estimate_bits", "assumed_reach"]
_TINY += ["scaled_row_bits", "bounding_programs", "largest_cut_coefficient", "relaxation_turn", "short_cut"]


def exact_points(text, **options):
    """The run, and the exact values of the variables in each solution that it prints."""
    points, announce = [], Task.announce

    def watched(task, values, *rest, **more):
        announce(task, values, *rest, **more)
        if check := task.model.float_fault:
            points.append({x.name: check.formulas.value(x, values) for x in task.model.variables})

    with patch.object(Task, "announce", watched):
        return Run(text, **options), points


def judge(seed):
    """Returns how the model was solved, and the kind of answer."""
    model, random = RandomMixed(seed), Random(~seed)
    text, costs = model.flatzinc(), model.costs()
    limits = {name: thresholds.TABLE[name].tiny for name in _TINY if random.random() < 0.15}
    limits |= _EAGER if seed % 3 else {}
    options = random.choice([{}] * 6 + [{"without": "relaxation"}, {"without": "kernel"}])
    with thresholds.overridden(**limits), lying(seed) if seed % 3 == 2 else nullcontext():
        way = "mixed" if read_model(text.encode()).continuous else "eliminated"
        run, points = exact_points(text, all_solutions=True, **options)
    assert all(map(model.admits, points))
    least = min(costs.values(), default=None)
    if least is None or least == -inf:
        assert run.verdict == ("unsatisfiable" if least is None else "unbounded")
        return way, run.verdict
    if not model.sense:
        shown = [name for name in model.integers if name.startswith("i")]
        assert {tuple(point[x] for x in shown) for point in points} == {key[: len(shown)] for key in costs}
        return way, "listed"
    cost = model.sense * points[-1][model.objective]
    assert run.verdict == "complete"
    assert 0 <= cost - least <= max(abs(cost) / 10**9, Fraction(1, 10**12))
    return way, "optimal"


@pytest.mark.parametrize("first", range(0, 240, 40))
def test_the_oracle_agrees_whatever_highs_says(first):
    kinds = {judge(seed) for seed in range(first, first + 40)}
    assert {("mixed", "optimal"), ("mixed", "unsatisfiable")} <= kinds


if __name__ == "__main__":
    print(Counter(map(judge, range(int(sys.argv[1])))))
