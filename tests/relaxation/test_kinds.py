"""The rows of every kind of constraint, on the fuzzer's models, with the relaxation made to go first."""

from contextlib import nullcontext
from unittest.mock import patch

import pytest

from fzn_linenc.relaxation.search import solver
from fzn_linenc.search.strategies import relaxation
from tests.fuzzing.cases import draw_case
from tests.fuzzing.runs import metered
from tests.fuzzing.sandbox import examine_case
from tests.fuzzing.settings import Settings
from tests.relaxation.liar import lying

_QUESTIONS = ("all_solutions", "all_optimal", "pareto")


def check(seeds, lies):
    with patch.multiple(relaxation, _may_help=bool, _is_integer_program=lambda *_: True), metered():
        for seed in seeds:
            case, table = draw_case("tiny", seed)
            options = {name: True for name in _QUESTIONS if case.runs[0].options.get(name)}
            options["without"] = "kernel," + ("", "propagate,simplify", "definitions")[seed % 3]
            settings = Settings(
                options, ["relaxation_from", "least_arithmetic", "heavy_arithmetic", "relaxation_lead"]
            )
            with lying(seed) if lies else nullcontext():
                finding = examine_case(case._replace(runs=[settings]), table)
            assert not finding.fault, f"seed {seed}: {finding.fault}\n{finding.detail}"


@pytest.mark.parametrize("lies", [False, True])
def test_no_kind_loses_a_solution(lies):
    with patch.object(solver, "linearised", wraps=solver.linearised) as linearised:
        check(range(200 * lies, 200 * lies + 200), lies)
    assert linearised.call_count > 100
