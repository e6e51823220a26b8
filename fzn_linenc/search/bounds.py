"""The state of a minimisation: the best solution, and the costs that are still open."""

from collections.abc import Sequence
from typing import NamedTuple

from fzn_linenc.domain import INFINITY
from fzn_linenc.linear.linearizer import Bound as BoundFunction
from fzn_linenc.problem.recover import sum_of
from fzn_linenc.sat.formula import TRUE, Assignment
from fzn_linenc.search.events import Bound, Solution
from fzn_linenc.search.session import Session
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


class BelowFloor(Exception):
    """A solution undercuts the objective's declared lower bound, which must therefore be encoded."""


class Record:
    """What is known about the model, whatever the encoding."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self.cost = INFINITY
        self.values: list[int] = []
        self.lower = -INFINITY

    def improve(self, values: list[int], strategy: str) -> None:
        self._task.announce(values, strategy)
        self.cost, self.values = self._task.cost_of(values), values

    def prove(self, lower: int, strategy: str) -> None:
        if min(lower, self.cost) > self.lower:
            self.lower = min(lower, self.cost)
            self._task.channel.send(Bound(self.lower, strategy))

    def hear(self) -> bool:
        """Take in what other workers have found, and say whether the best solution changed."""
        before = self.cost
        for news in self._task.channel.receive():
            if isinstance(news, Solution) and news.values and news.cost is not None and news.cost < self.cost:
                self.cost, self.values = news.cost, news.values
            elif isinstance(news, Bound):
                self.lower = max(self.lower, news.cost)
        return self.cost < before


class Incumbent(NamedTuple):
    values: list[int]
    model: Assignment


class Bounds:
    """Solutions that cost from `lower` to `upper` are still sought in this session."""

    def __init__(self, session: Session, record: Record, is_whole: bool) -> None:
        """`is_whole` is False where bounds were assumed, so that proofs here say nothing of the model."""
        assert session.problem.objective
        self.session, self.record = session, record
        self.objective = objective = session.problem.objective
        self.terms = session.encoding.terms(objective.terms)
        self.incumbent: Incumbent | None = None
        self.strategy = "first"  # who gets the credit
        lo, hi = session.problem.span(objective.terms, objective.constant)
        self.lower = max(lo, objective.floor, record.lower)
        self.upper = min(hi, objective.ceiling, record.cost - 1)
        self.is_whole = is_whole
        self._limit: BoundFunction | None = None
        self._required = hi
        self._conditions: dict[int, int] = {}

    @property
    def closed(self) -> bool:
        return self.lower > self.upper

    def attempt(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        return self.note(self.session.solve(assumptions, conflicts))

    def note(self, answer: bool | None) -> bool | None:
        if answer:
            self._take(Incumbent(*self.session.solution()))
        elif answer is False and not self.session.engine.core():
            self.raise_lower(self.upper + 1)
        return answer

    def raise_lower(self, lower: int) -> None:
        self.lower = max(self.lower, min(lower, self.upper + 1))
        if self.is_whole and (self.record.values or not self.closed):
            self.record.prove(self.lower, self.strategy)

    def at_most(self, cost: int) -> list[int]:
        """Assumptions that ask for this cost or less. Costs no longer wanted are ruled out for good."""
        if self.upper < self._required:
            self._required = self.upper
            self._bound_function()(self.upper, ())
            for bound in [bound for bound in self._conditions if bound >= self.upper]:
                self.session.formula.add(self._conditions.pop(bound))
        if cost >= self._required:
            return []
        if cost not in self._conditions:
            self._conditions[cost] = self.session.formula.new_literal()
            self._bound_function()(cost, (-self._conditions[cost],))
        return [self._conditions[cost]]

    def attempt_cost(self, cost: int, held: Sequence[int], conflicts: int) -> bool | None:
        """Ask for this cost or less. A refusal that does not rest on `held` raises the lower bound."""
        asked = self.at_most(cost)
        answer = self.attempt([*asked, *held], conflicts)
        if answer is False and self.session.engine.core() == asked:
            self.raise_lower(cost + 1)
        return answer

    def adopt_record(self) -> None:
        """Find the literals of a best solution that came from another encoding or another worker."""
        session, values = self.session, self.record.values
        originals = range(1, len(session.task.model.variables) + 1)
        live = [x for x in originals if session.is_live(x) and x not in session.recovery.computed]
        if all(values[x] in session.problem.domains[x] for x in live):
            pins = [literal for x in live for literal in session.encoding.integer(x).pin(values[x])]
            if session.solve([literal for literal in pins if literal != TRUE], LIMITS.adoption_conflicts):
                self._take(Incumbent(*session.solution()), adopted=True)
        self.upper = min(self.upper, self.record.cost - 1)

    def _take(self, found: Incumbent, adopted: bool = False) -> None:
        cost = sum_of(self.objective.terms, found.values) + self.objective.constant
        if cost < self.objective.floor:
            raise BelowFloor
        if cost <= min(self.upper, self.record.cost - 1):
            self.session.publish()
            self.record.improve(found.values, self.strategy)
        elif self.incumbent and not adopted and cost != self.record.cost:
            return
        self.incumbent, self.upper = found, min(self.upper, cost - 1)
        if self.session.task.uses("phases") and not self.session.task.options.fixed_search:
            self._steer(found)

    def _steer(self, found: Incumbent) -> None:
        """Search near the best solution, but hope for the best from every term of the objective."""
        hopes = [
            -literal if coefficient * weight > 0 else literal
            for coefficient, integer in self.terms
            if not integer.direct
            for weight, literal in integer.weighted_literals()[1]
        ]
        self.session.engine.prefer([*found.model[1 : self.session.encoded_variables + 1], *hopes])

    def _bound_function(self) -> BoundFunction:
        if self._limit is None:
            self._limit = self.session.encode_objective(self._required)
        return self._limit
