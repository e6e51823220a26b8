"""Compiles and solves a model, and holds what MiniZinc prints against the model's own meaning."""

import json
import re
import tempfile
import traceback
from fractions import Fraction
from math import isclose
from pathlib import Path

from fzn_linenc.errors import LinencError
from fzn_linenc.flatzinc.output import COMPLETE, UNSATISFIABLE
from tests.fuzzing.judge import Finding, Wrong
from tests.fuzzing.source.compiler import by_gecode, by_linenc
from tests.fuzzing.source.expressions import Tie, walk
from tests.fuzzing.source.models import Drawing
from tests.mznlib.versions import VERSION
from tests.support import solution_texts

_UNPRINTED = "a name is printed for a value"


def examine_seed(seed):
    return examine(Drawing(seed).model())


def examine(model):
    finding = _try(model, by_linenc, model.step)
    if finding.fault and _is_the_compilers(model, finding):
        return Finding(verdicts=("lost by the compiler",))
    return finding


def _is_the_compilers(model, finding):
    """Whether it fails in the same way with the standard library, or in one that the manual lists."""
    if "is a set variable" in finding.detail or finding.fault == _UNPRINTED:  # of two that are equal
        return model.level == 2 and VERSION < (2, 7)
    if finding.fault == "a false solution" and model.level == 2 and VERSION < (2, 7) and _has_holes(model):
        return not _try(model._replace(level=1), by_linenc, model.step).fault  # the first pass has no margins
    if finding.fault.startswith("MiniZinc") and _try(model, by_gecode, "-c").fault == finding.fault:
        return True
    # Gecode's floats are too rough to tell solutions by.
    return _try(model.without_floats(), by_gecode, "-a").fault == finding.fault


def _has_holes(model):
    parts = [part for root in model.constraints for part in walk(root) if part.parts]
    return any(x.parts[0].type == "f" and x.operation.template in ("{} = {}", "{} != {}") for x in parts)


def _try(model, solve, setting):
    try:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "model.mzn")
            source.write_text(model.text())
            return Finding(verdicts=(_judge(model, *solve(source, model.level, setting)),))
    except Wrong as wrong:
        return Finding(*wrong.args)
    except LinencError as error:
        return Finding(f"linenc says: {re.sub(r'[a-z]?[0-9]+', '', str(error))[:50]}", str(error))
    except Exception as error:
        return Finding(type(error).__name__, traceback.format_exc(-4))


def _judge(model, printed, on_grid, doubts):
    """The verdict, if all is well."""
    if doubts:
        return "warned of"
    is_closed = printed.endswith((COMPLETE, UNSATISFIABLE))
    if not is_closed and not on_grid:
        raise Wrong("no verdict", printed[-200:])
    found = [_checked(model, text) for text in solution_texts(printed)]
    solutions = model.solutions()
    if not set(on_grid) <= {x.leaf.name for x in model.free}:
        return "open"
    if model.sense and found:
        name = model.objective.name
        best = found[-1][name]
        others = [point for point in solutions.values() if not _agree(point[name], best)]
        missed = [point for point in others if model.sense * (point[name] - best) < 0]
    else:
        seen = {tuple(point[x.leaf.name] for x in model.free) for point in found}
        missed = [point for choice, point in solutions.items() if choice not in seen]
    if missed:
        raise Wrong("a solution is missed", _shown(missed[0]))
    return "open" if on_grid else "complete" if found else "unsatisfiable"


def _checked(model, text):
    if re.search(r"[\[,][a-z]\d", text):
        raise Wrong(_UNPRINTED, text)
    point = {x.leaf.name: _value(x.leaf.type, item) for x, item in zip(model.variables, json.loads(text))}
    choice = [point[x.leaf.name] for x in model.free]
    try:
        true = model.completed(choice) if all(map(_is_declared, model.free, choice)) else None
    except Tie:
        return point
    if true is None or not all(_agree(true[name], value) for name, value in point.items()):
        raise Wrong("a false solution", _shown(point))
    return point


def _is_declared(variable, value):
    """An equation may put a continuous variable off the grid."""
    values = variable.values
    return values[0] <= value <= values[-1] if ".." in variable.domain else value in values


def _value(kind, item):
    if kind == "s":
        runs = [run if type(run) is list else [run, run] for run in item["set"]]
        return frozenset([member for lo, hi in runs for member in range(lo, hi + 1)])
    return Fraction(item).limit_denominator(10**9) if kind == "f" else item


def _agree(true, printed):
    return isclose(true, printed, rel_tol=1e-12, abs_tol=1e-12) if type(true) is Fraction else true == printed


def _shown(point):
    return ", ".join([f"{name} = {set(v) if type(v) is frozenset else v}" for name, v in point.items()])
