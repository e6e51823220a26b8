"""Which variables a neighbourhood frees, and how each kind of neighbourhood learns its size."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush

from fzn_linenc.cached import cached
from fzn_linenc.problem.kinds import Lookup, Reified, Sum
from fzn_linenc.search.strategies.base import Workspace
from fzn_linenc.thresholds import LIMITS

Selector = Callable[[list[int], int], set[int]]

_FIRST_STEP, _LAST_STEP, _OWN_STEP = 2.0, 1.05, 1.2


class Extent:
    """How much of some variables is freed. All ways of choosing them share it, so it is learnt soon."""

    def __init__(self, share: float) -> None:
        self.odds = share / max(1 - share, 0.01)
        self._step = _FIRST_STEP

    @property
    def share(self) -> float:
        return self.odds / (1 + self.odds)

    def resize(self, steps: int) -> None:
        self.odds *= self._step**steps
        self._step = max(_LAST_STEP, self._step**0.85)


@dataclass(eq=False)
class Neighbourhood:
    variables: list[int]
    select: Selector
    extent: Extent
    bias: float = 1.0  # on the extent's odds

    @property
    def count(self) -> int:
        """Of the variables to free."""
        odds = self.bias * self.extent.odds
        return max(1, round(len(self.variables) * odds / (1 + odds)))

    @property
    def is_whole(self) -> bool:
        return self.count >= len(self.variables)

    def freed(self) -> set[int]:
        return set(self.variables) if self.is_whole else self.select(self.variables, self.count)

    def learn(self, improved: bool, exhausted: bool, was_trivial: bool) -> None:
        if exhausted and not self.is_whole:
            self._resize(2 if was_trivial and not improved else 1)
        elif not exhausted and not improved and self.count > 1:
            self._resize(-1)

    def _resize(self, steps: int) -> None:
        self.extent.resize(steps)
        self.bias *= _OWN_STEP**steps


def decisions(space: Workspace, is_live: Callable[[int], bool]) -> list[list[int]]:
    """The variables that a solution comes down to, and perhaps also the first phase of those."""
    problem, phases = space.problem, space.guide.phases
    defined = {f.result: f for f in problem.definitions if not (isinstance(f, Sum) and len(f.terms) == 1)}

    def usable(numbers: Sequence[int]) -> list[int]:
        """Prefer free choices to what follows from them, and to measures of the cost."""
        live = list(filter(is_live, dict.fromkeys(numbers)))
        chosen = [x for x in live if x not in defined or isinstance(defined[x], Reified | Lookup)] or live
        causes = [x for x in chosen if x not in space.objective.terms]
        return causes if 2 * len(causes) >= len(chosen) else chosen

    found = usable([x for phase in phases for x in phase.variables])
    if len(found) < LIMITS.fewest_decisions:
        results = {function.result for function in problem.definitions}
        found = usable([x for x, its in enumerate(problem.representative) if x == its and x not in results])
    leading = usable(phases[0].variables) if phases else []
    return [found, leading] if LIMITS.fewest_decisions <= len(leading) < len(found) else [found]


class Selectors:
    """Each method picks about `count` variables to free."""

    def __init__(self, space: Workspace) -> None:
        self._space, self._random = space, space.random

    def all(self) -> list[Selector]:
        return [self.scattered, self.slices, self.window, self.region]

    def scattered(self, variables: list[int], count: int) -> set[int]:
        return set(self._random.sample(variables, count))

    def slices(self, variables: list[int], count: int) -> set[int]:
        """Runs of neighbours in the model's arrays."""
        return self._runs(variables, count)

    def window(self, variables: list[int], count: int) -> set[int]:
        """Variables with close values: a time window, or the contents of a few bins."""
        shuffled = self._random.sample(variables, len(variables))
        return self._runs(sorted(shuffled, key=self._space.incumbent.__getitem__), count)

    def region(self, variables: list[int], count: int) -> set[int]:
        """Variables that are close, through small constraints, to a term that costs something."""
        domains, random, best = self._space.problem.domains, self._random, self._space.incumbent
        terms = self._space.objective.terms
        costly = [x for x, a in terms.items() if best[x] != (domains[x].lo if a > 0 else domains[x].hi)]
        members, links = set(variables), self._links
        frontier = [(0.0, random.choice(costly if len(terms) > 1 and costly else variables))]
        free: set[int] = set()
        seen, crossed = {frontier[0][1]}, set[int]()
        while frontier and len(free) < count and len(seen) < LIMITS.region_reach + 30 * count:
            distance, variable = heappop(frontier)
            if variable in members:
                free.add(variable)
            for link in links[variable]:
                if id(link) not in crossed:
                    crossed.add(id(link))
                    for other in (
                        link if len(link) <= LIMITS.widest_link else random.sample(link, LIMITS.widest_link)
                    ):
                        if other not in seen:
                            seen.add(other)
                            heappush(frontier, (distance + len(link) * random.random(), other))
        self._space.spend(10 * len(seen) + 5 * len(crossed))
        near = sorted(seen & members - free)
        free.update(random.sample(near, min(count - len(free), len(near))))
        return free | self.scattered(variables, count - len(free))

    def _runs(self, line: list[int], count: int) -> set[int]:
        pieces = min(self._random.choice((1, 1, 2, 3)), max(count, 1))
        starts = [self._random.randrange(len(line)) for _ in range(pieces)]
        return {
            line[(start + offset) % len(line)] for start in starts for offset in range(-(-count // pieces))
        }

    @cached
    def _links(self) -> dict[int, list[list[int]]]:
        """For each variable, the variables of each constraint that it is in."""
        problem = self._space.problem
        links = defaultdict[int, list[list[int]]](list)
        for constraint in problem.relations():
            link = [x for x in constraint.variables() if problem.domains[x].size > 1]
            for variable in link:
                links[variable].append(link)
        return links
