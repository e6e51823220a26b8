"""A first solution from the formula without the cost, where measuring the cost is most of the model."""

from fzn_linenc.constraints.sizes import formula_size
from fzn_linenc.presolve.renarrow import without_cost
from fzn_linenc.search.session import CLAUSE, CONFLICT
from fzn_linenc.search.sketch import Sketch
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.thresholds import LIMITS


class Feasibility(Strategy):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self.retired = space.formula_size < LIMITS.construct_from or not space.objective.terms
        self._sketch: Sketch | None = None
        self._charged = 0

    def step(self, work: int) -> None:
        space = self.space
        if self._sketch is None:
            bare = without_cost(space.problem, ())
            space.spend(CLAUSE * len(bare.definitions) + 1)
            if formula_size(bare) > min(
                space.formula_size * LIMITS.bare_percent // 100, LIMITS.eager_budget + LIMITS.subproblem_size
            ):
                self.retired = True
                return
            self._sketch, self.share = Sketch(bare, space.random.randrange(1 << 30)), 1.0
        answer = self._sketch.solve((), 4 * work // CONFLICT + 1)
        space.spend(self._sketch.work - self._charged + 1)
        self._charged = self._sketch.work
        if answer:
            space.offer(self._sketch.solution())
        elif answer is False:
            space.raise_lower(space.upper + 1)
        if answer is not None:
            self.retired = True
            self._sketch.close()
