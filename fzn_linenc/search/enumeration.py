"""Finds solutions one after another, each different in some output variable."""

from collections.abc import Iterator
from functools import cache

from fzn_linenc.search.session import Session
from fzn_linenc.search.statistics import publish
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


def other_solutions(task: Task, session: Session, known: list[int]) -> Iterator[list[int]]:
    """All but `known`, if that has values. Presolve must have kept the output variables exact."""
    problem = session.problem
    numbers = dict.fromkeys([problem.representative[variable.number] for variable in task.outputs()])
    outputs = [x for x in numbers if problem.domains[x].size > 1]
    excluding = cache(lambda x, value: [-literal for literal in session.pins([(x, value)])])
    found = known or _next(task, session)
    while found:
        if found is not known:
            yield found
        session.formula.add(*[literal for x in outputs for literal in excluding(x, found[x])])
        found = _next(task, session)


def _next(task: Task, session: Session) -> list[int]:
    turn = LIMITS.enumeration_turn
    while (answer := session.solve((), session.conflicts_worth(turn))) is None:
        turn += turn // 2  # each call restarts the engine's schedules, so calls get rarer
        publish(task, session)
    publish(task, session)
    return session.solution().values if answer else []
