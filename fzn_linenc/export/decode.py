"""Turns another solver's answer about an exported file into FlatZinc output."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.export import opb, wcnf
from fzn_linenc.export.sums import Row
from fzn_linenc.export.variable_map import VariableMap, evaluate, read_map
from fzn_linenc.flatzinc import output, source
from fzn_linenc.flatzinc.units import shown
from fzn_linenc.formats.compression import expanded
from fzn_linenc.sat import dimacs
from fzn_linenc.sat.formula import Clause

# Each gives a file's clauses and its other constraints.
_READERS: dict[str, Callable[[str], tuple[list[Clause], list[Row]]]] = {
    "dimacs": lambda text: (dimacs.parse_formula(text)[0], []),
    "wcnf": lambda text: (wcnf.hard_clauses(text), []),
    "opb": lambda text: ([], opb.rows(text)),
}


class _Assignment(set[int]):
    """The true literals. A variable that the solver does not mention is false."""

    def __contains__(self, literal: object) -> bool:
        assert isinstance(literal, int)
        return super().__contains__(abs(literal)) == (literal > 0)


def decode(export_name: str, export: bytes, answer_name: str, answer: bytes) -> str:
    with _blame(export_name):
        text = source.decode(expanded(export))
        variable_map = read_map(re.findall(r"(?m)^[ \t]*[c*][ \t]+(.*)", text))
        clauses, rows = _READERS[variable_map.kind](text)
        if variable_map.constraints not in (None, len(clauses) + len(rows)):
            raise InputError("the number of constraints is not the map's; the file may be cut short")
    with _blame(answer_name):
        verdict, literals = dimacs.parse_answer(
            source.decode(expanded(answer)), in_bits=variable_map.kind == "wcnf"
        )
        if not verdict:
            raise InputError("there is no answer here: no line such as `s SATISFIABLE` or `s UNSATISFIABLE`")
        if verdict in ("unsatisfiable", "unknown"):
            return output.UNSATISFIABLE if verdict != "unknown" and variable_map.is_whole else output.UNKNOWN
        if not literals:
            raise InputError("the answer has no values; have the solver print its `v` lines")
        true = _Assignment(literals)
        if not all(any(map(true.__contains__, c)) for c in clauses) or not all(r.holds(true) for r in rows):
            raise InputError("the assignment does not satisfy the formula")
    is_optimal = verdict == "optimal" and variable_map.is_whole and variable_map.is_optimised
    return _solution(variable_map, true) + (output.COMPLETE if is_optimal else "")


def _solution(variable_map: VariableMap, true: set[int]) -> str:
    text = output.assignments(variable_map.shapes, variable_map.row(true))
    if objective := variable_map.objective:
        text += output.comments([f"objective = {shown(evaluate(objective, true), variable_map.unit)}"])
    return text + output.SEPARATOR


@contextmanager
def _blame(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise LinencError(error.located(name)) from None
