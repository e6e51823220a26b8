"""Large-neighbourhood search: hold most of the best solution by assumptions, and improve the rest.

Each kind of neighbourhood grows when it is exhausted and shrinks when it is too hard. The budget
grows while nothing improves, so in the end a neighbourhood holds nothing and proves optimality.
"""

from fzn_linenc.search.strategies.base import Engine, FormulaStrategy, Workspace
from fzn_linenc.search.strategies.neighbourhoods import Neighbourhood, Selectors, choose
from fzn_linenc.search.strategies.pools import Pool, pools
from fzn_linenc.thresholds import LIMITS


class Lns(FormulaStrategy):
    def __init__(self, space: Workspace, engine: Engine) -> None:
        super().__init__(space, engine)
        selectors = Selectors(space)
        self._pools: dict[Neighbourhood, Pool] = {
            Neighbourhood(pool.variables, select): pool
            for pool in pools(space, engine)
            for select in selectors.all()
        }
        if relaxed := list(filter(engine.encoding.is_live, space.guide.relaxed)):
            asked = Neighbourhood(
                relaxed, selectors.scattered, max(1 - space.guide.percent_kept / 100, 0.01), favour=4
            )
            self._pools = {asked: Pool(space, engine, relaxed), **self._pools}
        self._fruitless = 0

    def step(self, work: int) -> None:
        space, engine = self.space, self.engine
        before, started, conflicts = space.upper, space.work, engine.conflicts
        kind = choose(list(self._pools), space.random)
        held = self._pools[kind].hold(kind.freed()) if kind.share < 1 and kind.variables else []
        answer = self._improve(held, int(LIMITS.lns_conflicts * 2 ** (self._fruitless / LIMITS.lns_patience)))

        improved = space.upper < before
        was_trivial = 10 * (engine.conflicts - conflicts) < LIMITS.lns_conflicts
        kind.learn(improved, answer is False, was_trivial, space.work - started)
        self._fruitless = 0 if improved else self._fruitless + 1

    def _improve(self, held: list[int], conflicts: int) -> bool | None:
        """Descend within one neighbourhood, and return the answer that ended the descent."""
        space, stride = self.space, 1
        while not space.closed:
            before = space.upper
            target = max(before + 1 - stride, space.lower)
            answer = self.engine.solve(held, conflicts, target)
            if answer:
                stride = 2 * (before - space.upper)
            elif stride > 1 and answer is False:
                stride = max(1, stride // 4)
            else:
                return answer
        return False
