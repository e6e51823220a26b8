"""Which variables a large-neighbourhood step frees, and how it holds the others."""

from collections import defaultdict
from collections.abc import Callable
from heapq import heappop, heappush

from fzn_linenc.cached import cached
from fzn_linenc.problem.kinds import Cumulative, Lookup, Reified, Sum
from fzn_linenc.sat.formula import TRUE
from fzn_linenc.search.bounds import Bounds, Incumbent
from fzn_linenc.thresholds import LIMITS


class Pool:
    """Variables that are held at their values, apart from those that are freed."""

    def __init__(self, bounds: Bounds, variables: list[int]) -> None:
        self.bounds, self.variables = bounds, variables
        self._pinned: Incumbent | None = None
        self._pins: list[list[int]] = []

    def hold(self, best: Incumbent, free: set[int]) -> list[int]:
        if best is not self._pinned:
            self._pinned = best
            self._pins = [
                [literal for literal in self.pin(x, best.values[x]) if literal != TRUE]
                for x in self.variables
            ]
        return [literal for x, pin in zip(self.variables, self._pins) if x not in free for literal in pin]

    def pin(self, variable: int, value: int) -> list[int]:
        return self.bounds.session.encoding.integer(variable).pin(value)


class Sequence(Pool):
    """Start times that keep their order, and may slide."""

    def hold(self, best: Incumbent, free: set[int]) -> list[int]:
        return [
            literal
            for literal, first, second in self.bounds.session.encoding.orderings
            if best.model[abs(literal)] == literal and first not in free and second not in free
        ]


class Deadlines(Pool):
    """Start times that may only move earlier."""

    def pin(self, variable: int, value: int) -> list[int]:
        return [self.bounds.session.encoding.integer(variable).at_most(value)]


class Costs(Pool):
    """Terms of the objective, which may only improve. Whatever causes them is free."""

    def pin(self, variable: int, value: int) -> list[int]:
        integer, weight = (
            self.bounds.session.encoding.integer(variable),
            self.bounds.objective.terms[variable],
        )
        return [integer.at_most(value) if weight > 0 else integer.at_least(value)]


def pools(bounds: Bounds) -> list[Pool]:
    session = bounds.session
    problem, task = session.problem, session.task
    defined = {f.result: f for f in problem.definitions if not (isinstance(f, Sum) and len(f.terms) == 1)}

    def usable(numbers: list[int]) -> list[int]:
        """Prefer free choices to what follows from them, and to measures of the cost."""
        live = [x for x in dict.fromkeys(numbers) if session.is_live(x)]
        chosen = [x for x in live if x not in defined or isinstance(defined[x], Reified | Lookup)] or live
        causes = [x for x in chosen if x not in bounds.objective.terms]
        return causes if 2 * len(causes) >= len(chosen) else chosen

    annotated = [[problem.representative[x.number] for x in b.variables] for b in task.hints.branchings]
    decisions = usable([x for phase in annotated for x in phase])
    if len(decisions) < LIMITS.fewest_decisions:
        results = {function.result for function in problem.definitions}
        decisions = usable([x for x in range(1, len(task.model.variables) + 1) if x not in results])
    found = [Pool(bounds, decisions)]
    if annotated and LIMITS.fewest_decisions <= len(leading := usable(annotated[0])) < len(decisions):
        found.append(Pool(bounds, leading))
    ordered = sorted({x for _, *pair in session.encoding.orderings for x in pair if session.is_live(x)})
    starts = [
        s
        for c in problem.constraints
        if isinstance(c, Cumulative)
        for s, _, _ in c.tasks
        if session.is_live(s)
    ]
    costs = [x for x in bounds.objective.terms if session.is_live(x)]
    for kind, variables, fewest in (
        (Sequence, ordered, LIMITS.fewest_decisions),
        (Deadlines, sorted(set(starts)), LIMITS.fewest_decisions),
        (Costs, costs, LIMITS.fewest_costs),
    ):
        if len(variables) >= fewest:
            found.append(kind(bounds, variables))
    return found


class Selectors:
    """Each method picks about `count` variables of a pool to free."""

    def __init__(self, bounds: Bounds) -> None:
        self._bounds = bounds
        self._random = bounds.session.task.random

    def all(self) -> list[Callable[[Pool, int, Incumbent], set[int]]]:
        return [self.scattered, self.slices, self.window, self.region]

    def scattered(self, pool: Pool, count: int, _: Incumbent) -> set[int]:
        return set(self._random.sample(pool.variables, count))

    def slices(self, pool: Pool, count: int, _: Incumbent) -> set[int]:
        """Runs of neighbours in the model's arrays."""
        return self._runs(pool.variables, count)

    def window(self, pool: Pool, count: int, best: Incumbent) -> set[int]:
        """Variables with close values: a time window, or the contents of a few bins."""
        shuffled = self._random.sample(pool.variables, len(pool.variables))
        return self._runs(sorted(shuffled, key=best.values.__getitem__), count)

    def region(self, pool: Pool, count: int, best: Incumbent) -> set[int]:
        """Variables that are close, through small constraints, to a term that costs something."""
        domains, random = self._bounds.session.problem.domains, self._random
        terms = self._bounds.objective.terms
        costly = [
            x for x, a in terms.items() if best.values[x] != (domains[x].lo if a > 0 else domains[x].hi)
        ]
        members, links = set(pool.variables), self._links
        frontier = [(0.0, random.choice(costly if len(terms) > 1 and costly else pool.variables))]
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
        self._bounds.session.work += 10 * len(seen) + 5 * len(crossed)
        near = sorted(seen & members - free)
        free.update(random.sample(near, min(count - len(free), len(near))))
        return free | self.scattered(pool, count - len(free), best)

    def _runs(self, line: list[int], count: int) -> set[int]:
        pieces = min(self._random.choice((1, 1, 2, 3)), max(count, 1))
        starts = [self._random.randrange(len(line)) for _ in range(pieces)]
        return {
            line[(start + offset) % len(line)] for start in starts for offset in range(-(-count // pieces))
        }

    @cached
    def _links(self) -> dict[int, list[list[int]]]:
        """For each variable, the variables of each constraint that it is in."""
        problem = self._bounds.session.problem
        links = defaultdict[int, list[list[int]]](list)
        for constraint in (*[f for f in problem.definitions if f.needs], *problem.constraints):
            link = [x for x in constraint.variables() if problem.domains[x].size > 1]
            for variable in link:
                links[variable].append(link)
        return links
