"""Side questions about a model: whether it has a solution under other constraints."""

from copy import copy
from typing import Any

from fzn_linenc.flatzinc.model import Constraint, OnRestart, Operand
from fzn_linenc.search.events import Event
from fzn_linenc.search.plain import PlainSearch
from fzn_linenc.search.task import Task


class _Silence:
    def send(self, event: Event) -> None:
        pass

    def receive(self) -> list[Any]:
        return []


def side_task(task: Task, constraints: list[Constraint]) -> Task:
    """To satisfy these constraints over the model's variables. Nothing that it finds is shown."""
    model = copy(task.model)
    model.constraints, model.goal, model.objective = constraints, "satisfy", 0
    model.goals, model.assumptions, model.on_grid = [], [], []
    model.on_restart, model.is_first_run = OnRestart([], [], [], [], []), False
    quiet = task.options.but(all_solutions=False, solutions=-1, pareto=False, report=False, statistics=False)
    free = quiet.but(fixed_search=False, sat_solver="auto", sat_command="")
    return Task(model, free, _Silence(), task.scratch_folder)


def is_refuted(task: Task, constraints: list[Constraint]) -> bool:
    """Whether they are proved to have no solution, with no bounds assumed."""
    return PlainSearch(side_task(task, constraints)).decide() == "unsatisfiable"


def cost_at_most(sense: int, operand: Operand, cost: int) -> Constraint:
    return Constraint("int_lin_le", [[sense], [operand], cost], (), 0)
