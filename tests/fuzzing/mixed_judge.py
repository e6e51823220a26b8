"""Holds runs on random mixed models against their exact answers."""

from contextlib import nullcontext
from fractions import Fraction
from math import inf
from random import Random
from unittest.mock import patch

from fzn_linenc import thresholds
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.search.task import Task
from tests.fuzzing.mixed_models import RandomMixed
from tests.relaxation.liar import lying
from tests.support import Run

# HiGHS starts every linear program, and branch and cut goes first.
_EAGER = {"warm_started_size": 0, "tree_delay": 0}
# With their tiny values, these would leave a model without a verdict.
_LIMITING = ("widest_domain_bits", "largest_value_bits")
_REFUSING = {"most_function_cases", "widest_factor_bits"}


def exact_points(text, **options):
    """The run, and the exact values of the variables in each solution that it prints."""
    points, announce = [], Task.announce

    def watched(task, values, *rest, **more):
        announce(task, values, *rest, **more)
        if check := task.model.float_fault:
            points.append({x.name: check.formulas.value(x, values) for x in task.model.variables})

    with patch.object(Task, "announce", watched):
        return Run(text, **options), points


def examine_mixed(seed):
    """Returns how the model was solved, and the kind of answer."""
    model, random = RandomMixed(seed), Random(~seed)
    text, costs = model.flatzinc(), model.costs()
    share = random.choice((0, 0.1, 0.4))
    limits = {
        name: row.tiny
        for name, row in thresholds.TABLE.items()
        if name not in _LIMITING and random.random() < share
    }
    limits |= _EAGER if seed % 3 else {}
    options = random.choice([{}] * 6 + [{"without": "relaxation"}, {"without": "kernel"}])
    with thresholds.overridden(**limits), lying(seed) if seed % 3 == 2 else nullcontext():
        try:
            way = "mixed" if read_model(text.encode()).continuous else "eliminated"
        except InputError as refusal:
            assert "too many values" in refusal.cause and limits.keys() & _REFUSING
            return "refused under a tiny limit"
        run, points = exact_points(text, all_solutions=True, **options)
    assert all(map(model.admits, points))
    least = min(costs.values(), default=None)
    if least is None or least == -inf:
        assert run.verdict == ("unsatisfiable" if least is None else "unbounded")
        return f"{way}, {run.verdict}"
    if not model.sense:
        shown = [name for name in model.integers if name.startswith("i")]
        assert {tuple(point[x] for x in shown) for point in points} == {key[: len(shown)] for key in costs}
        return f"{way}, listed"
    cost = model.sense * points[-1][model.objective]
    assert run.verdict == "complete"
    assert 0 <= cost - least <= max(abs(cost) / 10**9, Fraction(1, 10**12))
    return f"{way}, optimal"
