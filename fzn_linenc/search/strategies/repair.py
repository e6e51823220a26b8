"""Local search on weighted violations, without a formula.

It moves only the variables that nothing defines. A step takes a broken constraint, traces it back to a few
of those, and makes the best change that it sees. Where none helps, that constraint weighs more from then on.
With nothing broken, it works on the cost in the same way.
"""

from collections.abc import Iterator
from itertools import islice

from fzn_linenc.problem import kinds
from fzn_linenc.search.start.violations import Violations, can_measure
from fzn_linenc.search.strategies.base import Strategy, Workspace
from fzn_linenc.search.work import VISIT
from fzn_linenc.thresholds import LIMITS

Move = list[tuple[int, int]]  # variables and their new values

_VARIABLES_PER_STEP = 3


class Repair(Strategy):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self.retired = not can_measure(space.problem)
        self._problem = space.presolved
        self._state: Violations | None = None
        self._started_from: list[int] = []
        self._scopes: dict[int, list[int]] = {}
        self._fellows = {
            x: c.items
            for c in space.problem.constraints
            if isinstance(c, kinds.AllDifferent)
            for x in c.items
        }
        self._price = 0.0  # of one unit of cost, against violations

    def step(self, work: int) -> None:
        space = self.space
        state = self._resumed()
        limit = state.work + work // VISIT
        while state.work < limit and not space.closed:
            if not state.broken and state.totals[-1] + space.objective.constant <= space.upper:
                self._offer(state)
                break
            self._move(state)
        space.spend(VISIT * state.work + 1)
        state.work = 0

    def _resumed(self) -> Violations:
        """From a best solution that came from elsewhere, or else from where it was."""
        space, problem = self.space, self._problem
        if self._state is None:
            values = list(space.best) or [d.ceil(space.random.randint(d.lo, d.hi)) for d in problem.domains]
            self._state = Violations(problem, space.objective, values)
            self._state.work += 15 * len(self._state.nodes) + len(values)
            weights = sorted([min(abs(a), 1 << 60) for a in space.objective.terms.values()]) or [1]
            self._price = 0.2 / weights[len(weights) // 2]
        elif space.best and space.best is not self._started_from:
            state = self._state
            state.change(
                [
                    (x, v)
                    for x, v in enumerate(space.best)
                    if v != state.values[x] and x not in state.defined_by
                ]
            )
        self._started_from = space.best
        return self._state

    def _offer(self, state: Violations) -> None:
        """Only after a descent, as each offer costs a pass over the model."""
        kept, stalled = list(state.values), 0
        cost, started = state.totals[-1], state.work
        while (
            stalled < LIMITS.repair_patience
            and state.work < started + LIMITS.first_turn // VISIT
            and self.space.objective.terms
        ):
            self._move(state)
            stalled += 1
            if not state.broken and state.totals[-1] < cost:
                kept, cost, stalled = list(state.values), state.totals[-1], 0
        if not self.space.offer(kept):
            self.retired = True  # the model demands something that the problem leaves to the formula
        self._started_from = self.space.best

    def _move(self, state: Violations) -> None:
        random, cost = self.space.random, state.totals[-1]
        last = len(state.nodes) - 1
        node = random.choice([*islice(state.broken, 50)]) if state.broken else last
        best: tuple[float, Move] = 0.0, []
        for variable in {self._cause(state, node) for _ in range(_VARIABLES_PER_STEP)} - {0}:
            for move in self._moves(state, variable, node):
                back = [(x, state.values[x]) for x, _ in move]
                rise = state.change(move)
                rise += (
                    self._price * max(-(1 << 60), min(state.totals[-1] - cost, 1 << 60))
                    - random.random() * 1e-9
                )
                state.change(back)
                best = min(best, (rise, move))
        state.change(best[1])
        state.work += 20
        if best[0] > -1e-8 and node != last:
            state.weights[node] += 1
        elif best[0] > -1e-8:
            self._price = min(self._price * 1.01, 1e9)

    def _cause(self, state: Violations, node: int) -> int:
        """A free variable that the node depends on, or 0."""
        while True:
            if node not in self._scopes:
                scope = [x for x in state.nodes[node].variables() if state.domains[x].size > 1]
                self._scopes[node] = [x for x in scope if state.defined_by.get(x) != node]
            if not (scope := self._scopes[node]):
                return 0
            variable = self.space.random.choice(scope)
            if variable not in state.defined_by:
                return variable
            node = state.defined_by[variable]

    def _moves(self, state: Violations, variable: int, node: int) -> Iterator[Move]:
        """To some other values, by an exchange where a fellow in `all_different` holds the value."""
        domain, now, random = state.domains[variable], state.values[variable], self.space.random
        wanted = set(domain) if domain.size <= LIMITS.repair_values else {now - 1, now + 1}
        wanted |= {random.randint(domain.lo, domain.hi) for _ in range(LIMITS.repair_values - len(wanted))}
        if (
            isinstance(linear := state.nodes[node], kinds.Linear)
            and variable in linear.terms
            and state.amounts[node]
        ):
            jump = (linear.bound - state.totals[node]) // linear.terms[variable]
            wanted |= {now + jump, now + jump + 1}
        holders = {state.values[x]: x for x in self._fellows.get(variable, ()) if x not in state.defined_by}
        state.work += len(holders) // 8
        for value in {domain.ceil(min(value, domain.hi)) for value in wanted} - {now}:
            other = holders.get(value)
            yield (
                [(variable, value), (other, now)]
                if other and now in state.domains[other]
                else [(variable, value)]
            )
