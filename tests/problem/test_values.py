"""A problem is a value."""

from dataclasses import FrozenInstanceError

import pytest

from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.presolve.pipeline import Request, presolve
from fzn_linenc.presolve.renarrow import renarrowed
from fzn_linenc.problem.arithmetic import integer_root
from fzn_linenc.problem.kinds import Table

TEXT = b"""var 1..3: a; var 1..3: b; var 1..9: cost;
constraint linenc_table([a,b,cost],[1,2,1, 2,1,5, 3,3,9]); solve minimize cost;"""


def test_a_lower_ceiling_leaves_the_problem_alone():
    problem = presolve(read_model(TEXT), Request()).problem
    [table] = [c for c in problem.constraints if isinstance(c, Table)]
    assert renarrowed(problem, 1).domains[1].size == 1
    assert (len(table.rows), problem.domains[1].size) == (3, 3)
    for value, field in (problem, "domains"), (table, "rows"):
        with pytest.raises(FrozenInstanceError):
            setattr(value, field, ())


def test_integer_roots():
    for value in (*range(300), 10**40 - 1, 10**40):
        for exponent in 1, 2, 3, 40, 999:
            root = integer_root(value, exponent)
            assert root**exponent <= value < (root + 1) ** exponent
