"""Shares the work among strategies, in favour of those that move either bound."""

from collections.abc import Iterable
from dataclasses import dataclass

from fzn_linenc.search.strategies.base import Strategy
from fzn_linenc.search.strategies.table import Entry
from fzn_linenc.thresholds import LIMITS

_TURN_SHARE = 12  # a turn is at least this fraction of the work so far
_MEMORY = 0.6
_LEAST_GAIN, _MOST_GAIN = 0.4, 2.0  # of a turn that finds a better solution
_DRIEST = 4
_BOUND_GAIN = 3  # of one that would close the gap from below

Gap = tuple[int, int]  # the lowest and highest open cost


@dataclass(eq=False)
class Player:
    entry: Entry
    strategy: Strategy | None = None  # set up at its first turn
    merit: float = 0.5
    debt: float = 0.0  # work done, over its share at the time
    saved: float = 0.0  # cost, of late
    spent: float = 0.0  # work, of late
    dry_turns: int = 0
    favour: int = 1  # on its share

    @property
    def needs_formula(self) -> bool:
        return self.entry.needs != "nothing"

    @property
    def share(self) -> float:
        """Nothing is learnt in a fruitless turn without a formula, so each makes the next one rarer."""
        own = self.strategy and self.strategy.share
        return self.favour * (own or self.entry.share / min(1 + self.dry_turns / 2, _DRIEST))

    @property
    def pace(self) -> float:
        return self.saved / (self.spent + 1)


class Schedule:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self._players = [
            Player(entry, None, 0, LIMITS.late_start) if entry.is_late else Player(entry) for entry in entries
        ]
        self._clock = 0.0  # the debt of whoever played last
        self._has_best = False

    def next(self, has_best: bool, is_seeking: bool, formula_work: int | None) -> Player:
        """`formula_work` is the price of a formula that is not built yet. The others play on that credit."""
        self._has_best = has_best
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

    def settle(self, player: Player, work: int, before: Gap, after: Gap) -> None:
        """Charge a turn. It is the cheaper, the more it closed the gap beside the others' recent turns."""
        (lower, upper), (new_lower, new_upper) = before, after
        player.saved = _MEMORY * player.saved + min(upper - new_upper, 1 << 200)
        player.spent = _MEMORY * player.spent + work
        if new_upper < upper:
            fastest = max([p.pace for p in self._players if p.strategy and not p.strategy.retired], default=0)
            gain = _LEAST_GAIN + (_MOST_GAIN - _LEAST_GAIN) * player.pace / max(fastest, player.pace)
        else:
            gain = min(1.0, _BOUND_GAIN * (new_lower - lower) / max(upper - lower + 1, 1))
        player.merit = _MEMORY * player.merit + (1 - _MEMORY) * gain
        is_dry = not gain and not player.needs_formula and self._has_best
        player.dry_turns = player.dry_turns + 1 if is_dry else 0
        player.debt += work / (player.share + player.merit)

    def forget_formula(self) -> None:
        for player in self._players:
            if player.needs_formula:
                player.strategy, player.merit, player.debt = None, 0.5, 0.0

    def start_formula(self, is_anchored: bool) -> None:
        """The others keep the debts of their head start."""
        self._clock = 0.0
        for player in self._players:
            player.debt = 0.0 if player.needs_formula else player.debt
            player.favour = 1 if is_anchored else player.entry.unanchored

    def start_afresh(self) -> None:
        self._clock = 0.0
        for player in self._players:
            player.debt = player.saved = player.spent = 0.0


def turn_length(work_so_far: int) -> int:
    return max(LIMITS.first_turn, work_so_far // _TURN_SHARE)
