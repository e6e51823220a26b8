"""Minimisation, over as many encodings as pay."""

from collections.abc import Callable
from contextlib import closing
from itertools import chain

from fzn_linenc.presolve.pipeline import Presolved, Request, presolve
from fzn_linenc.presolve.problem import Problem
from fzn_linenc.presolve.renarrow import renarrowed
from fzn_linenc.search.bounds import BelowFloor, Bounds, Record
from fzn_linenc.search.first_solution import first_tries
from fzn_linenc.search.schedule import turns
from fzn_linenc.search.session import Session
from fzn_linenc.search.task import Task

_FIRST_SOLUTION_WORK = 4_000_000
_NARROWING_WORK = 40  # for each variable and constraint
_LOOKS_APART = 12  # times the work of one


def minimise(task: Task, record: Record, request: Request, mention: Callable[[list[str]], None]) -> list[str]:
    """Leave in `record` the best solution within the request. Return the variables whose bounds were assumed."""
    presolved = presolve(task.model, request._replace(ceiling=record.cost - 1))
    mention(presolved.assumed)
    while presolved.problem:
        record.prove(presolved.lower_bound, "presolve")
        bounds = Bounds(Session(task, presolved.problem), record, is_whole=not presolved.assumed)
        try:
            smaller = _search(bounds, request)
        except BelowFloor:
            request = request._replace(encode_floor=True)
            smaller = presolve(task.model, request._replace(ceiling=record.cost - 1))
        bounds.session.publish("search")
        if smaller is None:
            break
        bounds.session.retire()
        presolved = smaller
    return presolved.assumed


def _search(bounds: Bounds, request: Request) -> Presolved | None:
    """Close the bounds, or stop early with a much smaller problem."""
    session, record, task = bounds.session, bounds.record, bounds.session.task
    if record.values:
        bounds.adopt_record()
    else:
        _find_first(bounds)
    narrowed, next_look = session.problem, 0
    size = len(narrowed.domains) + len(narrowed.constraints) + len(narrowed.definitions)
    for _ in chain([None], turns(bounds)):
        _exchange(bounds)
        is_due = session.work >= max(next_look, _NARROWING_WORK * size) and task.uses("re-encode")
        if is_due and narrowed.objective and bounds.upper < narrowed.objective.ceiling and not bounds.closed:
            next_look = session.work + max(_LOOKS_APART * _NARROWING_WORK * size, session.work // 4)
            narrower = renarrowed(narrowed, bounds.upper)
            if narrower is None:
                bounds.strategy = "presolve"
                bounds.raise_lower(bounds.upper + 1)
                break
            if record.values and _is_much_smaller(narrower, session):
                task.log("encoding again, with the domains that the best solution allows")
                # The best solution stays feasible, for the new engine to start from.
                return presolve(task.model, request._replace(ceiling=record.cost))
            session.narrow(narrowed.domains, narrower.domains)
            narrowed = narrower
    return None


def _find_first(bounds: Bounds) -> None:
    """The objective is left out until there is a solution, as the encoding shrinks with its cost."""
    session = bounds.session
    with closing(first_tries(session)) as tries:
        for bounds.strategy, answer in tries:
            if bounds.note(answer) is not None:
                break
    bounds.strategy, work = "first", _FIRST_SOLUTION_WORK
    while not bounds.incumbent and not bounds.closed:
        bounds.attempt((), session.conflicts_worth(work))
        work += work // 4
        _exchange(bounds)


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
