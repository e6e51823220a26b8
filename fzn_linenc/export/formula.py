"""Builds a model's whole formula, and writes it in each format. Also the proofs about it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from fzn_linenc.constraints import encode
from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.report import Report
from fzn_linenc.errors import LinencError
from fzn_linenc.export import opb, wcnf
from fzn_linenc.export.files import write_lines
from fzn_linenc.export.sums import Row, RowKeeper, weighted_sum
from fzn_linenc.export.variable_map import Value, VariableMap
from fzn_linenc.flatzinc.model import Operand, Variable
from fzn_linenc.presolve.pipeline import presolve
from fzn_linenc.problem.problem import Problem
from fzn_linenc.sat import dimacs, pysat_engines
from fzn_linenc.sat.formula import Clause, Formula
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


class Built(NamedTuple):
    clauses: list[Clause]
    rows: list[Row]  # only for OPB
    variables: int
    cost: Value | None  # for the formats that have an objective
    variable_map: VariableMap
    report: Report | None  # for --report, unless presolve left nothing to encode


def build(task: Task, kind: str, width: int, below: int | None = None) -> Built:
    """The formula for a format. Given `below`, it also demands a lower cost than that."""
    model, options = task.model, task.options
    clauses: list[Clause] = []
    rows: list[Row] = []
    formula = Formula(clauses.extend)
    has_cost = kind != "dimacs" and task.sense != 0
    shown = [*model.output_operands, *([model.objective] if task.sense and not has_cost else [])]
    request = task.request([x for x in shown if isinstance(x, Variable)])
    # A relaxed term of the cost could overstate it in a solution that is not optimal.
    skip = {*request.skip, "polarity"} if has_cost else request.skip
    presolved = presolve(model, request._replace(encode_floor=True, width=width, skip=skip))
    if presolved.assumed:
        task.warn(f"the exported formula assumes bounds for {presolved.assumed[0]}, which has none")
    values: list[Value] = [(0, []) for _ in shown]
    cost: Value | None = (0, []) if has_cost else None
    report = None
    if problem := presolved.problem:
        if problem.objective and below is not None:
            problem = problem.with_ceiling(min(problem.objective.ceiling, below - 1))
        if has_cost and options.int_encoding == "auto":
            problem = _with_bits_for_wide_costs(problem)
        keeps_rows = kind == "opb" and options.encoder == "auto"
        adapted = partial(RowKeeper, rows=rows) if keeps_rows else None
        encoding = encode.build(problem, formula, options, adapted=adapted)
        encode.enforce_ceiling(encoding)
        if report := encoding.report:
            report.charge("objective")
        if has_cost and problem.objective:
            cost = weighted_sum(encoding.terms(problem.objective.terms), problem.objective.constant)
        values = [_value(encoding, operand) for operand in shown]
    else:
        formula.add()
    formula.flush()
    objective = _scaled(cost, task.sense) if cost else values.pop() if task.sense else None
    is_whole = not presolved.assumed and not model.is_restricted and below is None
    variable_map = VariableMap(
        model.output_shapes, values, model.goal, objective, is_whole, model.objective_unit
    )
    if kind != "dimacs":
        variable_map = variable_map._replace(kind=kind, constraints=len(clauses) + len(rows))
    return Built(clauses, rows, formula.variables, cost, variable_map, report)


FORMATS: dict[str, Callable[[Built, Iterable[str]], Iterator[str]]] = {
    "dimacs": lambda built, comments: dimacs.formula_lines(built.clauses, built.variables, comments),
    "wcnf": lambda built, comments: wcnf.lines(built.clauses, built.cost, comments),
    "opb": lambda built, comments: opb.lines(
        built.clauses, built.rows, built.variables, built.cost, comments
    ),
}


def export(task: Task, kind: str, width: int, below: int | None = None) -> list[Clause]:
    """Write the file that the option called `kind` names."""
    built = build(task, kind, width, below)
    comments = [*built.variable_map.comments()]
    if task.model.on_grid:
        comments.append("continuous variables take only the values on a grid")
    if task.model.is_first_run:
        comments.append("the status of on_restart is START")
    if task.model.goals:
        task.warn("the exported formula has the model's constraints, but none of its several goals")
    write_lines(task.options.exports[kind], FORMATS[kind](built, comments))
    return built.clauses


def prove(task: Task, width: int, best_cost: int | None) -> None:
    """Write the formula that says "a (better) solution exists", and its refutation."""
    proof = pysat_engines.refute(export(task, "dimacs", width, best_cost))
    if proof is None:
        raise LinencError(
            "internal error: the formula for the proof has a solution; please report this model"
        )
    write_lines(task.options.proof, proof)


def _with_bits_for_wide_costs(problem: Problem) -> Problem:
    """The search would ask such a variable for a few thresholds, but a solver needs all of its values."""
    terms = problem.objective.terms if problem.objective else {}
    wide = {x: "log" for x in terms if problem.domains[x].size > LIMITS.longest_exported_ladder}
    return replace(problem, forced_forms={**wide, **problem.forced_forms})


def _scaled(value: Value, factor: int) -> Value:
    offset, pairs = value
    return factor * offset, [(factor * weight, literal) for weight, literal in pairs]


def _value(encoding: Encoding, operand: Operand) -> Value:
    if not isinstance(operand, Variable):
        return int(operand), []
    integer = encoding.integer(encoding.problem.representative[operand.number])
    return (
        weighted_sum([(1, integer)])
        if integer.domain.size <= LIMITS.longest_exported_ladder
        else integer.weighted_literals()
    )
