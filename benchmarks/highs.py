"""HiGHS alone: as a FlatZinc solver on MiniZinc's own linearisation, or on a file's rows.

Its proofs rest on floating point.
"""

import json
import shlex
import sys
import time
from pathlib import Path

import highspy

from fzn_linenc.compare.runs import Order, Run
from fzn_linenc.domain import INFINITY
from fzn_linenc.flatzinc import output, source
from fzn_linenc.flatzinc.evaluate import Checker
from fzn_linenc.flatzinc.model import Constraint, Model, Operand, Variable, value_of
from fzn_linenc.flatzinc.units import shown
from fzn_linenc.formats.reading import read
from fzn_linenc.options import Options

_VERDICTS = {
    highspy.HighsModelStatus.kOptimal: output.COMPLETE,
    highspy.HighsModelStatus.kInfeasible: output.UNSATISFIABLE,
}


def configuration(folder: Path) -> Path:
    """Writes what `minizinc --solver` needs."""
    command, target = folder / "fzn-highs", folder / "highs.msc"
    root, python = shlex.quote(str(Path(__file__).parent.parent)), shlex.quote(sys.executable)
    command.write_text(f'#!/bin/sh\nPYTHONPATH={root} exec {python} -m benchmarks.highs "$@"\n')
    command.chmod(0o755)
    entries = {"id": "benchmarks.highs", "name": "HiGHS alone", "version": "1", "mznlib": "-Glinear"}
    target.write_text(json.dumps({**entries, "executable": "./fzn-highs", "stdFlags": ["-f", "-i"]}))
    return target


def _sum(constraint: Constraint) -> tuple[list[int], list[Operand], int]:
    if constraint.name in ("int_lin_le", "int_lin_eq", "bool_lin_le", "bool_lin_eq"):
        weights, operands, total = constraint.args
        return [*weights, -1], [*operands, total], 0
    if constraint.name == "bool_clause":
        positive, negative = constraint.args
        return [-1] * len(positive) + [1] * len(negative), positive + negative, len(negative) - 1
    if constraint.name in ("int_le", "int_eq", "bool_eq", "bool2int"):
        return [1, -1], constraint.args, 0
    sys.exit(f"error: {constraint.describe()} is not linear")


def _bound(end: int) -> float:
    return end if abs(end) != INFINITY else highspy.kHighsInf * (1 if end > 0 else -1)


def _load(model: Model) -> highspy.Highs:
    """Column 0 is unused, so that each variable keeps its number."""
    highs = highspy.Highs()
    for name, value in ("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0):
        highs.setOptionValue(name, value)
    highs.addVar(0, 0)
    for variable in model.variables:
        highs.addVar(_bound(variable.domain.lo), _bound(variable.domain.hi))
        highs.changeColIntegrality(variable.number, highspy.HighsVarType.kInteger)
    for constraint in model.constraints:
        weights, operands, bound = _sum(constraint)
        row: dict[int, int] = {}
        for weight, operand in zip(weights, operands):
            if isinstance(operand, Variable):
                row[operand.number] = row.get(operand.number, 0) + weight
            else:
                bound -= weight * operand
        least = -highspy.kHighsInf if constraint.name.endswith(("_le", "_clause")) else bound
        highs.addRow(least, bound, len(row), list(row), list(row.values()))
    if isinstance(model.objective, Variable):
        highs.changeColCost(model.objective.number, -1 if model.goal == "maximize" else 1)
    return highs


def perform(order: Order, options: Options) -> Run:
    """On an integer program or a pseudo-Boolean formula. Only solutions that pass the checker count."""
    started, run, path = time.monotonic(), order.blank(), order.instance.files[0]
    model, _ = read(path.read_bytes(), path.name, options)
    highs, checker = _load(model), Checker(model)
    run.sense, run.checked = -1 if model.goal == "maximize" else 1, True

    def note(solution: list[float]) -> None:
        values = [round(value) for value in solution]
        if not checker.fault(values):
            objective = shown(value_of(model.objective, values), model.objective_unit)
            run.trace.append((round(time.monotonic() - started, 2), run.sense * objective))

    highs.cbMipImprovingSolution += lambda event: note(event.data_out.mip_solution)
    highs.setOptionValue("time_limit", max(order.limit - (time.monotonic() - started), 0))
    highs.run()
    if (status := highs.getModelStatus()) == highspy.HighsModelStatus.kOptimal:
        note(highs.getSolution().col_value)
    if status == highspy.HighsModelStatus.kInfeasible or (status in _VERDICTS and run.trace):
        run.closed = round(time.monotonic() - started, 2)
    return run


def main() -> None:
    model = source.read_model(source.read_file(sys.argv[-1]), sys.argv[-1], "")

    def show(values: list[float]) -> None:
        row = model.output_row([round(value) for value in values])
        print(output.assignments(model.output_shapes, row), end=output.SEPARATOR, flush=True)

    highs = _load(model)
    highs.cbMipImprovingSolution += lambda event: show(event.data_out.mip_solution)
    highs.run()
    if (status := highs.getModelStatus()) == highspy.HighsModelStatus.kOptimal:
        show(highs.getSolution().col_value)
    print(end=_VERDICTS.get(status, ""))


if __name__ == "__main__":
    main()
