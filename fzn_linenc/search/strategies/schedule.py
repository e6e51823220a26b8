"""Shares the work among strategies, in favour of those that move either bound."""

from collections.abc import Iterable
from dataclasses import dataclass

from fzn_linenc.search.strategies.base import Strategy
from fzn_linenc.search.strategies.table import Entry
from fzn_linenc.thresholds import LIMITS

_TURN_SHARE = 12  # a turn is at least this fraction of the work so far
_MEMORY = 0.6


@dataclass(eq=False)
class Player:
    entry: Entry
    strategy: Strategy | None = None  # set up at its first turn
    merit: float = 0.5
    debt: float = 0.0  # work done, over its share at the time

    @property
    def needs_formula(self) -> bool:
        return self.entry.needs != "nothing"

    def settle(self, work: int, gain: float) -> None:
        self.merit = _MEMORY * self.merit + (1 - _MEMORY) * gain
        share = self.strategy and self.strategy.share
        self.debt += work / ((share or self.entry.share) + self.merit)


class Schedule:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self._players = [
            Player(entry, None, 0, LIMITS.late_start) if entry.is_late else Player(entry) for entry in entries
        ]
        self._clock = 0.0  # the debt of whoever played last

    def next(self, has_best: bool, is_seeking: bool, formula_work: int | None) -> Player:
        """`formula_work` is the price of a formula that is not built yet. The others play on that credit."""
        idle = {True: "after" if is_seeking else "before", False: "before" if has_best else "after"}
        ready = [
            p
            for p in self._players
            if p.entry.plays != idle[p.needs_formula] and not (p.strategy and p.strategy.retired)
        ]
        urgent = [p for p in ready if formula_work is not None and p.strategy and p.strategy.is_urgent]
        player = min(urgent or ready, key=lambda p: max(p.debt, (formula_work or 0) * p.needs_formula))
        self._clock = max(self._clock, player.debt)
        for other in self._players:
            if other not in ready:  # waiting earns no credit
                other.debt = max(other.debt, self._clock)
        return player

    def forget_formula(self) -> None:
        for player in self._players:
            if player.needs_formula:
                player.strategy, player.merit, player.debt = None, 0.5, 0.0

    def start_formula(self) -> None:
        """The others keep the debts of their head start."""
        self._clock = 0.0
        for player in self._players:
            player.debt *= not player.needs_formula

    def start_afresh(self) -> None:
        self._clock = 0.0
        for player in self._players:
            player.debt = 0.0


def turn_length(work_so_far: int) -> int:
    return max(LIMITS.first_turn, work_so_far // _TURN_SHARE)


def gain(before: tuple[int, int], after: tuple[int, int]) -> float:
    """From 0 to 1. Any better solution counts; a better lower bound counts as far as it closes the gap."""
    (lower, upper), (new_lower, new_upper) = before, after
    return 1.0 if new_upper < upper else min(1.0, 10 * (new_lower - lower) / (upper - lower + 1))
