"""The tries at a first solution: what the modeller wrote, then ever longer searches."""

from collections.abc import Generator, Iterator
from itertools import count

from fzn_linenc.sat import pysat_engines
from fzn_linenc.search.propagator.branching import Brancher
from fzn_linenc.search.session import Session
from fzn_linenc.thresholds import LIMITS

Try = tuple[str, bool | None]  # its name and answer


def first_tries(session: Session) -> Generator[Try, None, None]:
    """These go on until the caller stops. False means that the formula has no solution at all."""
    try:
        yield from _guided(session)
        yield from _unguided(session)
    finally:
        if not session.task.options.fixed_search:
            session.follow(None)
        session.engine.expect_solution(False)
        session.transcript = None


def _guided(session: Session) -> Iterator[Try]:
    task = session.task
    dives = session.engine.takes_propagator and task.uses("dive") and not task.options.fixed_search
    brancher = Brancher(task, session.encoding) if dives else None
    if dives := bool(brancher and brancher.phases):
        session.follow(brancher)
    if task.hints.warm_start:
        yield "warm start", _from_hints(session)
    if dives:
        yield "dive", _dive(session)
        session.follow(None)


def _unguided(session: Session) -> Iterator[Try]:
    """Each call restarts the engine's own schedules, so calls get longer."""
    for call in count():
        if (
            call >= (LIMITS.calls_before_kissat if session.task.sense else 1)
            and session.transcript is not None
        ):
            yield "kissat", _by_kissat(session)
        session.engine.expect_solution(call % 3 > 0)
        yield "first", session.solve((), session.conflicts_worth(int(LIMITS.first_work * 1.4**call)))


def _dive(session: Session) -> bool | None:
    """Decisions made in Python are slow, so a dive that keeps failing is given up."""
    answer, limit = None, session.work + LIMITS.dive_work
    while answer is None and session.work < limit:
        answer = session.solve((), LIMITS.dive_conflicts)
    return answer


def _from_hints(session: Session) -> bool | None:
    """Hints that clash with the constraints, or with each other, are dropped."""
    hinted: dict[int, None] = {}
    for variable, value in session.task.hints.warm_start.items():
        integer = session.encoding.integer(session.problem.representative[variable.number])
        if value in integer.domain:
            hinted.update(dict.fromkeys(integer.pin(value)))
    for _ in range(LIMITS.hint_repairs):
        answer = session.solve(list(hinted), LIMITS.hint_conflicts)
        if answer is not False or not (core := session.engine.core()):
            return answer
        for literal in core:
            hinted.pop(literal, None)
    return None


def _by_kissat(session: Session) -> bool | None:
    """Kissat runs until it has an answer, which the session's own engine then takes over."""
    session.task.log("handing the formula to Kissat")
    model = pysat_engines.solve_once(pysat_engines.ONE_SHOT_DEFAULT, session.transcript or [])
    if model is None:
        session.formula.add()
    return session.solve(model or ())
