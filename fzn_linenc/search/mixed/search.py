"""Solves a model with continuous variables. Two complete methods take turns, and share solutions and cuts.

Benders' decomposition leaves the integers to the kernel and the encoders, so it copes with any constraint.
Branch and cut sees only what has rows, but is far stronger on that. It plays between the master's steps.
"""

from collections.abc import Iterator

from fzn_linenc.flatzinc.model import Variable, listed
from fzn_linenc.search.events import Verdict
from fzn_linenc.search.mixed.linear_part import falls_without_end
from fzn_linenc.search.mixed.master import Master
from fzn_linenc.search.mixed.state import State
from fzn_linenc.search.mixed.tree import BranchAndCut
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


class MixedSearch:
    def __init__(self, task: Task, wants_many: bool) -> None:
        assert task.model.continuous
        self._task, self._wants_many = task, wants_many
        self._state = state = State(task, task.model.continuous)
        self._tree = BranchAndCut(state)
        has_tree = (
            task.config.uses("relaxation") and task.config.may_bypass_formula and state.subproblem.linking
        )
        self._tree_steps: Iterator[None] = self._tree.steps() if has_tree else iter(())
        self._tree_work = 0
        self._seeks_ray = bool(task.sense)

    def run(self) -> Verdict:
        task, state, options = self._task, self._state, self._task.options
        task.log(f"{len(state.part.columns)} variables are continuous, in {len(state.part.rows)} rows")
        if task.model.assumptions:
            task.warn("no core of the assumptions is given for a model with continuous variables")
        if task.sense and (options.all_optimal or options.optimal_solutions >= 0):
            task.warn(
                f"only one optimal solution is listed, because of the continuous {listed(state.part.names)}"
            )
        self._minimise()
        if state.is_unbounded:
            return "unbounded"
        if not state.is_closed:
            task.warn("nothing is proved, as some integers have no bounds")
            return "open"
        if not state.best:
            return "unsatisfiable"
        if task.sense:
            return "open" if options.all_optimal or options.optimal_solutions >= 0 else "complete"
        return self._list_the_rest() if self._wants_many else "open"

    def _minimise(self) -> None:
        """Estimates lead the master for as long as they teach anything. Then the exact cuts take over."""
        state, follows_estimates = self._state, True
        while not state.is_closed:
            known = len(state.cuts), state.best
            if self._task.sense and state.is_cost_whole:
                verdict = Master(state, state.offer, self._pause).minimise_objective()
            elif state.best and follows_estimates and state.subproblem.linking:
                Master(state, state.offer, self._pause).minimise_estimate()
                verdict, follows_estimates = None, known != (len(state.cuts), state.best)
            else:
                verdict = Master(state, self._offer_and_stop, self._pause).find_any()
            if verdict == "open":
                self._play_tree(None)
                return
            if verdict:
                state.close("proof")
            self._pause()

    def _offer_and_stop(self, values: list[int], strategy: str) -> bool:
        self._state.offer(values, strategy)
        return False

    def _pause(self) -> None:
        state = self._state
        state.hear()
        if state.best and self._seeks_ray:
            self._seeks_ray, state.is_unbounded = False, state.is_unbounded or falls_without_end(state)
        others = state.work - self._tree_work
        if others >= LIMITS.tree_delay:
            self._play_tree(others * LIMITS.tree_lead if self._tree.is_at_home else others // 2)

    def _play_tree(self, until: int | None) -> None:
        """Until its work in all has reached that."""
        state = self._state
        while not state.is_closed and (until is None or self._tree_work < until):
            before = state.work
            if next(self._tree_steps, True):
                return
            self._tree_work += state.work - before
            state.hear()

    def _list_the_rest(self) -> Verdict:
        """One solution for each assignment of the outputs that are not continuous."""
        task, state = self._task, State(self._task, self._state.part)
        outputs = task.outputs()
        found: list[dict[Variable, int]] = [{x: self._state.best[x.number] for x in outputs}]

        def take(values: list[int], strategy: str) -> bool:
            if solution := state.completed(values):
                task.announce(solution, strategy)
                found.append({x: solution[x.number] for x in outputs})
            return False

        while (verdict := Master(state, take, lambda: None).find_any(found)) is None:
            pass
        is_whole = verdict == "unsatisfiable" and task.model.sampled.isdisjoint(task.model.output_variables())
        return "complete" if is_whole else "open"
