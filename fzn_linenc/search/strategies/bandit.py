"""Chooses among ways to search, by what each has saved of late for the work that it took."""

from collections.abc import Sequence
from random import Random
from typing import Generic, TypeVar

_MEMORY = 0.9
_BENEFIT_OF_DOUBT = 0.2  # of a typical success

Arm = TypeVar("Arm")


class Bandit(Generic[Arm]):
    def __init__(self, arms: Sequence[Arm], random: Random, favours: Sequence[float] = ()) -> None:
        """The arms beyond `favours` have a favour of 1."""
        self._arms, self._random = arms, random
        self._favours = [*favours, *[1.0] * (len(arms) - len(favours))]
        self._successes, self._work = [0.0] * len(arms), [0.0] * len(arms)
        self._typical_saving = 0
        self._chosen = 0

    def choose(self) -> Arm:
        typical_work = sum(self._work) / len(self._arms) + 1
        weights = [
            favour * (successes + _BENEFIT_OF_DOUBT) / (work + typical_work)
            for favour, successes, work in zip(self._favours, self._successes, self._work)
        ]
        [self._chosen] = self._random.choices(range(len(self._arms)), weights)
        return self._arms[self._chosen]

    def learn(self, saving: int, work: int) -> None:
        """Of the last choice. Savings shrink as a search goes on, so each is weighed against recent ones."""
        success = 0.0
        if saving:
            self._typical_saving = (3 * (self._typical_saving or saving) + saving) // 4
            success = saving / self._typical_saving
        self._successes[self._chosen] = _MEMORY * self._successes[self._chosen] + success
        self._work[self._chosen] = _MEMORY * self._work[self._chosen] + work
