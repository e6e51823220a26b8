"""What all the searches of one run share."""

import time
from collections import Counter
from collections.abc import Iterable
from copy import copy
from random import Random
from typing import TYPE_CHECKING

from fzn_linenc.cached import cached
from fzn_linenc.errors import LinencError
from fzn_linenc.flatzinc.annotations import search_hints
from fzn_linenc.flatzinc.evaluate import Checker
from fzn_linenc.flatzinc.model import Model, Variable, value_of
from fzn_linenc.flatzinc.on_restart import first_run
from fzn_linenc.options import Options
from fzn_linenc.presolve.pipeline import Request
from fzn_linenc.search.config import resolved
from fzn_linenc.search.events import Channel, Note, Solution
from fzn_linenc.search.weights import EVEN

if TYPE_CHECKING:
    from fzn_linenc.kernel.kernel import Kernel

_SENSES = {"satisfy": 0, "minimize": 1, "maximize": -1}


class Tally:
    """The times and counts of a whole run, for `-s`."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.first_call: float | None = None
        self.retired = Counter[str]()  # the counts of the engines that are no longer in use
        self.kernel: Kernel | None = None  # the one in use

    def start_solving(self) -> None:
        self.first_call = self.first_call or time.monotonic()

    def retire_kernel(self) -> None:
        self.retired.update(self.kernel.statistics() if self.kernel else {})
        self.kernel = None


class Task:
    """A model, how to solve it, and the channel for results. No solution leaves without being checked."""

    def __init__(self, model: Model, options: Options, channel: Channel, scratch_folder: str = "") -> None:
        self.model, self.options, self.channel = first_run(model), options, channel
        self.written = model  # which may ask for restarts
        self.config = resolved(options, model)
        self.scratch_folder = scratch_folder
        self.sense = _SENSES[model.goal]  # the cost is the objective times this
        self.hints = search_hints(model)
        self.random = Random(options.seed)
        self.weights = EVEN
        self.tally = Tally()
        self._used: set[str] = set()
        self._warned: set[str] = set()

    def restated(self, model: Model, options: Options, channel: Channel) -> "Task":
        """For another model over the same variables, within the same run."""
        other = copy(self)
        other.model, other.options, other.channel = model, options, channel
        other.sense, other.config = _SENSES[model.goal], resolved(options, model)
        vars(other).pop("_checker", None)
        return other

    @cached
    def _checker(self) -> Checker:
        return Checker(self.model)

    def note_use(self, *names: str) -> None:
        """Tell `-v` of the passes and ingredients that take part, each once."""
        if new := [name for name in dict.fromkeys(names) if name not in self._used]:
            self._used.update(new)
            self.log(f"using {', '.join(new)}")

    def outputs(self) -> list[Variable]:
        """The variables that tell solutions apart."""
        return [x for x in self.model.output_variables() if x not in self.model.sampled]

    def request(self, exact: Iterable[Variable] = ()) -> Request:
        steered = [*self.hints.warm_start]
        if self.options.fixed_search:
            steered += [variable for branching in self.hints.branchings for variable in branching.variables]
        return Request([*exact, *steered], self.options.left_out)

    def admits(self, values: list[int]) -> bool:
        return self._checker.fault(values) is None

    def cost_of(self, values: list[int]) -> int:
        return self.sense * value_of(self.model.objective, values)

    def announce(self, values: list[int], strategy: str, tie: bool = False) -> None:
        self.channel.send(self.checked(values, strategy, tie))

    def checked(self, values: list[int], strategy: str, tie: bool = False) -> Solution:
        self.tally.start_solving()
        if fault := self._checker.fault(values):
            raise LinencError(f"internal error: a solution violates {fault}; please report this model")
        is_shared = self.sense or self.options.cluster
        shared = values[: len(self.model.variables) + 1] if is_shared else None
        cost = self.cost_of(values) if self.sense else None
        costs = tuple([goal.sense * value_of(goal.operand, values) for goal in self.model.goals])
        return Solution(self.model.output_row(values), cost, strategy, shared, tie, costs)

    def log(self, text: str) -> None:
        if self.options.verbose:
            self.channel.send(Note(text))

    def warn(self, text: str) -> None:
        if text not in self._warned:
            self._warned.add(text)
            self.channel.send(Note(text, is_warning=True))
