"""What stays the same across all the encodings of one run."""

import time
from collections import Counter
from collections.abc import Iterable
from copy import copy
from random import Random
from typing import TYPE_CHECKING

from fzn_linenc import kernel
from fzn_linenc.cached import cached
from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.forms import Forms
from fzn_linenc.errors import LinencError
from fzn_linenc.flatzinc.annotations import search_hints
from fzn_linenc.flatzinc.evaluate import Checker
from fzn_linenc.flatzinc.model import Model, Variable, value_of
from fzn_linenc.flatzinc.on_restart import first_run
from fzn_linenc.linear.encoders import ENCODERS
from fzn_linenc.linear.linearizer import Linearizer
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sorters import SORTERS
from fzn_linenc.options import Options
from fzn_linenc.presolve.pipeline import Request
from fzn_linenc.problem.guide import Guide
from fzn_linenc.problem.problem import Problem
from fzn_linenc.sat import pysat_engines
from fzn_linenc.sat.engine import Engine
from fzn_linenc.sat.formula import Formula
from fzn_linenc.search.events import Channel, Note, Solution

if TYPE_CHECKING:
    from fzn_linenc.kernel.kernel import Kernel

_LAZY = ("lcg", "ld-mdd", "ld-sn")
_SENSES = {"satisfy": 0, "minimize": 1, "maximize": -1}


class Task:
    def __init__(self, model: Model, options: Options, channel: Channel, scratch_folder: str = "") -> None:
        self.model, self.options, self.channel = first_run(model), options, channel
        self.written = model  # which may ask for restarts
        self.scratch_folder = scratch_folder
        self.sense = _SENSES[model.goal]
        self.hints = search_hints(model)
        self.random = Random(options.seed)
        self.started = time.monotonic()
        self.first_call: float | None = None
        self.counters = Counter[str]()  # of the engines that are no longer in use
        self.kernel: Kernel | None = None  # the last that was loaded
        self._used: set[str] = set()
        self._warned: set[str] = set()

    def restated(self, model: Model, options: Options, channel: Channel) -> "Task":
        """For another model over the same variables, within the same run."""
        other = copy(self)
        other.model, other.options, other.channel = model, options, channel
        other.sense, other.kernel = _SENSES[model.goal], None
        vars(other).pop("_checker", None)
        return other

    @cached
    def _checker(self) -> Checker:
        return Checker(self.model)

    def uses(self, ingredient: str) -> bool:
        return ingredient not in self.options.left_out

    def note_use(self, *names: str) -> None:
        """Tell `-v` of the passes and ingredients that take part, each once."""
        if new := [name for name in dict.fromkeys(names) if name not in self._used]:
            self._used.update(new)
            self.log(f"using {', '.join(new)}")

    def outputs(self) -> list[Variable]:
        return [operand for operand in self.model.output_operands if isinstance(operand, Variable)]

    def request(self, exact: Iterable[Variable] = ()) -> Request:
        steered = [*self.hints.warm_start]
        if self.options.fixed_search:
            steered += [variable for branching in self.hints.branchings for variable in branching.variables]
        return Request([*exact, *steered], self.options.left_out)

    def forms(self, problem: Problem) -> Forms:
        forced = ENCODERS.get(self.options.encoder)
        return Forms(
            problem, self.options.int_encoding, "" if forced is None else "log" if forced.on_bits else "order"
        )

    def encoding(self, problem: Problem, formula: Formula, lazy: bool) -> Encoding:
        options = self.options
        linear = Linearizer(formula, self._settings, options.encoder, options.memory_limit or 8192, lazy)
        return Encoding(problem, self.forms(problem), linear)

    def new_kernel(self, problem: Problem, guide: Guide) -> "Kernel | None":
        """None if it declines the problem."""
        from fzn_linenc.kernel.kernel import Kernel
        from fzn_linenc.kernel.loading.loader import Declined
        from fzn_linenc.kernel.settings import Settings

        options = self.options
        settings = Settings(
            options.fixed_search,
            options.encoder,
            self.objective_encoder,
            options.decompose_at,
            self._settings,
        )
        self.retire_kernel()
        try:
            self.kernel = Kernel(problem, guide, settings, self.random)
            self.log(f"loaded the kernel with {len(self.kernel.domains)} variables")
            self.start_solving()
        except Declined as reason:
            self.log(f"the kernel leaves the problem to the formula: {reason}")
        return self.kernel

    def retire_kernel(self) -> None:
        self.counters.update(self.kernel.statistics() if self.kernel else {})
        self.kernel = None

    @property
    def _settings(self) -> Settings:
        options = self.options
        grouping = None if options.grouping == "auto" else options.grouping == "on"
        return Settings(SORTERS[options.sorter], grouping, options.base)

    @property
    def uses_kernel(self) -> bool:
        """A forced engine, representation or eager encoder leaves the work to the formula."""
        options = self.options
        encoders = {options.encoder, self.objective_encoder}
        is_free = options.sat_solver == options.int_encoding == "auto" and not options.sat_command
        return is_free and encoders <= {"auto", *_LAZY} and self.uses("kernel") and kernel.is_compiled()

    @property
    def objective_encoder(self) -> str:
        return (
            self.options.encoder
            if self.options.objective_encoder == "same"
            else self.options.objective_encoder
        )

    @property
    def is_free(self) -> bool:
        """Whether the user has left the engine and its decisions to linenc."""
        options = self.options
        return options.sat_solver == "auto" and not options.sat_command and not options.fixed_search

    @property
    def may_use_kissat(self) -> bool:
        return self.is_free and self.uses("kissat")

    @property
    def may_bypass_formula(self) -> bool:
        """A forced encoder or engine does all the work, so that comparisons stay pure."""
        return self.is_free and self.options.encoder == self.objective_encoder == "auto"

    @property
    def sets_phases(self) -> bool:
        return self.uses("phases") and not self.options.fixed_search

    @property
    def may_defer(self) -> bool:
        return self.may_bypass_formula and self.uses("on-demand")

    @property
    def uses_lns(self) -> bool:
        options = self.options
        is_default = options.strategy in ("auto", "kernel") and self.uses("lns") and not options.fixed_search
        optimises = bool(self.sense or self.model.goals)
        return optimises and self.is_incremental and (is_default or options.strategy == "lns")

    @property
    def engine_name(self) -> str:
        if self.options.sat_command:
            return "external"
        name = self.options.sat_solver
        return pysat_engines.DEFAULT if name == "auto" else pysat_engines.canonical_name(name)

    @property
    def is_incremental(self) -> bool:
        return not self.options.sat_command and self.engine_name not in pysat_engines.ONE_SHOT

    def new_engine(self) -> Engine:
        if self.options.sat_command:
            from fzn_linenc.sat.external import ExternalEngine

            return ExternalEngine(self.options.sat_command, self.scratch_folder)
        return pysat_engines.create(self.engine_name, self.options.seed % (1 << 30))

    def start_solving(self) -> None:
        self.first_call = self.first_call or time.monotonic()

    def admits(self, values: list[int]) -> bool:
        return self._checker.fault(values) is None

    def cost_of(self, values: list[int]) -> int:
        return self.sense * value_of(self.model.objective, values)

    def announce(self, values: list[int], strategy: str, tie: bool = False) -> None:
        """Check a solution against the model, and pass it on."""
        self.start_solving()
        if fault := self._checker.fault(values):
            raise LinencError(f"internal error: a solution violates {fault}; please report this model")
        is_shared = self.sense or self.options.cluster
        shared = values[: len(self.model.variables) + 1] if is_shared else None
        cost = self.cost_of(values) if self.sense else None
        self.channel.send(Solution(self.model.output_row(values), cost, strategy, shared, tie))

    def log(self, text: str) -> None:
        if self.options.verbose:
            self.channel.send(Note(text))

    def warn(self, text: str) -> None:
        if text not in self._warned:
            self._warned.add(text)
            self.channel.send(Note(text, is_warning=True))
