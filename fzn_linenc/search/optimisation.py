"""Minimisation, over as many encodings as pay."""

from collections.abc import Callable
from contextlib import closing, suppress
from itertools import chain

from fzn_linenc.domain import INFINITY
from fzn_linenc.presolve.pipeline import Presolved, Request, presolve
from fzn_linenc.presolve.renarrow import renarrowed
from fzn_linenc.problem.problem import Problem
from fzn_linenc.search.bounds import BelowFloor, Bounds, Record
from fzn_linenc.search.session import Session
from fzn_linenc.search.start.first_solution import first_tries
from fzn_linenc.search.start.guess import hopeful_ceiling
from fzn_linenc.search.strategies.schedule import turns
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS

_LOOKS_APART = 12  # times the work of one


def minimise(task: Task, record: Record, request: Request, mention: Callable[[list[str]], None]) -> list[str]:
    """Leave in `record` the best solution within the request. Return the variables with assumed bounds."""
    presolved = presolve(task.model, request._replace(ceiling=record.cost - 1))
    mention(presolved.assumed)
    bounds = None
    if presolved.problem and not presolved.assumed and not record.values:
        record.prove(presolved.lower_bound, "presolve")
        bounds = _hopeful_start(task, record, request, presolved.problem)
    while presolved.problem:
        record.prove(presolved.lower_bound, "presolve")
        bounds = bounds or Bounds(Session(task, presolved.problem), record, is_whole=not presolved.assumed)
        try:
            smaller = _search(bounds, request)
        except BelowFloor:
            request = request._replace(encode_floor=True)
            smaller = presolve(task.model, request._replace(ceiling=record.cost - 1))
        bounds.session.publish("search")
        if smaller is None:
            break
        bounds.session.retire()
        presolved, bounds = smaller, None
    return presolved.assumed


def _hopeful_start(task: Task, record: Record, request: Request, whole: Problem) -> Bounds | None:
    """Try a formula that is cut down to a guessed cost. If that cost is reached, it is all that is needed."""
    may_guess = task.is_free and task.uses("guess") and not task.hints.warm_start
    guess = hopeful_ceiling(whole) if may_guess else None
    hoped = None if guess is None else presolve(task.model, request._replace(ceiling=guess)).problem
    if guess is None or hoped is None:
        return None
    task.log("encoding for a guessed bound on the objective")
    assert hoped.objective and whole.objective
    hoped = hoped.with_ceiling(whole.objective.ceiling)  # any solution that turns up is welcome
    bounds = Bounds(Session(task, hoped), record, is_whole=False)
    with suppress(BelowFloor):
        _find_first(bounds, LIMITS.guess_work)
    if bounds.incumbent and record.cost <= guess:
        bounds.is_whole = True
        return bounds
    bounds.session.retire()
    return None


def _search(bounds: Bounds, request: Request) -> Presolved | None:
    """Close the bounds, or stop early with a much smaller problem."""
    session, record, task = bounds.session, bounds.record, bounds.session.task
    if not record.values:
        _find_first(bounds, INFINITY)
    elif not bounds.incumbent:
        bounds.adopt_record()
    session.transcript = None
    narrowed, next_look = session.problem, 0
    size = len(narrowed.domains) + len(narrowed.constraints) + len(narrowed.definitions)
    for _ in chain([None], turns(bounds)):
        _exchange(bounds)
        is_due = session.work >= max(next_look, LIMITS.narrowing_work * size) and task.uses("re-encode")
        if is_due and narrowed.objective and bounds.upper < narrowed.objective.ceiling and not bounds.closed:
            next_look = session.work + max(_LOOKS_APART * LIMITS.narrowing_work * size, session.work // 4)
            narrower = renarrowed(narrowed, bounds.upper)
            if narrower is None:
                bounds.strategy = "presolve"
                bounds.raise_lower(bounds.upper + 1)
                break
            if record.cost < bounds.objective.ceiling and _is_much_smaller(narrower, session):
                task.log("encoding again, with the domains that the best solution allows")
                # The best solution stays feasible, for the new engine to start from.
                return presolve(task.model, request._replace(ceiling=record.cost))
            session.narrow(narrowed.domains, narrower.domains)
            narrowed = narrower
    return None


def _find_first(bounds: Bounds, work: int) -> None:
    """The objective is left out until there is a solution, as the encoding shrinks with its cost."""
    with closing(first_tries(bounds.session)) as tries:
        for bounds.strategy, answer in tries:
            bounds.note(answer)
            _exchange(bounds)
            if bounds.incumbent or bounds.closed or bounds.session.work >= work:
                return


def _exchange(bounds: Bounds) -> None:
    bounds.session.publish()
    if bounds.record.hear() and not bounds.closed:
        bounds.adopt_record()
    bounds.lower = max(bounds.lower, bounds.record.lower)


def _is_much_smaller(narrower: Problem, session: Session) -> bool:
    """The engine drops fixed literals itself, so only a change of representation is worth a new start."""
    old = session.encoding.forms
    if not old.wide_variables:
        return False
    new = session.task.forms(narrower)
    return 2 * new.wide_variables < old.wide_variables and new.order_clauses < 2 * session.formula.clauses
