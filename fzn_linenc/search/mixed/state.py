"""What is known about a mixed model: its best solution, its bound, and the cuts on its integers."""

from copy import copy
from fractions import Fraction
from math import ceil, lcm

from fzn_linenc.domain import INFINITY
from fzn_linenc.flatzinc.continuous import Continuous
from fzn_linenc.flatzinc.model import Model, View
from fzn_linenc.flatzinc.units import FINEST
from fzn_linenc.relaxation.mixed.subproblem import Completion, Cut, Subproblem
from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.search.events import Bound, Solution
from fzn_linenc.search.task import Task

# A solution is optimal once none is better by the greater of these.
RELATIVE_GAP, ABSOLUTE_GAP = Fraction(1, 10**9), Fraction(1, 10**12)
_TICKS = 1 << 43  # in one unit of a continuous objective, at least: 8 fit into the absolute gap

Origins = list[dict[int, int]]  # the values of its integers at which a cut was derived


class State:
    """Costs are counted in *ticks*, in which the cost's coefficients are integers.

    For an integer objective a tick is its own unit. A continuous one need not be a whole number of ticks, but
    a tick is so much less than the gap that bounds may be rounded to one.
    """

    def __init__(self, task: Task, part: Continuous) -> None:
        self.task, self.part = task, part
        self.is_cost_whole = not isinstance(task.model.objective, View)
        factor = 1 if self.is_cost_whole else _TICKS
        self._ticks = factor * part.cost.divisor  # in one unit of the objective
        self.cost = Row({x: factor * a for x, a in part.cost.terms.items()}, -factor * part.cost.constant)
        if isinstance(task.model.objective, int):
            self.cost = Row({}, -task.sense * task.model.objective)
        self.subproblem = Subproblem(part, self.cost, self.spend)
        self.cuts: dict[tuple[object, ...], tuple[Cut, Origins]] = {}
        self.best: list[int] = []
        self.best_cost = Fraction(0)
        self.lower = -INFINITY  # every wanted solution costs more than one tick less than this
        self.limit = INFINITY  # the greatest cost that is still wanted
        self.is_unbounded = False
        self.work = 0
        self._completions: dict[tuple[int, ...], Completion] = {}

    @property
    def is_closed(self) -> bool:
        return self.is_unbounded or self.lower > self.limit or bool(self.best and not self.task.sense)

    def spend(self, work: int) -> None:
        self.work += work

    def integer_model(self) -> Model:
        """The model without its continuous part or its objective, to be added to."""
        model = copy(self.task.model)
        model.variables, model.constraints = [*model.variables], [*model.constraints]
        model.continuous, model.float_fault, model.output_operands, model.output_shapes = None, None, [], []
        model.goal, model.objective, model.assumptions = "satisfy", 0, []
        return model

    def offer(self, values: list[int], strategy: str) -> bool:
        """Whether these integers, which meet their own constraints, make a better solution."""
        if (solution := self.completed(values)) is None:
            return False
        if is_better := not self.best or self._cost_of(solution) < self.best_cost:
            self.task.announce(solution, strategy)
            self._adopt(solution)
        return is_better

    def completed(self, values: list[int]) -> list[int] | None:
        """With the best continuous values, if there are any."""
        point, cut = self._completion(values)
        self.is_unbounded |= cut is None
        if point is None:
            return None
        solution = values[: len(self.task.model.variables) + 1]
        solution[self.part.denominator] = common = lcm(*[value.denominator for value in point.values()])
        for x, value in point.items():
            solution[x] = value.numerator * (common // value.denominator)
        self.part.restore_flags(solution)
        return solution

    def excludes(self, values: list[int]) -> bool:
        """Whether no wanted solution has these integers."""
        cut = self._completion(values).cut
        return cut is not None and cut.excess(values) > (cut.weight and cut.weight * self.limit)

    def raise_lower(self, cost: int, strategy: str) -> None:
        if cost > self.lower:
            self.lower = cost
            if self.task.sense and (self.best or not self.is_closed) and cost != INFINITY:
                self.task.channel.send(Bound(self._as_reported(min(cost, self.limit + 1)), strategy))

    def close(self, strategy: str) -> None:
        """No wanted solution is left."""
        if self.best:
            self.raise_lower(self.limit + 1, strategy)
        else:
            self.lower, self.limit = 1, 0

    def hear(self) -> None:
        """Take in other workers' solutions."""
        for news in self.task.channel.receive():
            values = news.values if isinstance(news, Solution) and self.task.sense else None
            if values and (not self.best or self._cost_of(values) < self.best_cost):
                self._adopt(values)

    def _completion(self, values: list[int]) -> Completion:
        key = tuple([values[x] for x in self.subproblem.linking])
        if key not in self._completions:
            _, cut = self._completions[key] = self._by_known_cut(values) or self.subproblem.solve(
                values, lambda cost: self._gap(cost) / 4
            )
            if cut and not (cut.weight and self.is_cost_whole):
                _, origins = self.cuts.setdefault((*cut.terms.items(), *cut[1:]), (cut, []))
                origins.append({x: values[x] for x in cut.terms})
        return self._completions[key]

    def _by_known_cut(self, values: list[int]) -> Completion | None:
        """HiGHS proposes again and again what fails by less than its tolerance."""
        cuts = (cut for cut, _ in self.cuts.values() if not cut.weight and cut.applies(values))
        return next((Completion(None, cut) for cut in cuts if cut.excess(values) > 0), None)

    def _adopt(self, solution: list[int]) -> None:
        self.best, self.best_cost = solution, self._cost_of(solution)
        self.limit = ceil(self.best_cost - self._gap(self.best_cost))

    def _gap(self, cost: Fraction) -> Fraction:
        return (
            Fraction(1) if self.is_cost_whole else max(RELATIVE_GAP * abs(cost), ABSOLUTE_GAP * self._ticks)
        )

    def _cost_of(self, solution: list[int]) -> Fraction:
        columns, common = self.part.columns, solution[self.part.denominator]
        total = sum([a * solution[x] * (1 if x in columns else common) for x, a in self.cost.terms.items()])
        return Fraction(total, common) - self.cost.bound

    def _as_reported(self, lower: int) -> int:
        return lower if self.is_cost_whole else (lower - 1) * FINEST[1] // self._ticks
