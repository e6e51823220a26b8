"""Finds which of a model's assumptions stand in the way of a solution, or of a better one.

The search proper treats assumptions as constraints, so that presolve gains from them. Only once it has a
verdict is the model encoded without them, and the engine asked for a core.
"""

from collections.abc import Iterator

from fzn_linenc.flatzinc.model import Constraint, Variable, plain_text
from fzn_linenc.flatzinc.units import shown
from fzn_linenc.presolve.pipeline import Request, presolve
from fzn_linenc.search.events import Core
from fzn_linenc.search.refutation import cost_at_most, is_refuted, side_task
from fzn_linenc.search.session import Session
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


def send_cores(task: Task, optimum: int | None) -> None:
    """Once it is proved that no solution exists, or none below `optimum`: ever smaller reasons why."""
    model = task.model
    assumed = set(map(id, model.assumptions))
    rest = [constraint for constraint in model.constraints if id(constraint) not in assumed]
    flags = [assumption.args[0][0] for assumption in model.assumptions]
    bound = []
    if optimum is not None:
        if not isinstance(model.objective, Variable):
            return
        rest.append(cost_at_most(task.sense, model.objective, optimum - 1))
        value = shown(task.sense * optimum, model.objective_unit)
        bound = [f"{plain_text(model.objective.name)} {'<' if task.sense > 0 else '>'} {value}"]
    if False in flags:
        task.channel.send(Core(["false"]))
        return
    variables = list(dict.fromkeys([flag for flag in flags if isinstance(flag, Variable)]))
    for core in _cores(task, rest, variables, is_optional=optimum is not None):
        task.channel.send(Core([*[plain_text(flag.name) for flag in core], *bound]))


def _cores(
    task: Task, rest: list[Constraint], flags: list[Variable], is_optional: bool
) -> Iterator[list[Variable]]:
    yield flags
    side = side_task(task, rest)
    problem, unbounded, _ = presolve(side.model, Request(flags, task.options.left_out))
    if unbounded:
        yield from _by_whole_searches(task, rest, flags)
    elif problem is None:
        yield []
    else:
        session = Session(side, problem)
        literals = {session.encoding.literal(problem.representative[x.number]): x for x in flags}
        budget = session.conflicts_worth(LIMITS.optimum_core_work) if is_optional else None
        for core in _by_engine(session, list(literals), budget):
            yield [literals[literal] for literal in core]


def _by_engine(session: Session, core: list[int], budget: int | None) -> Iterator[list[int]]:
    def refutes(literals: list[int], conflicts: int | None) -> bool:
        """If so, the core becomes those of them that the engine needed."""
        if session.solve(literals, conflicts) is not False:
            return False
        needed = set(session.engine.core())
        core[:] = [literal for literal in literals if literal in needed]
        return True

    if refutes(core, budget):
        yield core
        for literal in list(core):
            if literal in core and refutes([x for x in core if x != literal], LIMITS.assumption_conflicts):
                yield core


def _by_whole_searches(task: Task, rest: list[Constraint], core: list[Variable]) -> Iterator[list[Variable]]:
    """Some variable has bounds only under the assumptions, so no one formula serves for every subset."""
    for flag in list(core):
        others = [other for other in core if other is not flag]
        if is_refuted(task, [*rest, *[Constraint("bool_clause", [[x], []], (), 0) for x in others]]):
            core = others
            yield core
