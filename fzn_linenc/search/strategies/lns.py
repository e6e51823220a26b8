"""Large-neighbourhood search: hold most of the best solution by assumptions, and improve the rest.

Each kind of neighbourhood grows when it is exhausted and shrinks when it is too hard. The budget
grows while nothing improves, so in the end a neighbourhood holds nothing and proves optimality.

Left alone, the engine stays as near to the best solution as it can, and gains little in a step. So some
steps lead it: by the search annotation, or by making the costliest terms cheaper first.
"""

from collections.abc import Callable, Container, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from fzn_linenc.search.guide import Phase
from fzn_linenc.search.script import script
from fzn_linenc.search.strategies.bandit import Bandit
from fzn_linenc.search.strategies.base import Engine, FormulaStrategy, Workspace
from fzn_linenc.search.strategies.neighbourhoods import Extent, Neighbourhood, Selectors
from fzn_linenc.search.strategies.pools import Pool, pools
from fzn_linenc.thresholds import LIMITS

_FIRST_SHARE = 0.15  # of the variables, that is freed
# The share of the work, by the share of the variables that can be freed. Once that is most, a proof is near.
_SHARES = ((0.8, 0.12), (0.6, 0.3), (0.0, 0.7))

Lead = Callable[[Container[int]], AbstractContextManager[None]]  # given the variables that are fixed


class Lns(FormulaStrategy):
    def __init__(self, space: Workspace, engine: Engine) -> None:
        super().__init__(space, engine)
        selectors = Selectors(space)
        self._extents = {pool: Extent(_FIRST_SHARE) for pool in pools(space, engine)}
        kinds = [
            (Neighbourhood(pool.variables, select, extent), pool)
            for pool, extent in self._extents.items()
            for select in selectors.all()
        ]
        if relaxed := list(filter(engine.encoding.is_live, space.guide.relaxed)):
            extent = Extent(max(1 - space.guide.percent_kept / 100, 0.01))
            asked = Neighbourhood(relaxed, selectors.scattered, extent)
            kinds.insert(0, (asked, Pool(space, engine, relaxed)))
        self._kinds = Bandit(kinds, space.random, favours=[4] if relaxed else [])
        leads: list[Lead] = [lambda _: nullcontext()]
        leads += [self._by_annotation] if space.guide.phases else []
        leads += [self._by_cost] if len(space.objective.terms) > 1 else []
        self._leads = Bandit(leads, space.random, favours=[2])
        self._cues = self._fruitless = 0

    def step(self, work: int) -> None:
        space, engine = self.space, self.engine
        before, started, conflicts = space.upper, space.work, engine.conflicts
        (kind, pool), lead = self._kinds.choose(), self._leads.choose()
        free = kind.freed()
        budget = int(LIMITS.lns_conflicts * 2 ** (self._fruitless / LIMITS.lns_patience))
        engine.expect_solution(lead != self._by_cost)  # in that mode the engine would ignore a mere lead
        with self._as_one([] if kind.is_whole else pool.hold(free)) as held, lead(pool.fixed(free)):
            answer = self._improve(held, budget)

        saving = before - space.upper
        was_trivial = 10 * (engine.conflicts - conflicts) < LIMITS.lns_conflicts
        kind.learn(saving > 0, answer is False, was_trivial)
        self._kinds.learn(saving, space.work - started)
        self._leads.learn(saving, space.work - started)
        self._fruitless = 0 if saving else self._fruitless + 1
        reach = max([extent.share for extent in self._extents.values()])
        self.share = next(share for least, share in _SHARES if reach >= least)

    def _improve(self, held: list[int], conflicts: int) -> bool | None:
        """Descend within one neighbourhood, and return the answer that ended the descent."""
        space, stride, floor = self.space, 1, self.space.lower
        while max(floor, space.lower) <= (before := space.upper):
            target = max(before + 1 - stride, (floor + before + 1) // 2, space.lower)
            answer = self.engine.solve(held, conflicts, target)
            if answer is None:
                return None
            stride, floor = (2 * (before - space.upper), floor) if answer else (1, target + 1)
        return False

    @contextmanager
    def _as_one(self, held: list[int]) -> Iterator[list[int]]:
        """Behind one assumption they share a decision level, so no conflict undoes some of them."""
        if not held:
            yield held
            return
        formula = self.engine.encoding.formula
        gate = formula.new_literal()
        formula.extend([(-gate, literal) for literal in held])
        yield [gate]
        formula.add(-gate)

    def _by_annotation(self, fixed: Container[int]) -> AbstractContextManager[None]:
        phases = [
            phase._replace(variables=[x for x in phase.variables if x not in fixed])
            for phase in self.space.guide.phases
        ]
        return self._led(phases, is_strict=True)

    def _by_cost(self, fixed: Container[int]) -> AbstractContextManager[None]:
        space, best, domains = self.space, self.space.incumbent, self.space.presolved.domains
        terms = space.objective.terms
        excess = {x: a * (best[x] - (domains[x].lo if a > 0 else domains[x].hi)) for x, a in terms.items()}
        costly = [x for x in terms if excess[x] > 0 and x not in fixed]
        costly.sort(key=lambda x: -excess[x] * space.random.randint(10, 20))
        ends = {True: "indomain_min", False: "indomain_max"}
        return self._led([Phase([x], "input_order", ends[terms[x] > 0]) for x in costly], is_strict=False)

    def _led(self, phases: list[Phase], is_strict: bool) -> AbstractContextManager[None]:
        if self._cues >= LIMITS.most_cues:
            return nullcontext()
        decisions = script(self.engine.encoding, phases, self.space.random)
        self._cues += len(decisions)
        return self.engine.scripted(decisions, is_strict)
