"""Quick tries at a first solution, from what the modeller wrote."""

from collections.abc import Generator

from fzn_linenc.search.branching import Brancher
from fzn_linenc.search.session import Session

_HINT_CONFLICTS = 10_000
_HINT_REPAIRS = 20
_DIVE_CONFLICTS = 15  # in each call
_DIVE_WORK = 500_000


def first_tries(session: Session) -> Generator[tuple[str, bool | None], None, None]:
    """Each try's name and answer. False means that the formula has no solution at all."""
    task = session.task
    dives = session.engine.takes_propagator and task.uses("dive") and not task.options.fixed_search
    brancher = Brancher(task, session.encoding) if dives else None
    dives = bool(brancher and brancher.phases)
    if dives:
        session.follow(brancher)
    try:
        if task.hints.warm_start:
            yield "warm start", _from_hints(session)
        if dives:
            yield "dive", _dive(session)
    finally:
        if dives:
            session.follow(None)


def _dive(session: Session) -> bool | None:
    """Decisions made in Python are slow, so a dive that keeps failing is given up."""
    answer, limit = None, session.work + _DIVE_WORK
    while answer is None and session.work < limit:
        answer = session.solve((), _DIVE_CONFLICTS)
    return answer


def _from_hints(session: Session) -> bool | None:
    """Hints that clash with the constraints, or with each other, are dropped."""
    hinted: dict[int, None] = {}
    for variable, value in session.task.hints.warm_start.items():
        integer = session.encoding.integer(session.problem.representative[variable.number])
        if value in integer.domain:
            hinted.update(dict.fromkeys(integer.pin(value)))
    for _ in range(_HINT_REPAIRS):
        answer = session.solve(list(hinted), _HINT_CONFLICTS)
        if answer is not False or not (core := session.engine.core()):
            return answer
        for literal in core:
            hinted.pop(literal, None)
    return None
