"""Side questions about a model: whether it has a solution under other constraints."""

from copy import copy

from fzn_linenc.flatzinc.model import Constraint, Operand
from fzn_linenc.search.driver import Search
from fzn_linenc.search.events import Event
from fzn_linenc.search.task import Task

_PLAIN = {
    **dict.fromkeys(("all_solutions", "fixed_search", "pareto", "report", "statistics"), False),
    **{"solutions": -1, "sat_solver": "auto", "sat_command": ""},
}


class _Silence:
    def send(self, event: Event) -> None:
        pass

    def receive(self) -> list:  # type: ignore[type-arg]
        return []


def side_task(task: Task, constraints: list[Constraint]) -> Task:
    """To satisfy these constraints over the model's variables. Nothing that it finds is shown."""
    model = copy(task.model)
    model.constraints, model.goal, model.objective = constraints, "satisfy", 0
    model.goals, model.assumptions, model.on_grid = [], [], []
    return Task(model, task.options.but(**_PLAIN), _Silence(), task.scratch_folder)


def is_refuted(task: Task, constraints: list[Constraint]) -> bool:
    """Whether they are proved to have no solution, with no bounds assumed."""
    return Search(side_task(task, constraints)).run() == "unsatisfiable"


def cost_at_most(sense: int, operand: Operand, cost: int) -> Constraint:
    return Constraint("int_lin_le", [[sense], [operand], cost], (), 0)
