"""Several objectives, as a loop over the search for one.

Each goal is minimised among the solutions that are best for the goals before it. The best solution in that
order is on the Pareto front. So is the best of those that no point found so far dominates, and the front is
complete when there are no more of those.
"""

from collections.abc import Sequence
from copy import copy

from fzn_linenc.domain import BOOLEAN, INFINITY
from fzn_linenc.flatzinc.model import BoolVariable, Constraint, Goal, Model, value_of
from fzn_linenc.search.events import Bound, Event, Narrowed, Solution, Verdict
from fzn_linenc.search.plain import WIDTHS, PlainSearch
from fzn_linenc.search.refutation import cost_at_most
from fzn_linenc.search.task import Task


class GoalSearch:
    """It is the channel of each search that it starts, and restates what passes in terms of all the goals."""

    def __init__(self, task: Task, first: list[int]) -> None:
        """`first` is a solution to start from, or empty."""
        self._first = first
        self._task, self._goals = task, task.model.goals
        self._best: Solution | None = None  # in the order of the goals
        self._settled: tuple[int, ...] = ()  # the costs of the goals that are done
        self._is_listing_ties = False

    def run(self) -> Verdict:
        model, options = copy(self._task.model), self._task.options
        model.goals, model.variables, model.constraints = [], [*model.variables], [*model.constraints]
        if options.pareto:
            return self._trace_front(model)
        verdict = self._follow_order(model)
        if verdict == "complete" and (options.all_optimal or options.optimal_solutions >= 0):
            assert self._best
            self._task.channel.send(self._best._replace(strategy="ties", tie=True))
            self._is_listing_ties = True
            return self._search(self._among_best(model), None).decide()
        return verdict

    def send(self, event: Event) -> None:
        """Bounds hold only for one goal, so they go no further."""
        if not isinstance(event, Solution | Bound | Narrowed):
            self._task.channel.send(event)
        elif isinstance(event, Solution) and self._is_listing_ties:
            if self._best and event.row != self._best.row:
                self._task.channel.send(event._replace(tie=True, costs=self._settled))
        elif isinstance(event, Solution):
            assert event.values
            costs = tuple([goal.sense * value_of(goal.operand, event.values) for goal in self._goals])
            self._best = event._replace(cost=None, costs=costs)
            self._send_best(self._best)

    def receive(self) -> Sequence[Solution]:
        """Other workers' solutions, where they are better in the present goal."""
        done, heard = len(self._settled), []
        for news in self._task.channel.receive():
            if (
                not isinstance(news, Solution)
                or news.costs[:done] != self._settled
                or done == len(news.costs)
            ):
                continue
            if not self._best or news.costs[done] < self._best.costs[done]:
                self._best = news
                heard.append(news._replace(cost=news.costs[done]))
        return heard

    def _send_best(self, best: Solution) -> None:
        assert best.values
        self._task.channel.send(best._replace(values=best.values[: len(self._task.model.variables) + 1]))

    def _follow_order(self, model: Model, first_lower: int = -INFINITY) -> Verdict:
        verdict: Verdict = "complete"
        self._best, self._settled = None, ()
        if first := self._first:
            self._best, self._first = self._task.checked(first, "start")._replace(values=first), []
            self._send_best(self._best)
        for position, goal in enumerate(self._goals):
            search = self._search(self._among_best(model), goal)
            if self._best and self._best.values:
                search.start_from(self._best.values)
            else:
                search.record.lower = first_lower
            answer = search.decide()
            self._task.tally.retire_kernel()
            if not self._best:
                return answer
            verdict = verdict if answer == "complete" else "open"
            self._settled = self._best.costs[: position + 1]
            self._task.log(f"goal {position + 1} is at its best")
        return verdict

    def _trace_front(self, model: Model) -> Verdict:
        verdict: Verdict = "unsatisfiable"
        first_lower = -INFINITY
        while (answer := self._follow_order(model, first_lower)) != "unsatisfiable":
            if not self._best:
                return "open"
            self._send_best(self._best._replace(strategy="front", tie=True))  # the others were candidates
            if answer == "open" and verdict != "open":
                self._task.warn("the front is that of the solutions within the assumed bounds")
                # Or else each point would move those bounds, and an unbounded goal would never end.
                model.constraints += [
                    cost_at_most(-goal.sense, goal.operand, max(-cost, WIDTHS[-1]))
                    for goal, cost in zip(self._goals, self._settled)
                ]
            verdict = answer if verdict != "open" else verdict
            # Later points are no better in the first goal, so they must be better in another.
            first_lower = self._settled[0]
            _require_gain(model, list(zip(self._goals, self._settled))[1:])
        return verdict

    def _among_best(self, model: Model) -> Model:
        among = copy(model)
        limits = [
            cost_at_most(goal.sense, goal.operand, cost) for goal, cost in zip(self._goals, self._settled)
        ]
        among.constraints = [*model.constraints, *limits]
        return among

    def _search(self, model: Model, goal: Goal | None) -> PlainSearch:
        """For the goal's optimum, or without one for all solutions."""
        if goal:
            model.goal, model.objective = "minimize" if goal.sense > 0 else "maximize", goal.operand
        options = self._task.options.but(
            all_solutions=not goal, solutions=-1, all_optimal=False, optimal_solutions=-1, pareto=False
        )
        return PlainSearch(self._task.restated(model, options, self))


def _require_gain(model: Model, costs: list[tuple[Goal, int]]) -> None:
    """One of the goals must cost less."""
    gains = []
    for goal, cost in costs:
        gains.append(gain := BoolVariable(len(model.variables) + 1, "a gain in one goal", BOOLEAN, ()))
        model.variables.append(gain)
        model.constraints.append(
            Constraint("int_lin_le_reif", [[goal.sense], [goal.operand], cost - 1, gain], (), 0)
        )
    model.constraints.append(Constraint("bool_clause", [gains, []], (), 0))
