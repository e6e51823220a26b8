"""Neighbourhoods as small problems, each presolved and encoded alone.

A step costs in proportion to what it frees, so this improves solutions of models whose whole formula is
out of reach. It proves nothing.
"""

from fzn_linenc.constraints.encode import encode_objective
from fzn_linenc.constraints.sizes import formula_size
from fzn_linenc.presolve.excerpt import Excerpts
from fzn_linenc.problem.problem import Problem
from fzn_linenc.problem.recover import sum_of
from fzn_linenc.search.sketch import Sketch
from fzn_linenc.search.strategies.bandit import Bandit
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.search.strategies.neighbourhoods import Extent, Neighbourhood, Selectors, decisions
from fzn_linenc.search.work import CLAUSE
from fzn_linenc.thresholds import LIMITS

_OCCURRENCE, _SET_UP = 25, 10_000  # work


class Subproblems(Strategy):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        problem = space.presolved
        pools = [pool for pool in decisions(space, lambda x: problem.domains[x].size > 1) if pool]
        self._excerpts = Excerpts(problem, space.objective, pools[0] if pools else ())
        extents = [Extent(min(0.1, LIMITS.first_freed / len(pool))) for pool in pools]
        kinds = [
            Neighbourhood(pool, select, extent)
            for pool, extent in zip(pools, extents)
            for select in Selectors(space).all()
        ]
        self._kinds = Bandit(kinds, space.random)
        self.retired = not pools
        space.spend(CLAUSE * len(problem.domains))

    def step(self, work: int) -> None:
        space = self.space
        kind, started, best = self._kinds.choose(), space.work, space.best
        before = space.upper
        problem, free, size = self._excerpts.around(best, kind.freed(), space.upper)
        space.spend(_SET_UP + _OCCURRENCE * size + len(space.objective.terms))
        found, is_exhausted = list[int](), problem is None
        clauses = formula_size(problem) if problem else 0
        if problem and clauses <= 4 * LIMITS.subproblem_size:
            found, is_exhausted = self._minimise(problem, dict(enumerate(map(best.__getitem__, free), 1)))
        improved = False
        if found:
            values = list(best)
            for variable, value in zip(free, found[1:]):
                values[variable] = value
            improved = space.offer(values, is_derived=True)
        is_small = clauses < LIMITS.subproblem_size
        kind.learn(improved, is_exhausted and is_small, 4 * clauses < LIMITS.subproblem_size)
        self._kinds.learn(before - space.upper, space.work - started)

    def _minimise(self, problem: Problem, start: dict[int, int]) -> tuple[list[int], bool]:
        """The best values within the budget, if any, and whether there are no better."""
        objective = problem.objective
        assert objective
        sketch = Sketch(problem, self.space.random.randrange(1 << 30))
        at_most = encode_objective(sketch.encoding, objective.ceiling, "auto")
        sketch.prefer(start)
        found, cost, stride = list[int](), objective.ceiling + 1, 1
        answer: bool | None = None
        while (left := LIMITS.subproblem_conflicts - sketch.conflicts) > 0:
            at_most(cost - stride, (-(asked := sketch.formula.new_literal()),))
            if answer := sketch.solve([asked], left):
                found = sketch.solution()
                cost, stride = sum_of(objective.terms, found) + objective.constant, 2 * stride
            elif stride > 1:
                stride = max(1, stride // 4)
            else:
                break
        self.space.spend(sketch.work)
        sketch.close()
        return found, answer is False and stride == 1
