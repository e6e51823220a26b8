"""From an earlier answer to a first solution, by minimising the changes for as long as that gains."""

from fzn_linenc.answers.distances import Extension
from fzn_linenc.flatzinc.model import Start
from fzn_linenc.search.events import Shortlist, Solution, Verdict
from fzn_linenc.search.side import SideSearch, search_until
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


class Repair:
    def __init__(self, task: Task, start: Start) -> None:
        self._task = task
        extension = Extension(task.model)
        model = extension.model
        model.goal, model.objective, model.goals = "minimize", extension.changes(start), []
        self._search = SideSearch(task, model, start.hints(task.model, start.values))
        self._search.on_solution = self._keep
        self._has_gained, self._gained_at = False, 0  # in work

    def run(self) -> tuple[Verdict | None, list[int]]:
        """The verdict, and the solution with the fewest changes if there is one."""
        verdict = search_until(self._search, self._has_stalled)
        return verdict, self._search.record.values[: len(self._task.model.variables) + 1]

    def _keep(self, solution: Solution) -> None:
        """The run may end before the repair does."""
        assert solution.values and solution.cost is not None
        self._task.log(f"repaired the start with {solution.cost} changes")
        self._task.channel.send(Shortlist([self._task.checked(solution.values, "start")], (1, solution.cost)))
        self._has_gained = True

    def _has_stalled(self, work: int) -> bool:
        if self._has_gained:
            self._has_gained, self._gained_at = False, work
        return work > 2 * self._gained_at + LIMITS.repair_patience
