"""The checker's shortcuts, against the plain meanings."""

from random import Random

import pytest

from fzn_linenc.flatzinc.evaluate import Checker
from fzn_linenc.flatzinc.source import read_model
from tests.fuzzing.meanings import GLOBALS


@pytest.mark.parametrize("strict", [False, True])
def test_the_sweep_over_boxes_misses_no_overlap(strict):
    random, verdicts = Random(0), []
    for _ in range(600):
        count = random.randint(2, 5)
        corners = [[random.randint(-3, 4) for _ in range(count)] for _ in "xy"]
        sizes = [[random.randint(-1, 4) for _ in range(count)] for _ in "xy"]
        arguments = ",".join(map(str, [*corners, *sizes, str(strict).lower()]))
        model = read_model(f"constraint linenc_diffn({arguments}); solve satisfy;".encode())
        verdicts.append(Checker(model).fault([]) is None)
        assert verdicts[-1] == GLOBALS["linenc_diffn"](*corners, *sizes, strict), arguments
    assert 100 < sum(verdicts) < 500
