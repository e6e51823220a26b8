"""The solve item's annotations, over a problem's variables."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fzn_linenc.flatzinc.annotations import Restarts, SearchHints
from fzn_linenc.flatzinc.model import Variable
from fzn_linenc.problem.problem import Problem


class Phase(NamedTuple):
    variables: Sequence[int]
    variable_choice: str
    value_choice: str


class Guide(NamedTuple):
    phases: Sequence[Phase] = ()
    warm_start: Mapping[int, int] = {}
    relaxed: Sequence[int] = ()  # by `relax_and_reconstruct`
    percent_kept: int = 0
    restarts: Restarts | None = None


def guide_for(problem: Problem, hints: SearchHints) -> Guide:
    def numbers(variables: list[Variable]) -> list[int]:
        return list(dict.fromkeys([problem.representative[variable.number] for variable in variables]))

    relaxed, percent_kept = hints.reconstruction or ([], 0)
    return Guide(
        [Phase(numbers(b.variables), b.variable_choice, b.value_choice) for b in hints.branchings],
        {problem.representative[variable.number]: value for variable, value in hints.warm_start.items()},
        numbers(relaxed),
        percent_kept,
        hints.restarts,
    )
