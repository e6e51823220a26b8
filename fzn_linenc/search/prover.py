"""A session at work on a minimisation, which strategies see as a `strategies.base.Oracle`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from fzn_linenc.problem.problem import Problem
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.costing import Costing
from fzn_linenc.search.first_solution import end_tries, first_tries
from fzn_linenc.search.session import Found, Session
from fzn_linenc.search.statistics import publish
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


class Prover:
    """Keeps one formula up to date with `Bounds`, and turns its answers into solutions and bounds."""

    def __init__(self, task: Task, bounds: Bounds, problem: Problem) -> None:
        """`problem` has every solution that is still wanted."""
        self._task, self._bounds = task, bounds
        self._sets_phases = task.config.sets_phases
        self.session = Session(task, problem)
        self.encoding = self.session.encoding
        self._costing = Costing(self.session, bounds.objective)
        self._tries = first_tries(task, self.session)
        self._is_trying = True
        self._known_best: list[int] = []
        self._known_domains, self._known_implied = bounds.problem.domains, 0
        self._known_preferred: object = None

    def conflicts_worth(self, work: int) -> int:
        return self.session.conflicts_worth(work)

    def core(self) -> list[int]:
        return self.session.engine.core()

    def add_clause(self, *literals: int) -> None:
        self.session.formula.add(*literals)

    def expect_solution(self, expected: bool) -> None:
        self.session.engine.expect_solution(expected)

    def start_turn(self) -> None:
        self.expect_solution(False)
        self.catch_up()

    def solve(self, assumptions: Sequence[int], conflicts: int, cost: int | None = None) -> bool | None:
        assert cost is None or cost <= self._bounds.upper, "only a better solution is asked for"
        with self._charged():
            asked = []
            if cost is not None:
                self._costing.require(self._bounds.upper)
                asked = self._costing.at_most(cost)
            answer = self._note(self.session.solve([*asked, *assumptions], conflicts))
        if answer is False and cost is not None and self.core() == asked:
            self._bounds.raise_lower(cost + 1)
        return answer

    def try_first(self) -> None:
        with self._charged():
            self._bounds.strategy, answer = next(self._tries)
            self._note(answer)

    def catch_up(self) -> None:
        """Take in what was found elsewhere. The best solution comes first, as the rest may rule it out."""
        bounds, session = self._bounds, self.session
        with self._charged():
            if bounds.incumbent:
                self.stop_trying()
                if bounds.best and bounds.best is not self._known_best and not bounds.closed:
                    self._adopt(bounds.best)
            if bounds.closed:
                return
            if bounds.problem.domains is not self._known_domains:
                session.narrow(self._known_domains, bounds.problem.domains)
            for implied in bounds.implied[self._known_implied :]:
                session.require(implied)
            if bounds.preferred is not self._known_preferred and self._sets_phases:
                session.prefer(bounds.preferred)
        self._known_domains, self._known_implied = bounds.problem.domains, len(bounds.implied)
        self._known_preferred = bounds.preferred

    def stop_trying(self) -> None:
        if self._is_trying:
            self._is_trying = False
            end_tries(self.session)

    @contextmanager
    def _charged(self) -> Iterator[None]:
        before = self.session.work
        yield
        self._bounds.spend(self.session.work - before)

    def _note(self, answer: bool | None) -> bool | None:
        if answer:
            self._take(self.session.solution())
        elif answer is False and not self.core():
            self._bounds.raise_lower(self._bounds.upper + 1)
        return answer

    def _take(self, found: Found) -> None:
        bounds = self._bounds
        cost = bounds.cost_of(found.values)
        if cost <= bounds.cutoff:
            publish(self._task, self.session)
        if bounds.take(found.values) or cost == bounds.upper + 1:
            self._known_best = bounds.best
            if self._sets_phases and bounds.objective.terms:
                self._task.note_use("phases")
                self._costing.steer(found)

    def _adopt(self, values: list[int]) -> None:
        """Find the literals of a best solution that came from elsewhere, or at least lean towards it."""
        session, self._known_best = self.session, values
        chosen = {x: value for x, value in enumerate(values) if self.encoding.is_live(x)}
        fits = session.engine.incremental and all(v in self.encoding.domain(x) for x, v in chosen.items())
        if fits and session.solve(session.pins(chosen.items()), LIMITS.adoption_conflicts):
            self._take(session.solution())
        elif self._sets_phases:
            session.prefer(chosen)
