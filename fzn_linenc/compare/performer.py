"""Runs linenc on one file, and notes when each solution came."""

import time
from collections.abc import Mapping
from math import ceil

from fzn_linenc.compare.runs import Order, Run
from fzn_linenc.export.destinations import Destinations
from fzn_linenc.options import Options
from fzn_linenc.run.inputs import Input
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.supervisor import Supervisor
from fzn_linenc.search.events import Note, Solution


def perform(settings: Mapping[str, Options], order: Order) -> Run:
    """`settings` has the options for each name. The checker has passed every solution."""
    options = settings[order.solver].but(intermediate=True, time_limit=ceil(1000 * order.limit))
    run, source = order.blank(), Input.of_path(str(order.instance.files[0]))
    outcome = Outcome(options, _Recorder(run), time.monotonic())
    with Supervisor(outcome, source, Destinations(options, source.file)).run():
        is_satisfied = outcome.has_enough and not (outcome.sense or outcome.goals)
        if is_satisfied or outcome.verdict in ("complete", "unsatisfiable"):
            run.closed = round(outcome.elapsed, 2)
    bound = outcome.objective(outcome.bound)
    run.bound = None if bound is None else outcome.sense * bound
    run.sense, run.checked, run.message = _sense(outcome), bool(run.trace), outcome.error or ""
    run.fault = "error" if outcome.error and not run.trace else ""
    return run


class _Recorder:
    def __init__(self, run: Run) -> None:
        self._run = run

    def solution(self, outcome: Outcome, solution: Solution) -> None:
        cost = _sense(outcome) * (outcome.objective_of(solution) or 0)
        self._run.trace.append((round(outcome.elapsed, 2), cost))

    def is_behind(self, outcome: Outcome) -> bool:
        return False

    def progress(self, outcome: Outcome, strategy: str) -> None:
        pass

    def note(self, outcome: Outcome, note: Note) -> None:
        if note.text.startswith("using "):
            self._run.used += note.text.removeprefix("using ").split(", ")


def _sense(outcome: Outcome) -> int:
    """Of several goals, the first is compared."""
    return outcome.goals[0][0] if outcome.goals else outcome.sense
