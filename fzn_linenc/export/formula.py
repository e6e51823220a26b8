"""Writes a model's CNF, and proofs about it."""

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.encode import encode, enforce_ceiling
from fzn_linenc.errors import LinencError
from fzn_linenc.export.files import write_lines
from fzn_linenc.export.variable_map import Value, VariableMap
from fzn_linenc.flatzinc.model import Operand, Variable
from fzn_linenc.presolve.pipeline import presolve
from fzn_linenc.sat import dimacs, pysat_engines
from fzn_linenc.sat.formula import Clause, Formula
from fzn_linenc.search.task import Task

_LONGEST_FULL_LADDER = 10_000


def export(task: Task, width: int, below: int | None = None) -> list[Clause]:
    """Write `--dimacs`. Given `below`, the formula also demands a lower cost than that."""
    model = task.model
    clauses: list[Clause] = []
    formula = Formula(clauses.extend)
    shown = [*model.output_operands, *([model.objective] if task.sense else [])]
    request = task.request([x for x in shown if isinstance(x, Variable)])._replace(
        encode_floor=True, width=width
    )
    presolved = presolve(model, request)
    if presolved.assumed:
        task.warn(f"{task.options.dimacs} assumes bounds for {presolved.assumed[0]}, which has none")
    if presolved.problem:
        problem = presolved.problem
        if problem.objective and below is not None:
            problem = problem.with_ceiling(min(problem.objective.ceiling, below - 1))
        encoding = task.encoding(problem, formula, lazy=False)
        encode(encoding)
        enforce_ceiling(encoding, task.objective_encoder)
        values = [_value(encoding, operand) for operand in shown]
    else:
        formula.add()
        values = [(0, []) for _ in shown]
    formula.flush()
    objective = values.pop() if task.sense else None
    is_whole = not presolved.assumed and below is None
    comments = VariableMap(model.output_shapes, values, model.goal, objective, is_whole).comments()
    write_lines(task.options.dimacs, dimacs.formula_lines(clauses, formula.variables, comments))
    return clauses


def prove(task: Task, width: int, best_cost: int | None) -> None:
    """Write the formula that says "a (better) solution exists", and its refutation."""
    proof = pysat_engines.refute(export(task, width, best_cost))
    if proof is None:
        raise LinencError(
            "internal error: the formula for the proof has a solution; please report this model"
        )
    write_lines(task.options.proof, proof)


def _value(encoding: Encoding, operand: Operand) -> Value:
    if not isinstance(operand, Variable):
        return int(operand), []
    integer = encoding.integer(encoding.problem.representative[operand.number])
    if not integer.wide and not integer.direct and integer.domain.size <= _LONGEST_FULL_LADDER:
        _ = integer.ladder  # so that every value has an assignment
    return integer.weighted_literals()
