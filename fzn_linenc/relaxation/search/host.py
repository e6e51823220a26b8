"""What the relaxation needs from the search that it serves."""

from collections.abc import Mapping
from random import Random
from typing import Protocol

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Linear
from fzn_linenc.problem.problem import Problem


class Host(Protocol):
    """Solutions that cost from `lower` to `upper` are still sought."""

    @property
    def problem(self) -> Problem: ...

    @property
    def random(self) -> Random: ...

    @property
    def lower(self) -> int: ...

    @property
    def upper(self) -> int: ...

    @property
    def best(self) -> list[int]: ...

    def offer(self, values: list[int]) -> bool: ...

    def raise_lower(self, cost: int) -> None: ...

    def narrow(self, domains: Mapping[int, Domain]) -> None: ...

    def require(self, implied: Linear) -> None: ...

    def prefer(self, values: Mapping[int, int]) -> None: ...

    def spend(self, work: int) -> None: ...

    def log(self, text: str) -> None: ...
