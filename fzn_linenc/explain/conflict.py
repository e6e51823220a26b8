"""A minimal set of conflicting constraints, by QuickXplain (Junker). Declared domains always apply."""

from copy import copy

from fzn_linenc.flatzinc.model import Constraint, plain_text
from fzn_linenc.search.driver import Search
from fzn_linenc.search.events import Bound, Event, Solution
from fzn_linenc.search.task import Task


def explain(task: Task) -> list[str]:
    """The model must be unsatisfiable."""
    if empty := [variable for variable in task.model.variables if not variable.domain.size]:
        return [f"no constraint is to blame: the domain of {plain_text(empty[0].name)} is empty"]
    explainer = _Explainer(task)
    conflict = sorted(explainer.needed([], task.model.constraints), key=lambda constraint: constraint.line)
    claim = (
        "some may be spare, as unbounded variables left that open" if explainer.unsure else "each is needed"
    )
    return [f"these {len(conflict)} constraints conflict; {claim}:", *[f"  {c.describe()}" for c in conflict]]


class _Explainer:
    """It is also the channel of its own trial searches."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._options = task.options.but(
            all_solutions=False, solutions=-1, statistics=False, report=False, fixed_search=False
        )
        self._solved = False
        self.unsure = False

    def needed(self, kept: list[Constraint], candidates: list[Constraint]) -> list[Constraint]:
        """Given that `kept` alone is satisfiable, and with the candidates is not."""
        if len(candidates) <= 1:
            return candidates
        first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        if self._conflicts(kept + first):
            return self.needed(kept, first)
        second = self.needed(kept + first, second)
        return second if self._conflicts(kept + second) else self.needed(kept + second, first) + second

    def _conflicts(self, constraints: list[Constraint]) -> bool:
        model = copy(self._task.model)
        model.constraints, model.goal, model.search = constraints, "satisfy", ()
        self._solved = False
        conflicts = (
            Search(Task(model, self._options, self, self._task.scratch_folder)).run() == "unsatisfiable"
        )
        self.unsure |= not conflicts and not self._solved
        return conflicts

    def send(self, event: Event) -> None:
        self._solved |= isinstance(event, Solution)

    def receive(self) -> list[Solution | Bound]:
        return []
