"""Constraints whose size must not follow the width of their domains."""

import pytest

from tests.support import Run


@pytest.mark.parametrize("domain", ["0..1000000000", "int"])
@pytest.mark.parametrize(
    ("goal", "least_x", "best"),
    [("maximize", 0, 900_000_000), ("maximize", 500_000_001, 6), ("minimize", 500_000_001, 0)],
)
def test_a_diagram_with_wide_labels(domain, goal, least_x, best):
    labels = "0..500000000, 500000001..1000000000, 7..900000000, 0..6"
    run = Run(
        f"var {domain}: x; var {domain}: y :: output_var; constraint int_le({least_x},x);"
        f"constraint linenc_mdd([x,y],[1,2,2],[1,1,2,3],[{labels}],[2,3,0,0]); solve {goal} y;"
    )
    assert (run.verdict, run.rows[-1]) == ("complete", (best,))
