"""Turns a SAT solver's answer about an exported file into FlatZinc output."""

from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.export.variable_map import evaluate, read_map
from fzn_linenc.flatzinc import output, source
from fzn_linenc.sat import dimacs


def decode(cnf_path: str, answer: bytes, answer_name: str) -> str:
    try:
        clauses, variables, comments = dimacs.parse_formula(source.decode(source.read_file(cnf_path)))
        variable_map = read_map(comments)
    except InputError as error:
        raise LinencError(error.located(cnf_path)) from None
    try:
        verdict, literals = dimacs.parse_answer(source.decode(answer))
        if not verdict:
            return output.UNSATISFIABLE if verdict is False and variable_map.is_whole else output.UNKNOWN
        true = set(dimacs.checked_model(clauses, variables, literals))
    except InputError as error:
        raise LinencError(error.located(answer_name)) from None
    notes = [f"objective = {evaluate(variable_map.objective, true)}"] if variable_map.objective else []
    return (
        output.assignments(variable_map.shapes, variable_map.row(true))
        + output.comments(notes)
        + output.SEPARATOR
    )
