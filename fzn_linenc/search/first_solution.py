"""The formula's tries at a first solution: a warm start, and then ever longer calls of CaDiCaL and Kissat."""

from collections.abc import Iterator
from itertools import count

from fzn_linenc.sat import pysat_engines
from fzn_linenc.sat.formula import Clause
from fzn_linenc.search.session import Session
from fzn_linenc.search.task import Task
from fzn_linenc.search.work import CLAUSE
from fzn_linenc.thresholds import LIMITS

Try = tuple[str, bool | None]  # its name and answer


def first_tries(task: Task, session: Session) -> Iterator[Try]:
    """These go on until `end_tries`. False means that the formula has no solution at all."""
    if session.guide.warm_start:
        yield "warm start", _from_hints(session)
    if task.options.seed and session.engine.incremental and not task.options.fixed_search:
        yield "first", _from_random_literals(task, session)
    yield from _unguided(task, session)


def end_tries(session: Session) -> None:
    session.engine.expect_solution(False)
    session.transcript = None


def _unguided(task: Task, session: Session) -> Iterator[Try]:
    """Each call restarts the engine's own schedules, and Kissat starts afresh, so calls get longer."""
    conflicts, kissat_work = LIMITS.kissat_conflicts // (10 if task.sense else 1) + 1, 0
    for call in count():
        is_due = (
            call >= (LIMITS.calls_before_kissat if task.sense else 1)
            and (3 if task.sense else 1.3) * kissat_work <= session.work
        )
        session.formula.flush()
        if is_due and session.transcript is not None:
            task.log("handing the formula to Kissat")
            task.note_use("kissat")
            yield "kissat", _by_kissat(session, _shuffled(session.transcript, task), conflicts)
            spent = session.work_of(conflicts) + CLAUSE * session.formula.clauses
            session.work += spent
            conflicts, kissat_work = 5 * conflicts, kissat_work + spent
        session.engine.expect_solution(call % 3 > 0)
        yield "first", session.solve((), session.conflicts_worth(LIMITS.first_work * 7**call // 5**call))


def _from_hints(session: Session) -> bool | None:
    """Hints that clash with the constraints, or with each other, are dropped."""
    hints = [
        (x, value)
        for x, value in session.guide.warm_start.items()
        if value in session.encoding.integer(x).domain
    ]
    return _assuming(session, session.pins(hints), LIMITS.hint_conflicts)


def _from_random_literals(task: Task, session: Session) -> bool | None:
    """The engine draws on its seed only in a long search, so a short one starts from random literals."""
    variables = range(2, session.encoded_variables + 1)
    drawn = task.random.sample(variables, min(len(variables), LIMITS.hint_repairs))
    return _assuming(session, [task.random.choice((x, -x)) for x in drawn], LIMITS.seeding_conflicts)


def _assuming(session: Session, literals: list[int], conflicts: int) -> bool | None:
    hinted = dict.fromkeys(literals)
    for _ in range(LIMITS.hint_repairs):
        answer = session.solve(list(hinted), conflicts)
        if answer is not False or not (core := session.engine.core()):
            return answer
        for literal in core:
            hinted.pop(literal, None)
    return None


def _shuffled(clauses: list[Clause], task: Task) -> list[Clause]:
    """python-sat gives Kissat no seed, but its search follows the order of the clauses."""
    cut = task.random.randrange(len(clauses)) if task.options.seed else 0
    return clauses[cut:] + clauses[:cut]


def _by_kissat(session: Session, clauses: list[Clause], conflicts: int) -> bool | None:
    """The session's own engine takes over the answer."""
    answer, model = pysat_engines.solve_once(pysat_engines.ONE_SHOT_DEFAULT, clauses, conflicts)
    if answer is False:
        session.formula.add()
        return session.solve()
    return (answer and session.solve(model)) or None
