"""Minimises one goal in a session that must outlive it, with the usual strategies.

They take it that only better solutions are wanted, and add clauses that say so. Here every such clause
depends on one literal, which is assumed while the stage lasts and is then made false.
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.goals.costs import GoalCost
from fzn_linenc.search.record import Record
from fzn_linenc.search.session import Found, Session
from fzn_linenc.search.statistics import publish
from fzn_linenc.search.strategies.base import FormulaStrategy
from fzn_linenc.search.strategies.schedule import Schedule, turn_length
from fzn_linenc.search.strategies.table import allowed
from fzn_linenc.search.task import Task

Report = Callable[[list[int], str], None]  # takes a better solution, and the strategy that found it


class _StageRecord(Record):
    def __init__(self, task: Task, goal: GoalCost, start: list[int], report: Report) -> None:
        super().__init__(task)
        self._goal, self._report = goal, report
        self.cost, self.values = goal.of(start), start

    def improve(self, values: list[int], strategy: str) -> None:
        self._report(values, strategy)
        self.cost, self.values = self._goal.of(values), values


class Stage:
    """To a strategy this is the `Engine`. Only solutions in which `held` is true count."""

    def __init__(
        self, task: Task, session: Session, goal: GoalCost, start: Found, held: list[int], report: Report
    ) -> None:
        self._task, self._session, self._goal = task, session, goal
        self.encoding = session.encoding
        record = _StageRecord(task, goal, start.values, report)
        self._bounds = Bounds(
            task, record, replace(session.problem, objective=goal.objective), is_whole=False
        )
        self._lasts = session.formula.new_literal()
        self._held = [*held, self._lasts]
        self._required = record.cost
        self._conditions: dict[int, int] = {}  # the literal that asks for each cost
        self._stand_on(start)

    def run(self, lower: int) -> Found:
        """The best solution, given that none costs less than `lower`."""
        bounds = self._bounds
        bounds.raise_lower(lower)
        entries = allowed(self._task)
        schedule = Schedule(entries)
        while not bounds.closed:
            player = schedule.next(has_best=True, is_seeking=False, formula_work=None)
            kind, bounds.strategy = player.entry.kind, player.entry.name
            assert issubclass(kind, FormulaStrategy)
            player.strategy = strategy = player.strategy or kind(bounds, self)
            before, started, work = (bounds.lower, bounds.upper), bounds.work, turn_length(bounds.work)
            while not bounds.closed and not strategy.retired and bounds.work < started + work:
                strategy.step(max(started + work - bounds.work, work // 2 + 1))
            self.expect_solution(False)
            schedule.settle(player, bounds.work - started, before, (bounds.lower, bounds.upper))
            publish(self._task, self._session)
        for literal in self._lasts, *self._conditions.values():
            self._session.formula.add(-literal)
        return self._best

    @property
    def conflicts(self) -> int:
        return self._session.conflicts

    def conflicts_worth(self, work: int) -> int:
        return self._session.conflicts_worth(work)

    def expect_solution(self, expected: bool) -> None:
        self._session.engine.expect_solution(expected)

    def add_clause(self, *literals: int) -> None:
        self._session.formula.add(-self._lasts, *literals)

    def core(self) -> list[int]:
        return [literal for literal in self._session.engine.core() if literal not in self._held]

    def solve(self, assumptions: Sequence[int], conflicts: int, cost: int | None = None) -> bool | None:
        session, bounds, started = self._session, self._bounds, self._session.work
        asked = [] if cost is None else self._at_most(cost)
        answer = session.solve([*self._held, *asked, *assumptions], conflicts)
        if answer:
            found = session.solution()
            if bounds.take(found.values):
                self._stand_on(found)
        elif answer is False and not self.core():
            bounds.raise_lower(bounds.upper + 1)
        elif answer is False and cost is not None and self.core() == asked:
            bounds.raise_lower(cost + 1)
        bounds.spend(session.work - started)
        return answer

    def scripted(self, decisions: Sequence[int], is_strict: bool) -> AbstractContextManager[None]:
        return self._session.scripted(decisions, is_strict)

    def try_first(self) -> None:
        raise AssertionError("a stage starts from a solution")

    def _at_most(self, cost: int) -> list[int]:
        if self._bounds.upper < self._required:
            self._required = self._bounds.upper
            self._goal.limit(self._required, self._lasts)
        if cost >= self._required:
            return []
        if cost not in self._conditions:
            self._conditions[cost] = self._session.formula.new_literal()
            self._goal.limit(cost, self._conditions[cost])
        return [self._conditions[cost]]

    def _stand_on(self, found: Found) -> None:
        self._best, self.model = found, found.model
        if self._task.sets_phases:
            self._goal.steer(found)
