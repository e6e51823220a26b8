"""Good solutions that are unlike each other.

After Hebrard, Hnich, O'Sullivan and Walsh, "Finding Diverse and Similar Solutions in Constraint Programming"
(AAAI 2005): once the best solution is known, each further one is as far as can be from those before it.
Here each such search has a budget, and later rounds move one solution at a time further from the rest.
"""

import time
from itertools import count

from fzn_linenc.answers.distances import Extension
from fzn_linenc.answers.diversity import Diversity
from fzn_linenc.domain import INFINITY
from fzn_linenc.search.events import Shortlist, Verdict
from fzn_linenc.search.plain import PlainSearch
from fzn_linenc.search.refutation import cost_at_most
from fzn_linenc.search.side import SideSearch, search_until
from fzn_linenc.search.stopping import rule_that_holds
from fzn_linenc.thresholds import LIMITS

Values = list[int]


class Alternatives:
    def __init__(self, search: PlainSearch, diversity: Diversity) -> None:
        self._search, self._task, self._record = search, search.task, search.record
        self._diversity = diversity
        self._pool: list[Values] = []  # the best solution comes first
        self._settled: set[int] = (
            set()
        )  # the places in the pool whose solutions can be no further from the rest
        self._is_exhausted = False  # no further solution is apart from those in the pool
        self._last_gain = INFINITY, 0.0  # the best cost, and when it was first seen

    def run(self) -> Verdict:
        """Different solutions prove nothing, so any verdict on them is "open"."""
        task = self._task
        verdict = search_until(self._search, self._is_good_enough)
        if not self._record.values:
            return verdict or "open"
        self._put(0, self._record.values)
        for number in count():
            budget = LIMITS.diversity_work << number
            self._fill(budget)
            movable = [at for at in range(abs(task.sense), len(self._pool)) if at not in self._settled]
            is_last = not task.options.time_limit and number >= LIMITS.diversity_rounds
            if is_last or len(self._pool) == 1 or not movable:
                break
            for place in movable:
                if place < len(self._pool):
                    self._seek(place, budget)
        if len(self._pool) < self._diversity.size:
            task.warn(
                f"only {len(self._pool)} of {self._diversity.size} different solutions were found"
                + "; a larger --within may allow more" * abs(task.sense)
            )
        self._report(is_final=True)
        return "open"

    def _is_good_enough(self, _work: int) -> bool:
        """The search for the best has half of the time, unless a stopping rule ends it sooner."""
        task, record, now = self._task, self._record, time.monotonic()
        if record.cost < self._last_gain[0]:
            self._last_gain = record.cost, now
        if 0 < task.options.time_limit <= 2000 * (now - task.tally.started):
            return True
        bound = None if record.lower == -INFINITY or task.model.is_restricted else record.lower
        unit, stalled = task.model.objective_unit, now - self._last_gain[1]
        return bool(rule_that_holds(task.options, task.sense, unit, record.cost, bound, stalled))

    def _fill(self, budget: int) -> None:
        while len(self._pool) < self._diversity.size and not self._is_exhausted:
            self._seek(len(self._pool), budget)

    def _seek(self, place: int, budget: int) -> None:
        """For this place in the pool, find a solution that is further from the rest than the one there."""
        task, pool = self._task, self._pool
        others = pool[:place] + pool[place + 1 :]
        if not others:
            return
        extension = Extension(task.model)
        model = extension.model
        model.goal, model.objective = "maximize", self._diversity.score(others, extension)
        if task.sense:
            ceiling = self._diversity.ceiling(self._record.cost)
            model.constraints.append(cost_at_most(task.sense, task.model.objective, ceiling))
        is_new = place == len(pool)
        near = {x: pool[0][x.number] for x in task.outputs() if is_new and x is not task.model.objective}
        search = SideSearch(task, model, near)
        if not is_new:
            search.start_from(extension.completed(pool[place]))
        before = search.record.cost
        verdict = search_until(search, _Budget(budget).is_spent)
        self._is_exhausted |= not search.record.values
        if search.record.cost < before:
            self._put(place, search.record.values)
        if verdict and self._pool is pool and search.record.values:
            self._settled.add(place)

    def _put(self, place: int, solution: Values) -> None:
        task, record, diversity = self._task, self._record, self._diversity
        solution = solution[: len(task.model.variables) + 1]
        self._pool[place : place + 1] = [solution]
        self._settled, self._is_exhausted = set(), False
        if task.cost_of(solution) < record.cost:
            record.improve(solution, "alternatives")
        record.hear()
        if task.sense and record.cost < task.cost_of(self._pool[0]):
            best, ceiling = record.values[: len(solution)], diversity.ceiling(record.cost)
            kept = [s for s in self._pool if task.cost_of(s) <= ceiling and diversity.are_apart(s, best)]
            self._pool = [best, *kept][: diversity.size]
        self._report()

    def _report(self, is_final: bool = False) -> None:
        task, pool = self._task, self._pool
        spread = self._diversity.spread(pool)
        task.log(f"{len(pool)} different solutions, at a distance of {spread}")
        solutions = [task.checked(values, "alternatives") for values in sorted(pool, key=task.cost_of)]
        task.channel.send(
            Shortlist(solutions[::-1], (0, task.cost_of(pool[0]), -len(pool), -spread), is_final)
        )


class _Budget:
    """Work from the first solution on."""

    def __init__(self, work: int) -> None:
        self._work, self._end = work, 0

    def is_spent(self, work: int) -> bool:
        self._end = self._end or work + self._work
        return work >= self._end
