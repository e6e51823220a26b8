"""A variable's representation follows its use."""

import pytest

from tests.support import Run


@pytest.mark.parametrize("step", [10_000, 10**11])
@pytest.mark.parametrize("cells", [range(12), [7, 2, 11, 0, 5, 9, 1, 10, 3, 8, 4, 6]])
def test_a_wide_result_of_a_lookup_gets_no_ladder(cells, step):
    table = [step * cell for cell in cells]
    text = f"""
        var 1..12: i :: output_var; var 0..{max(table)}: y :: output_var; var bool: low :: output_var;
        constraint int_le_reif(y, {5 * step}, low);
        constraint array_int_element(i, {table}, y);
        solve satisfy;"""
    run = Run(text, all_solutions=True, statistics=True, without="definitions,propagate")
    assert sorted(run.rows) == [(i, y, y <= 5 * step) for i, y in enumerate(table, 1)]
    assert run.statistics["satClauses"] < 10_000
