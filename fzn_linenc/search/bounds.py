"""The state of one minimisation: the costs that are still open, and the domains that they leave.

This is all that a strategy without a formula sees, as `strategies.base.Workspace`.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from fzn_linenc.cached import cached
from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem.guide import guide_for
from fzn_linenc.problem.kinds import Linear
from fzn_linenc.problem.problem import Objective, Problem
from fzn_linenc.problem.recover import Recovery, sum_of
from fzn_linenc.search.events import Narrowed
from fzn_linenc.search.record import Record
from fzn_linenc.search.task import Task
from fzn_linenc.search.work import VARIABLE

if TYPE_CHECKING:
    from fzn_linenc.kernel.kernel import Kernel


class BelowFloor(Exception):
    """A solution undercuts the objective's declared lower bound, which must therefore be encoded."""


class Abandoned(Exception):
    """The best solution is enough for whoever started this search."""


class Bounds:
    """What the engines know of one presolved problem. `lower` only rises, and `cutoff` only falls."""

    def __init__(self, task: Task, record: Record, problem: Problem, is_whole: bool) -> None:
        """`is_whole` is False where bounds were assumed, so that proofs here say nothing of the model."""
        self._task, self._record, self._is_whole = task, record, is_whole
        self.presolved = self.problem = problem
        self.objective = objective = problem.objective or Objective({}, 0)
        self.guide = guide_for(problem, task.hints)
        self.random = task.random
        self.work = 0
        self.strategy = "presolve"  # who gets the credit
        self.implied: list[Linear] = []
        self.preferred: Mapping[int, int] = {}
        self._least, most = problem.span(objective.terms, objective.constant)
        self._least, self._most = max(self._least, objective.floor), min(most, objective.ceiling)
        self._recovery = Recovery(problem)
        self._best: tuple[list[int], list[int]] = [], []  # the record's values, and ours
        self._too_costly: tuple[int, list[int]] = INFINITY, []
        self._heard: Mapping[int, tuple[int, int]] = {}

    @cached
    def formula_size(self) -> int:
        from fzn_linenc.constraints.table import formula_size

        return formula_size(self.problem)

    @cached
    def kernel(self) -> "Kernel | None":
        self._task.tally.retire_kernel()
        self._task.tally.kernel = kernel = self._load_kernel()
        return kernel

    def _load_kernel(self) -> "Kernel | None":
        from fzn_linenc.kernel.kernel import Kernel
        from fzn_linenc.kernel.loading.loader import Declined
        from fzn_linenc.kernel.settings import Settings

        try:
            kernel = Kernel(self.presolved, self.guide, Settings.of(self._task.options), self.random)
        except Declined as reason:
            self.log(f"the kernel leaves the problem to the formula: {reason}")
            return None
        self.log(f"loaded the kernel with {len(kernel.domains)} variables")
        self._task.tally.start_solving()
        return kernel

    @property
    def lower(self) -> int:
        return max(self._least, self._record.lower)

    @property
    def upper(self) -> int:
        """Until there is a solution, values that only cost too much are improved like one."""
        return self._too_costly[0] - 1 if self._too_costly[1] and not self._record.values else self.cutoff

    @property
    def cutoff(self) -> int:
        """The highest cost of a better solution."""
        return min(self._most, self._record.cost - 1)

    @property
    def closed(self) -> bool:
        return self.lower > self.cutoff

    @property
    def best(self) -> list[int]:
        if self._record.values and self._best[0] is not self._record.values:
            self._best = self._record.values, self._recovery.extended(self._record.values)
        return self._best[1]

    @property
    def incumbent(self) -> list[int]:
        return self.best or self._too_costly[1]

    def cost_of(self, values: list[int]) -> int:
        return sum_of(self.objective.terms, values) + self.objective.constant

    def offer(self, values: list[int]) -> bool:
        values = list(values)
        self.work += VARIABLE * len(values)
        if not self._recovery.derive(values):
            return False
        if is_taken := self._task.cost_of(values) <= self.cutoff and self._task.admits(values):
            self._record.improve(values, self.strategy)
            if self.cost_of(values) == self._record.cost:  # or else some helper variable is out of date
                self._best = values, values
        return is_taken

    def take(self, values: list[int]) -> bool:
        """As `offer`, for values that are known to meet the problem's constraints."""
        assert len(values) >= len(self.presolved.domains), "every variable has a value"
        cost = self.cost_of(values)
        if cost < self.objective.floor:
            raise BelowFloor
        if is_better := cost <= self.cutoff:
            self._record.improve(values, self.strategy)
            self._best = values, values
        elif cost < self._too_costly[0]:
            self._too_costly = cost, values
        return is_better

    def raise_lower(self, cost: int) -> None:
        self._least = max(self._least, min(cost, self.cutoff + 1))
        if self._is_whole and (self._record.values or not self.closed):
            self._record.prove(self._least, self.strategy)

    def narrow(self, domains: Mapping[int, Domain]) -> None:
        changed = self._narrow(domains)
        shared = {x: (d.lo, d.hi) for x, d in changed.items() if x < len(self.problem.representative)}
        if shared and self._is_whole and self._task.options.processes > 1:
            self._task.channel.send(Narrowed(shared))

    def require(self, implied: Linear) -> None:
        if not self.closed:
            self.implied.append(implied)

    def prefer(self, values: Mapping[int, int]) -> None:
        self.preferred = values

    def spend(self, work: int) -> None:
        self.work += work

    def note_use(self) -> None:
        self._task.note_use(self.strategy)

    def log(self, text: str) -> None:
        self._task.log(text)

    def hear(self) -> None:
        """Take in what other workers have found. Raises `Abandoned`."""
        self._record.hear()
        if (ranges := self._record.ranges) is not self._heard:
            self._heard, numbers = ranges, self.problem.representative
            self._narrow({numbers[x]: Domain.span(*ends) for x, ends in ranges.items()})
        if self._record.values and not self.closed and self._record.is_enough(self.work):
            raise Abandoned

    def _narrow(self, domains: Mapping[int, Domain]) -> Mapping[int, Domain]:
        before = self.problem.domains
        changed = {x: kept for x, domain in domains.items() if (kept := before[x] & domain) != before[x]}
        if not all(domain.size for domain in changed.values()):
            self.raise_lower(self.upper + 1)
        if self.closed or not changed:
            return {}
        after = list(before)
        for variable, domain in changed.items():
            after[variable] = domain
        self.problem = replace(self.problem, domains=tuple(after))
        return changed
