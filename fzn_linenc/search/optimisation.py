"""Minimisation, over as many encodings as pay."""

from collections.abc import Callable
from contextlib import closing

from fzn_linenc.presolve.pipeline import Presolved, Request, presolve
from fzn_linenc.search.bounds import BelowFloor, Bounds, Record
from fzn_linenc.search.first_solution import first_tries
from fzn_linenc.search.schedule import turns
from fzn_linenc.search.session import Session
from fzn_linenc.search.task import Task

_FIRST_SOLUTION_WORK = 4_000_000
_PRESOLVE_WORK = 150  # for each variable and constraint of the model
_RECONSIDER_AFTER = 8  # times the work of a presolve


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
    model = task.model
    presolve_work = _PRESOLVE_WORK * (len(model.variables) + len(model.constraints))
    considered, next_look = bounds.objective.ceiling, _RECONSIDER_AFTER * presolve_work
    for _ in turns(bounds):
        _exchange(bounds)
        if (
            task.uses("re-encode")
            and session.work >= next_look
            and record.cost < considered
            and not bounds.closed
        ):
            considered, next_look = record.cost, 2 * session.work
            session.work += presolve_work
            # The best solution stays feasible, for the new engine to start from.
            candidate = presolve(model, request._replace(ceiling=record.cost))
            if _is_much_smaller(candidate, session):
                task.log("encoding again, with the domains that the best solution allows")
                return candidate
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


def _is_much_smaller(candidate: Presolved, session: Session) -> bool:
    if candidate.problem is None:
        return False
    old, new = session.encoding.forms, session.task.forms(candidate.problem)
    if 2 * new.wide_variables < old.wide_variables:
        return True
    return 2 * (old.order_clauses - new.order_clauses) > session.formula.clauses
