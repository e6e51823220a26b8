"""Optimises the goals in turn, on one engine.

The best solution in the goals' order is on the Pareto front. So is the best of those that no point found so
far dominates, and the front is complete when there are no more of those.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from fzn_linenc.flatzinc.model import Variable, value_of
from fzn_linenc.presolve.pipeline import Presolved, Request
from fzn_linenc.problem.problem import Problem
from fzn_linenc.search.enumeration import other_solutions
from fzn_linenc.search.events import Verdict
from fzn_linenc.search.goals.costs import GoalCost, goal_sums
from fzn_linenc.search.goals.stage import Stage
from fzn_linenc.search.refutation import cost_at_most, is_refuted
from fzn_linenc.search.session import Found, Session
from fzn_linenc.search.start.first_solution import end_tries, first_tries
from fzn_linenc.search.statistics import publish
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


class GoalSearch:
    def __init__(self, task: Task) -> None:
        self._task, options = task, task.options
        self._sums = goal_sums(task.model)
        self._lists_ties = not options.pareto and (options.all_optimal or options.optimal_solutions >= 0)
        self._best: list[int] = []  # the costs of the last solution that was sent
        self._variables = [item for parts in self._sums for _, item in parts if isinstance(item, Variable)]
        self.request = task.request([*self._variables, *(task.outputs() if self._lists_ties else ())])

    def run(self, requests: Iterator[Request], presolve: Callable[[Request], Presolved]) -> Verdict:
        """`requests` assume ever wider bounds for variables that have none."""
        for request in requests:
            problem, assumed, _ = presolve(request)
            if problem:
                session = Session(self._task, self._summable(problem))
                goals = [GoalCost(session, parts, self._task.objective_encoder) for parts in self._sums]
                if start := self._first(session):
                    if self._task.options.pareto:
                        self._trace_front(session, goals, start)
                        if assumed:
                            self._task.warn("the front is that of the solutions within the assumed bounds")
                        return "open" if assumed else "complete"
                    best = self._follow_order(session, goals, start)
                    if not assumed or self._is_proved():
                        return self._list_ties(session, best, bool(assumed))
                session.retire()
            if not assumed:
                return "unsatisfiable"
        return "open"

    def _summable(self, problem: Problem) -> Problem:
        """The forms know of no goal, and would give a wide term only the thresholds that are compared."""
        if self._task.options.int_encoding != "auto":
            return problem
        terms = [problem.representative[variable.number] for variable in self._variables]
        wide = {x: "log" for x in terms if problem.domains[x].size > LIMITS.never_narrow}
        return replace(problem, forced_forms={**wide, **problem.forced_forms})

    def _first(self, session: Session) -> Found | None:
        tries = first_tries(self._task, session)
        while (answer := next(tries)[1]) is None:
            publish(self._task, session)
        publish(self._task, session)
        found = session.solution() if answer else None
        end_tries(self._task, session)
        return found

    def _follow_order(self, session: Session, goals: list[GoalCost], found: Found) -> Found:
        self._report(found.values, "first")
        for position, goal in enumerate(goals, 1):
            goal.limit(goal.of(found.values))
            found = Stage(self._task, session, goal, found, [], self._report).run(goal.least)
            goal.limit(goal.of(found.values))
            self._task.log(f"goal {position} is at its best")
        return found

    def _trace_front(self, session: Session, goals: list[GoalCost], found: Found) -> None:
        formula, lower = session.formula, goals[0].least
        while True:
            self._best = []
            self._report(found.values, "first")
            lasts = formula.new_literal()
            for goal in goals:
                stage = Stage(self._task, session, goal, found, [lasts], self._report)
                found = stage.run(lower if goal is goals[0] else goal.least)
                goal.limit(goal.of(found.values), lasts)
            self._task.announce(found.values, "front", tie=True)  # the others were only candidates
            formula.add(-lasts)
            # Later points are no better in the first goal, so they must be better in another.
            lower = goals[0].of(found.values)
            gains = list(formula.new_literals(len(goals) - 1))
            for goal, gain in zip(goals[1:], gains):
                goal.limit(goal.of(found.values) - 1, gain if len(gains) > 1 else None)
            formula.add(*gains)
            turn = LIMITS.enumeration_turn
            while (answer := session.solve((), session.conflicts_worth(turn))) is None:
                turn *= 2
            publish(self._task, session)
            if not answer:
                return
            found = session.solution()

    def _report(self, values: list[int], strategy: str) -> None:
        costs = [goal.sense * value_of(goal.operand, values) for goal in self._task.model.goals]
        if not self._best or costs < self._best:
            self._best = costs
            self._task.announce(values, strategy)

    def _is_proved(self) -> bool:
        """The best solution's costs often give the bounds that the model lacks."""
        constraints = list(self._task.model.constraints)
        for goal, cost in zip(self._task.model.goals, self._best):
            if not is_refuted(self._task, [*constraints, cost_at_most(goal.sense, goal.operand, cost - 1)]):
                return False
            constraints.append(cost_at_most(goal.sense, goal.operand, cost))
        return True

    def _list_ties(self, session: Session, best: Found, is_partial: bool) -> Verdict:
        if not self._lists_ties:
            return "complete"
        self._task.announce(best.values, "ties", tie=True)
        for values in other_solutions(self._task, session, best.values):
            self._task.announce(values, "search", tie=True)
        return "open" if is_partial else "complete"
