"""Holds what the runs of a model claim against what is known to be true."""

import traceback
from collections.abc import Callable
from typing import NamedTuple

from tests.fuzzing.models import Free
from tests.fuzzing.runs import Run
from tests.fuzzing.settings import is_forcing


class Truth(NamedTuple):
    names: list[str]
    solutions: set[tuple]  # each is the cost, then the values of `names`
    is_whole: bool
    cost_of: Callable | None = None  # of a row that may not be among them; None if it is no solution


class Finding(NamedTuple):
    """`fault` is the same for failures with the same likely cause, and empty if all is well."""

    fault: str = ""
    detail: str = ""
    verdicts: tuple[str, ...] = ()


class Wrong(Exception):
    pass


def truth_of(case, table=None):
    model = case.model
    free = {step.name: step.planted for step in model.steps if isinstance(step, Free)}

    def solutions(table):
        costs = [model.sense * value for value in table.column(model.objective)]
        return set(zip(costs, *map(table.column, model.shown)))

    def cost_of(row):
        found = solutions(model.solutions(dict(zip(model.shown, row))))
        return next((cost for cost, *values in found if tuple(values) == row), None)

    if case.is_tiny:
        return Truth(model.shown, solutions(table or model.solutions()), True)
    can_check = free.keys() <= set(model.shown)
    return Truth(model.shown, solutions(model.solutions(free)), False, cost_of if can_check else None)


def examine(text, runs, truth):
    done = []
    try:
        for settings in runs:
            news = (
                [event for event in done[-1].news if not getattr(event, "tie", 0)] if settings.hears else []
            )
            done.append(Run(text, settings, news, shares=runs[-1].hears))
        found = [_solutions(run, truth) for run in done]
        known = truth.solutions.union(*found)
        for run, solutions in zip(done, found):
            _check_claims(text, run, solutions, known)
    except Wrong as wrong:
        return Finding(*wrong.args)
    except Exception as error:
        return _crash(error)
    return Finding(verdicts=tuple(run.verdict for run in done))


def _crash(error):
    frames = traceback.extract_tb(error.__traceback__)[-5:]
    places = [f"{'/'.join(frame.filename.split('/')[-2:])}:{frame.lineno}: {frame.line}" for frame in frames]
    return Finding(f"{type(error).__name__} in {frames[-1].name}", "\n".join([*places, str(error)]))


def _solutions(run, truth):
    """Those that the run announced, once they are checked."""
    order = [run.names.index(name) for name in truth.names]
    found = [(solution.cost or 0, *[solution.row[i] for i in order]) for solution in run.solutions]
    doubtful = [solution for solution in found if solution not in truth.solutions]
    if truth.cost_of:  # which is slow
        doubtful = [(cost, *row) for cost, *row in doubtful[-2:] if truth.cost_of(tuple(row)) != cost]
    if doubtful and (truth.is_whole or truth.cost_of):
        raise Wrong("a false solution", f"{dict(zip(['cost', *truth.names], doubtful[0]))}")
    return found


def _check_claims(text, run, found, known):
    options, verdict = run.settings.options, run.verdict
    best = min(known)[0] if known else None
    costs = [solution.cost for solution in run.solutions if solution.cost is not None and not solution.tie]
    heard = [event.cost for event in run.heard if hasattr(event, "row")]
    optimises = not text.rstrip().endswith("satisfy;")
    lists = options.get("all_optimal" if optimises else "all_solutions")

    for warning in run.warnings:
        if "died" in warning or "internal" in warning:
            raise Wrong("a warning of a fault", warning)
    for bound in run.bounds:
        if known and bound.cost > best:
            raise Wrong("a false bound", f"{bound.strategy} claims {bound.cost}, but a solution costs {best}")
    if costs != sorted(set(costs), reverse=True):
        raise Wrong("a solution that is no better", f"the costs are {costs}")
    if not optimises and len(set(found)) < len(found):
        raise Wrong("a repeated solution", f"{found}")
    if verdict == "unsatisfiable" and known:
        raise Wrong("a false unsatisfiable", f"one solution is {min(known)}")
    if verdict == "complete" and (not known or (optimises and min(costs + heard, default=None) != best)):
        raise Wrong("a false optimum", f"the costs are {costs}, but the least is {best}")
    if verdict == "complete" and (lists or not optimises):
        listed = {row for row, solution in zip(found, run.solutions) if solution.tie or not optimises}
        if listed != (wanted := {solution for solution in known if solution[0] == best}):
            raise Wrong("a false list of solutions", f"it differs in {sorted(listed ^ wanted)}")
    if verdict == "open" and (optimises or lists or not found) and "var int:" not in text:
        raise Wrong("no verdict", f"{run.warnings}")
    if (
        verdict == "refused"
        and not any(map(is_forcing, options, options.values()))
        and ":: linenc_" not in text
    ):
        raise Wrong("a refusal, though nothing was forced", "")
