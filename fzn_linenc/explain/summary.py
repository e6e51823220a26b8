"""How a run went, for its report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

# Seconds, the objective of the best solution, and the bound on it, at each change.
History = Sequence[tuple[float, float | None, float | None]]


class Summary(NamedTuple):
    verdict: str
    seconds: float
    history: History
    gap: float | None  # as a share of the best value
    flags: list[str]  # the options that were given
    conflict: dict[str, Any] | None
