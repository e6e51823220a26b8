"""The engine's first solution is the one that the search annotation leads to."""

from itertools import product

import pytest

from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.options import Options
from fzn_linenc.presolve.pipeline import presolve
from fzn_linenc.search.script import script
from fzn_linenc.search.session import Session
from fzn_linenc.search.task import Task
from tests.search.strategies.test_alone import Silence

MODEL = """
var 1..6: x :: output_var; var 1..6: y :: output_var; var 1..6: z :: output_var;
constraint int_lin_le([1,2,3],[x,y,z],23);
constraint int_lin_le([-1,-1,-1],[x,y,z],-9);
solve :: int_search([z,x,y],input_order,{},complete) satisfy;
"""
SOLUTIONS = [
    (z, x, y) for z, x, y in product(range(1, 7), repeat=3) if x + 2 * y + 3 * z <= 23 and x + y + z >= 9
]


@pytest.mark.parametrize("form", ["order", "log"])
@pytest.mark.parametrize(("choice", "end"), [("indomain_min", min), ("indomain_max", max)])
def test_input_order_gives_the_first_solution_in_that_order(form, choice, end):
    task = Task(read_model(MODEL.format(choice).encode()), Options(int_encoding=form), Silence())
    session = Session(task, presolve(task.model, task.request()).problem)
    [phase] = session.guide.phases
    with session.scripted(script(session.encoding, [phase], task.random), is_strict=True):
        assert session.solve()
        model = session.engine.model(session.formula.variables)
        found = [session.encoding.integer(x).decode(model) for x in phase.variables]
    assert tuple(found) == end(SOLUTIONS)
    assert session.solve(session.pins(zip(phase.variables, SOLUTIONS[5])))
