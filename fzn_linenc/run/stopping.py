"""Holds the stopping rules against a run."""

from fzn_linenc.run.outcome import Outcome
from fzn_linenc.search.stopping import rule_that_holds


def reason_to_stop(outcome: Outcome) -> str | None:
    """Where different solutions are wanted, the rules end only the workers' search for the best."""
    if not outcome.best or not outcome.is_optimising or outcome.is_diverse:
        return None
    stalled = outcome.elapsed - outcome.improved_at
    return rule_that_holds(
        outcome.options, outcome.sense, outcome.unit, outcome.best.cost, outcome.bound, stalled
    )
