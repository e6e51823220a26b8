"""Random mixed models against an exact oracle. A third of them get a HiGHS that lies."""

import pytest

from tests.fuzzing.mixed_judge import examine_mixed


@pytest.mark.parametrize("first", range(0, 240, 40))
def test_the_oracle_agrees_whatever_highs_says(first):
    kinds = {examine_mixed(seed) for seed in range(first, first + 40)}
    assert {"mixed, optimal", "mixed, unsatisfiable"} <= kinds
