"""Core-guided search: OLL (Andres, Kaufmann, Matheis and Schaub), stratified, with hardening.

Assume that every term of the objective is at its best. A core of those assumptions raises the lower
bound by its lightest weight, and is replaced by "at most one of these fails", then "at most two",
and so on. Heavy assumptions go first, and the solutions met on the way improve the upper bound.
"""

from collections import deque
from collections.abc import Iterator

from fzn_linenc.integers import Integer
from fzn_linenc.linear.sorters import SORTERS
from fzn_linenc.linear.staircase import by_bits, least
from fzn_linenc.search.strategies.base import FormulaStrategy, Oracle, Workspace
from fzn_linenc.thresholds import LIMITS

# Soft literals, as (literal, weight). Each can be false only if the one before is.
Chain = Iterator[tuple[int, int]]


class Core(FormulaStrategy):
    def __init__(self, space: Workspace, oracle: Oracle) -> None:
        super().__init__(space, oracle)
        self._formula = oracle.encoding.formula
        self._lower = space.objective.constant
        self._weights: dict[int, int] = {}
        self._successors: dict[int, list[Chain]] = {}
        # These wait until the current soft literals can be met, so that cores stay disjoint.
        self._delayed = deque[Chain]()
        for coefficient, integer in oracle.encoding.terms(space.objective.terms):
            if integer.wide:
                constant, bits = by_bits(coefficient, integer)
                self._lower += constant
                for (weight,), (bit,) in bits:
                    self._admit(iter([(-bit, weight)]))
            else:
                self._lower += least(coefficient, integer)
                self._admit(_steps(coefficient, integer))
        self._stratum = self._next_stratum(max(self._weights.values(), default=1) + 1)

    def step(self, work: int) -> None:
        self._harden()
        assumptions = sorted(
            [w for w in self._weights if self._weights[w] >= self._stratum],
            key=self._weights.__getitem__,
            reverse=True,
        )
        answer = self.oracle.solve(assumptions, self.oracle.conflicts_worth(work))
        if answer is False and not self.space.closed:
            self._relax(self._shrunk(self.oracle.core()))
        elif answer and self._delayed:
            while self._delayed:
                self._admit(self._delayed.popleft())
        elif answer:
            self._stratum = self._next_stratum(self._stratum)
        self.space.raise_lower(self._lower)

    def _admit(self, chain: Chain) -> None:
        if soft := next(chain, None):
            literal, weight = soft
            self._weights[literal] = self._weights.get(literal, 0) + weight
            self._successors.setdefault(literal, []).append(chain)

    def _next_stratum(self, current: int) -> int:
        return max([weight for weight in self._weights.values() if weight < current], default=1) // 2 + 1

    def _harden(self) -> None:
        """A soft literal must hold if its weight alone exceeds the gap."""
        gap = self.space.upper - self._lower
        for literal in [literal for literal, weight in self._weights.items() if weight > gap]:
            self.oracle.add_clause(literal)
            del self._weights[literal]

    def _relax(self, core: list[int]) -> None:
        weight = min([self._weights[literal] for literal in core])
        self._lower += weight
        self.oracle.add_clause(*[-literal for literal in core])
        for literal in core:
            self._weights[literal] -= weight
            if not self._weights[literal]:
                del self._weights[literal]
            for chain in self._successors.pop(literal, ()):
                self._admit(chain) if len(core) == 1 else self._delayed.append(chain)
        self._delayed.append(self._counted(core, weight))

    def _counted(self, core: list[int], weight: int) -> Chain:
        """At most one fails, at most two, and so on. The counter is extended as it is needed."""
        allowed = 1
        while allowed < len(core):
            count = SORTERS["mixed"].add(self._formula, [[-literal] for literal in core], 3 * allowed + 1)
            yield from [(-exceeded, weight) for exceeded in count[allowed:]]
            allowed = len(count)

    def _shrunk(self, core: list[int]) -> list[int]:
        """Try briefly to do without each literal, lightest first."""
        oracle = self.oracle
        core = sorted(core, key=self._weights.__getitem__, reverse=True)
        for _ in range(2 if len(core) > LIMITS.core_shrink_up_to else 0):
            if oracle.solve(core[::-1], LIMITS.core_shrink_conflicts) is False:
                core = oracle.core() or core
        for literal in core[::-1] if len(core) <= LIMITS.core_shrink_up_to else ():
            rest = [other for other in core if other != literal]
            if 0 < len(rest) < len(core) and oracle.solve(rest, LIMITS.core_shrink_conflicts) is False:
                core = oracle.core() or rest
        return core


def _steps(coefficient: int, integer: Integer) -> Chain:
    """The term stays at its best value, then at its second best, and so on."""
    domain = integer.domain if coefficient > 0 else integer.domain.affine(-1, 0)
    value = domain.lo
    while value < domain.hi:
        following = domain.ceil(value + 1)
        soft = integer.at_most(value) if coefficient > 0 else integer.at_least(-value)
        yield soft, abs(coefficient) * (following - value)
        value = following
