"""An integer's phases are the literals of its value."""

import pytest
from pysat.solvers import Solver

from fzn_linenc.domain import Domain
from fzn_linenc.integers import REPRESENTATIONS, affine
from fzn_linenc.sat.formula import Formula


@pytest.mark.parametrize("scale", [1, -3])
@pytest.mark.parametrize("form", REPRESENTATIONS)
def test_phases_fix_the_value_and_make_no_literals(form, scale):
    clauses = []
    formula = Formula(clauses.extend)
    integer = affine(REPRESENTATIONS[form](formula, Domain.of([-2, 0, 1, 2, 7])), scale, 5)
    assert len(integer.ladder) == 4
    formula.flush()
    variables = formula.variables
    with Solver(bootstrap_with=clauses) as solver:
        for value in integer.domain:
            assert solver.solve(integer.phases(value)) and integer.decode([0, *solver.get_model()]) == value
    assert formula.variables == variables
