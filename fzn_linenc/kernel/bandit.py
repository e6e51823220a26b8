"""Chooses among ways to search, by the reward that each has earned of late for its work."""

from collections.abc import Sequence
from random import Random
from typing import Generic, TypeVar

_MEMORY = 0.98
_EXPLORATION = 0.1  # of the best arm's chance, which every arm gets on top of its own
_LEAST_REWARD = 0.001  # or else, in a stall, a favoured arm's rate would fade until it had no lead

Arm = TypeVar("Arm")


class Bandit(Generic[Arm]):
    def __init__(self, arms: Sequence[Arm], random: Random, favours: Sequence[float] = ()) -> None:
        self._arms, self._random = arms, random
        self._favours = favours or [1.0] * len(arms)
        self._rewards, self._work = [1.0] * len(arms), [1.0] * len(arms)
        self._chosen = 0

    def choose(self) -> Arm:
        rates = [reward / work for reward, work in zip(self._rewards, self._work)]
        bonus = _EXPLORATION * max(rates) + 1e-300
        weights = [favour * (rate + bonus) for favour, rate in zip(self._favours, rates)]
        [self._chosen] = self._random.choices(range(len(rates)), weights)
        return self._arms[self._chosen]

    def learn(self, reward: float, work: int) -> None:
        """Of the last choice."""
        self._rewards[self._chosen] = _MEMORY * self._rewards[self._chosen] + max(reward, _LEAST_REWARD)
        self._work[self._chosen] = _MEMORY * self._work[self._chosen] + work
