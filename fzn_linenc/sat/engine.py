"""What the search needs from a SAT solver."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Protocol

from fzn_linenc.sat.formula import Assignment, Clause


class Propagator(Protocol):
    """python-sat's external-propagator callbacks."""

    def on_assignment(self, literal: int, fixed: bool) -> None: ...
    def on_new_level(self) -> None: ...
    def on_backtrack(self, level: int) -> None: ...
    def check_model(self, model: list[int]) -> bool: ...
    def decide(self) -> int: ...
    def propagate(self) -> list[int]: ...
    def provide_reason(self, literal: int) -> list[int]: ...
    def add_clause(self) -> list[int]: ...


class Engine(ABC):
    """A SAT solver. Clauses are only ever added."""

    name: str
    incremental = False  # has assumptions, cores and conflict budgets
    takes_propagator = False

    @abstractmethod
    def add_clauses(self, clauses: list[Clause]) -> None: ...

    @abstractmethod
    def solve(self, assumptions: Sequence[int], conflicts: int | None) -> bool | None:
        """None if the budget ran out. An engine that is not incremental ignores the budget."""

    @abstractmethod
    def true_literals(self) -> list[int]:
        """After True: the model, for variables 1, 2, ... up to the last that the engine knows."""

    def model(self, variables: int) -> Assignment:
        """After True. Variables that the engine has not met are false."""
        model = [0, *self.true_literals()]
        model += range(-len(model), -variables - 1, -1)
        return model

    @abstractmethod
    def core(self) -> list[int]:
        """After False: assumptions that cannot hold together."""

    def counters(self) -> dict[str, int]:
        """Totals of `conflicts`, `decisions`, `propagations` and `restarts`, where known."""
        return {}

    def prefer(self, literals: Sequence[int]) -> None:  # noqa: B027
        """Decide these variables this way from now on, if the engine has phases."""

    def expect_solution(self, expected: bool) -> None:  # noqa: B027
        """Search in a way that suits satisfiable formulas, or again in the usual way."""

    def close(self) -> None:  # noqa: B027
        """Free the engine's memory."""

    def never_restart(self) -> None:
        raise NotImplementedError

    def connect(self, propagator: Propagator) -> None:
        raise NotImplementedError

    def observe(self, literals: Iterable[int]) -> None:
        raise NotImplementedError
