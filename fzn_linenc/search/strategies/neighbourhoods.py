"""Which variables a neighbourhood frees, and how each kind of neighbourhood learns its size."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from random import Random

from fzn_linenc.cached import cached
from fzn_linenc.problem.kinds import Lookup, Reified, Sum
from fzn_linenc.search.strategies.base import Workspace
from fzn_linenc.thresholds import LIMITS

Selector = Callable[[list[int], int], set[int]]

_RESIZE = 1.2
_MEMORY = 0.9


@dataclass(eq=False)
class Neighbourhood:
    variables: list[int]
    select: Selector
    share: float = 0.2  # of the variables that is freed
    favour: float = 1.0
    successes: float = 0.0  # recent ones count more
    work: float = 0.0

    def freed(self) -> set[int]:
        return self.select(self.variables, max(1, round(self.share * len(self.variables))))

    def learn(self, improved: bool, exhausted: bool, was_trivial: bool, work: int) -> None:
        if exhausted:
            self.share = min(1.0, self.share * _RESIZE ** (2 if was_trivial and not improved else 1))
        elif not improved:
            self.share /= _RESIZE
        self.successes = _MEMORY * self.successes + improved
        self.work = _MEMORY * self.work + work


def choose(kinds: Sequence[Neighbourhood], random: Random) -> Neighbourhood:
    """In proportion to recent success for the work spent, with a chance for every kind."""
    typical = sum([kind.work for kind in kinds]) / len(kinds) + 1
    weights = [kind.favour * (kind.successes + 0.2) / (kind.work + typical) for kind in kinds]
    return random.choices(kinds, weights)[0]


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
        while frontier and len(free) < count and len(seen) < 2000 + 30 * count:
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
