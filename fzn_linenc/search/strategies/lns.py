"""Large neighbourhood search on the formula, for runs without the kernel: assumptions hold the values.

The freed share grows when a neighbourhood is exhausted, and shrinks when one is too hard. The budget grows
while nothing improves, so in the end a neighbourhood holds nothing, and proves optimality.
"""

from fzn_linenc.sat.formula import FALSE
from fzn_linenc.search.strategies.base import FormulaStrategy, Oracle, Workspace
from fzn_linenc.thresholds import LIMITS

_FIRST_SHARE = 0.15
_RESIZING = 1.15


class Lns(FormulaStrategy):
    def __init__(self, space: Workspace, oracle: Oracle) -> None:
        super().__init__(space, oracle)
        problem, guide, is_live = space.problem, space.guide, oracle.encoding.is_live
        asked = guide.relaxed or dict.fromkeys([x for phase in guide.phases for x in phase.variables])
        self._variables = list(filter(is_live, asked))
        if len(self._variables) < LIMITS.fewest_decisions:
            defined = {function.result for function in problem.definitions}
            self._variables = list(filter(is_live, sorted(set(problem.representative) - defined)))
        self._freed_share = max(1 - guide.percent_kept / 100, 0.01) if guide.relaxed else _FIRST_SHARE
        self._fruitless = 0

    def step(self, work: int) -> None:
        space, oracle, before = self.space, self.oracle, self.space.upper
        pins = [self._pin(x) for x in self._held()]
        held = [literal for pin in pins if FALSE not in pin for literal in pin]
        conflicts = int(LIMITS.lns_conflicts * 2 ** (self._fruitless / LIMITS.lns_patience))
        oracle.expect_solution(True)
        answer: bool | None = True
        while answer and not space.closed:
            answer = oracle.solve(held, conflicts, space.upper)
        self._freed_share = min(self._freed_share * (_RESIZING if answer is False else 1 / _RESIZING), 1)
        self._fruitless = 0 if space.upper < before else self._fruitless + 1

    def _held(self) -> list[int]:
        """All but a run of the variables: in the model's order, at random, or by their values."""
        random, line = self.space.random, list(self._variables)
        if kind := random.randrange(3):
            random.shuffle(line)
        if kind == 2:
            line.sort(key=self.space.incumbent.__getitem__)
        start = random.randrange(len(line) + 1)
        return [*line[start:], *line[:start]][max(1, round(self._freed_share * len(line))) :]

    def _pin(self, variable: int) -> list[int]:
        integer, value = self.oracle.encoding.integer(variable), self.space.incumbent[variable]
        return integer.pin(value) if value in integer.domain else []
