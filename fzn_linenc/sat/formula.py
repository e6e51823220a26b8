"""The sink that every encoding writes to."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

# Variable 1 is true in every formula, so that constants are literals like any other.
TRUE = 1
FALSE = -1

Clause = Sequence[int]

# Literals that are added to a constraint's clauses: any one of them switches it off.
Escape = tuple[int, ...]

# A model holds each variable's true literal at the variable's index.
Assignment = Sequence[int]

_BATCH = 20_000


def escape(condition: int) -> Escape:
    """The escape of a constraint that applies only when `condition` is true."""
    return () if condition == TRUE else (-condition,)


class Formula:
    """Numbers variables and passes clauses on in batches."""

    def __init__(self, consume: Callable[[list[Clause]], object]) -> None:
        self.variables = 1
        self.built: dict[Hashable, Any] = {}  # gates, merges and diagram nodes, by their inputs
        self._consume = consume
        self._pending: list[Clause] = [(TRUE,)]
        self._passed = 0

    @property
    def clauses(self) -> int:
        return self._passed + len(self._pending)

    def new_literal(self) -> int:
        self.variables += 1
        return self.variables

    def new_literals(self, count: int) -> list[int]:
        self.variables += count
        return list(range(self.variables - count + 1, self.variables + 1))

    def add(self, *literals: int) -> None:
        """Add one clause, simplified if it holds a constant."""
        if TRUE in literals:
            return
        if FALSE in literals or not literals:
            literals = tuple([literal for literal in literals if literal != FALSE]) or (FALSE,)
        self._pending.append(literals)
        if len(self._pending) > _BATCH:
            self.flush()

    def extend(self, clauses: Iterable[Clause]) -> None:
        """Add non-empty clauses as they are. `clauses` must not itself add to the formula."""
        self._pending += clauses
        if len(self._pending) > _BATCH:
            self.flush()

    def flush(self) -> None:
        batch, self._pending = self._pending, []
        self._passed += len(batch)
        self._consume(batch)
