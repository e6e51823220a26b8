"""Finds solutions one after another, each different in some output variable."""

from collections.abc import Iterator
from contextlib import closing

from fzn_linenc.search.session import Session
from fzn_linenc.search.start.first_solution import first_tries
from fzn_linenc.thresholds import LIMITS


def solutions(session: Session) -> Iterator[list[int]]:
    """Only the output variables that presolve was told to keep exact are told apart."""
    problem = session.problem
    outputs = dict.fromkeys([problem.representative[variable.number] for variable in session.task.outputs()])
    found = _first(session)
    while found:
        yield found
        pins = [session.encoding.integer(x).pin(found[x]) for x in outputs if problem.domains[x].size > 1]
        session.formula.add(*[-literal for pin in pins for literal in pin])
        found = _next(session)


def _first(session: Session) -> list[int] | None:
    with closing(first_tries(session)) as tries:
        while (answer := next(tries)[1]) is None:
            session.publish()
        return _values(session, answer)


def _next(session: Session) -> list[int] | None:
    turn = LIMITS.enumeration_turn
    while (answer := session.solve((), session.conflicts_worth(turn))) is None:
        turn += turn // 2  # each call restarts the engine's schedules, so calls get rarer
        session.publish()
    return _values(session, answer)


def _values(session: Session, answer: bool) -> list[int] | None:
    session.publish()
    return session.solution()[0] if answer else None
