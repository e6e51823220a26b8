"""Solutions without a formula, by dives on propagation.

With resources, a dive is a serial schedule generator. It then goes on to improve its schedules, by
shifting them right and left again (Li and Willis) and by changing the order of the tasks.
"""

from collections.abc import Iterator

from fzn_linenc.domain import INFINITY
from fzn_linenc.presolve.renarrow import without_cost
from fzn_linenc.problem.problem import Infeasible
from fzn_linenc.problem.recover import Recovery, sum_of
from fzn_linenc.search.start.dive import Diver, Plan
from fzn_linenc.search.start.plans import Planner
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.search.work import CLAUSE, VISIT
from fzn_linenc.thresholds import LIMITS


class Construct(Strategy):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._tries = self._all_tries()

    def step(self, work: int) -> None:
        self.retired = next(self._tries, True)

    def _all_tries(self) -> Iterator[bool]:
        space = self.space
        problem = space.presolved
        if not problem.has_resources:
            problem = without_cost(problem, [x for phase in space.guide.phases for x in phase.variables])
        try:
            self._diver = Diver(problem, space.random)
        except Infeasible:
            return
        stake = min(space.formula_size, LIMITS.longest_head_start) - LIMITS.construct_from  # in failing
        self._longest = LIMITS.dive_waste + space.formula_size  # about a third of building the formula
        self._recovery, self._charged = Recovery(problem), 0
        self._spare = 2 * self._diver.pass_work + LIMITS.dive_waste + max(stake, 0) // 8
        planner = Planner(problem, space.objective, self._diver.network.lengths, space.random)
        plans = planner.first_plans(space.guide)
        while not space.best:
            if not self._dive(next(plans)):
                self._spare, self._longest = 4 * self._spare // 3 + 1, 4 * self._longest // 3 + 1
            yield False
        fruitless = 0
        while fruitless < 2:  # another plan may do far better
            before = space.upper
            self._dive(next(plans))
            fruitless = 0 if space.upper < before else fruitless + 1
            yield False
        yield from self._improve(planner) if planner.origins else ()

    def _improve(self, planner: Planner) -> Iterator[bool]:
        """Schedules that are as good as the best are taken too, to cross plateaus."""
        space = self.space
        current, shifts = space.best, True
        while True:
            before = space.upper
            if sum_of(space.objective.terms, current) > sum_of(space.objective.terms, space.best):
                current = space.best
            found = current if shifts else self._dive(planner.varied(current))
            yield False
            for is_backward in True, False:
                found = found and self._dive(planner.justified(found, is_backward))
                yield False
            if found and sum_of(space.objective.terms, found) <= sum_of(space.objective.terms, current):
                current = found
            shifts = space.upper < before

    def _dive(self, plan: Plan) -> list[int] | None:
        space, store = self.space, self._diver.store
        values = self._diver.dive(
            plan,
            self._spare,
            min(self._spare * LIMITS.dive_passes, self._longest),
            INFINITY if space.best else CLAUSE * self._longest // VISIT,  # by then the formula would be built
        )
        space.spend(VISIT * (store.work - self._charged + 1))
        self._charged = store.work + 1
        if not values or not self._recovery.derive(values):
            return None
        space.spend(VISIT * len(values))
        is_better = sum_of(space.objective.terms, values) + space.objective.constant <= space.upper
        return values if not is_better or space.offer(values, is_derived=True) else None
