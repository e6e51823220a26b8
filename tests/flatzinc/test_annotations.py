"""What the solve item's annotations ask for."""

import pytest

from fzn_linenc.flatzinc.annotations import search_hints
from fzn_linenc.flatzinc.source import read_model


def hints(annotations):
    return search_hints(read_model(f"var 1..3: x; var 1..3: y; solve :: {annotations} satisfy;".encode()))


@pytest.mark.parametrize(
    ("annotation", "cutoffs"),
    [
        ("restart_none", [None] * 3),
        ("restart_constant(7)", [7, 7, 7]),
        ("restart_linear(7)", [7, 14, 21]),
        ("restart_geometric(1.5,100)", [100, 150, 225, 337]),
        ("restart_luby(2)", [2, 2, 4, 2, 2, 4, 8, 2, 2, 4, 2, 2, 4, 8, 16, 2]),
    ],
)
def test_restart_cutoffs(annotation, cutoffs):
    restarts = hints(annotation).restarts
    assert [restarts.cutoff(run) for run in range(1, len(cutoffs) + 1)] == cutoffs


def test_relax_and_reconstruct_names_variables_and_may_give_a_start():
    found = hints("seq_search([relax_and_reconstruct([x,2,y],80,[3,2,1])])")
    variables, percent = found.reconstruction
    assert ([x.name for x in variables], percent) == (["x", "y"], 80)
    assert {x.name: value for x, value in found.warm_start.items()} == {"x": 3, "y": 1}


def test_known_annotations_that_cannot_be_followed_are_listed_once():
    found = hints(
        "restart_luby(0) :: restart_luby(-1) :: relax_and_reconstruct([x],101) :: on_restart :: mine"
    )
    assert (found.restarts, found.reconstruction) == (None, None)
    assert (found.unused, found.ignored) == (
        ["restart_luby", "relax_and_reconstruct", "on_restart"],
        ["mine"],
    )
