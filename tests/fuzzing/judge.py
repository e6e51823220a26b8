"""Holds what the runs of a model claim against what is known to be true."""

import re
import traceback
from fractions import Fraction
from itertools import chain
from operator import le
from typing import NamedTuple

from tests.fuzzing.runs import Run, contents
from tests.fuzzing.settings import is_forcing


class Finding(NamedTuple):
    """`fault` is the same for failures with the same likely cause, and empty if all is well."""

    fault: str = ""
    detail: str = ""
    verdicts: tuple[str, ...] = ()


class Wrong(Exception):
    pass


def examine(text, settings, truth):
    """Each run must also answer for the solutions that the others find."""
    runs = []
    try:
        for each in settings:
            runs.append(Run(text, each, truth.names, runs[-1].news if each.hears else (), settings[-1].hears))
            _check_solutions(runs[-1], truth)
        truth = truth._replace(solutions=truth.solutions.union(*[run.solutions for run in runs]))
        for run in runs:
            for check in _CHECKS:
                check(run, truth)
    except Wrong as wrong:
        return Finding(*wrong.args)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)[-5:]
        places = [f"{'/'.join(f.filename.split('/')[-2:])}:{f.lineno}: {f.line}" for f in frames]
        return Finding(f"{type(error).__name__} in {frames[-1].name}", "\n".join([*places, str(error)]))
    return Finding(verdicts=tuple(run.verdict for run in runs))


def _check_solutions(run, truth):
    found = [*chain(*run.shortlists), *run.solutions]
    false = [solution for solution in found if solution not in truth.solutions]
    if not truth.is_whole:  # this way is slow, so it is for the last two
        false = [
            (costs, row)
            for costs, row in false[-2:]
            if truth.with_row and (costs, row) not in truth.with_row(row)
        ]
    if false:
        raise Wrong("a false solution", f"{false[0]} for the costs and {truth.names}")
    if not run.optimises and len(set(run.solutions)) < len(run.solutions):
        raise Wrong("a repeated solution", f"{run.solutions}")
    if run.optimises and not run.asks("pareto") and run.costs != sorted(set(run.costs), reverse=True):
        raise Wrong("a solution that is no better", f"the costs are {run.costs}")


def _check_bounds(run, truth):
    for bound, strategy in run.bounds:
        if truth.solutions and bound > (best := min(truth.solutions)[0][0]):
            raise Wrong("a false bound", f"{strategy} claims {bound}, but a solution costs {best}")


def _check_ending(run, _):
    for warning in run.warnings:
        if "died" in warning or "internal" in warning:
            raise Wrong("a warning of a fault", warning)
    has_enough = run.solutions and not run.optimises and not run.asks("all_solutions")
    has_enough = has_enough or run.is_shortlist_final
    if run.verdict == "open" and not has_enough and not re.search("var (int|float):", run.text):
        raise Wrong("no verdict", f"{run.warnings}")
    options = run.settings.options
    is_forced = any(map(is_forcing, options, options.values())) or ":: linenc_" in run.text
    if run.verdict == "refused" and not is_forced:
        raise Wrong("a refusal, though nothing was forced", run.warnings[-1])


def _check_verdict(run, truth):
    if run.verdict == "unsatisfiable" and truth.solutions:
        raise Wrong("a false unsatisfiable", f"one solution is {min(truth.solutions)}")
    if run.verdict != "complete":
        return
    known = sorted({costs for costs, _ in truth.solutions})
    if run.optimises and run.asks("pareto"):
        if (points := [costs for costs, _ in run.ties]) != (front := _front(known)):
            raise Wrong("a false front", f"it is {points}, not {front}")
    elif not known or (run.optimises and min(run.costs + run.heard_costs, default=None) != known[0]):
        raise Wrong("a false optimum", f"the costs are {run.costs}, but the least is {known[:1]}")
    elif run.asks("all_optimal") or not run.optimises:
        listed = set(run.ties if run.optimises else run.solutions)
        if listed != (wanted := {solution for solution in truth.solutions if solution[0] == known[0]}):
            raise Wrong("a false list of solutions", f"it differs in {sorted(listed ^ wanted)}")


def _check_alternatives(run, truth):
    if not run.is_shortlist_final:
        return
    costs, rows = zip(*run.shortlists[-1])
    if len(set(rows)) < len(rows) or len(rows) > run.asks("diverse"):
        raise Wrong("alternatives that are the same, or too many", f"{rows}")
    if run.optimises:
        within, (best,) = run.asks("within") or "0", costs[-1]
        slack = abs(best) * Fraction(within[:-1]) / 100 if within.endswith("%") else Fraction(within)
        if min(costs) != (best,) or max(costs)[0] > best + slack:
            raise Wrong("alternatives that are too far from the best", f"the costs are {costs}")


def _front(sorted_costs):
    front = []
    for costs in sorted_costs:
        if not any(all(map(le, point, costs)) for point in front):
            front.append(costs)
    return front


def _check_core(run, truth):
    """With only the assumptions of the core, there is still no solution, or no better one."""
    if run.core is None and run.verdict == "unsatisfiable" and "fzn_assume" in run.text:
        raise Wrong("no core", "")
    best = min(truth.solutions)[0] if truth.solutions else None
    for costs, broken in truth.near_misses if run.core is not None else ():
        if run.core.isdisjoint(broken) and (run.verdict == "unsatisfiable" or (best and costs < best)):
            raise Wrong(
                "a false core", f"{run.core} allows a solution that costs {costs} and breaks {broken}"
            )


def _check_problems(run, _):
    """Few such changes lead to a wrong answer on a small model, so the change itself is the fault."""
    for problem, before in run.problems:
        if contents(problem) != before:
            raise Wrong("a problem was changed", f"from {before}\nto {contents(problem)}")


_CHECKS = _check_bounds, _check_ending, _check_verdict, _check_alternatives, _check_core, _check_problems
