"""Shares the work among strategies, by one rule: the next turn goes to whoever has the least debt.

A turn adds its work to the player's debt, divided by the player's share plus its merit. Merit is the recent
reward for moving either bound, so progress makes work cheap.

A heuristic gains in bursts, such as at the cold end of each cooling. So after a gain it has a bonus on its
share, which fades once it has worked several times as long as it had then, and sooner if others gain. Provers
have no bonus, and so the work passes to them when the cost stalls.

Where the complete search meets its conflicts after few decisions, a proof is likely to be near, and the
heuristics soon converge. So their work costs them more there, and less where the search tree is deep.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fzn_linenc.search.strategies.base import Strategy
from fzn_linenc.search.strategies.table import Entry
from fzn_linenc.search.weights import EVEN, Weights
from fzn_linenc.thresholds import LIMITS

_TURN_SHARE = 16  # a turn is at least this fraction of the work so far
_MEMORY = 0.6  # how much of its merit and its pace a player keeps over one turn
_LEAST_REWARD, _MOST_REWARD = 0.3, 2.0  # for a better solution: at a slow pace, and at the fastest
_KEPT_TRUST = 0.7  # over a turn in which another player gains
_BOUND_REWARD = 3  # times the part of the gap that a turn closes from below
_LIGHTEST, _HEAVIEST = 0.3, 4.0  # weights of a heuristic

Gap = tuple[int, int]  # the lowest and highest open cost


@dataclass(eq=False)
class Player:
    entry: Entry
    strategy: Strategy | None = None  # set up at its first turn
    has_searched: bool = False  # the set-up may take the whole first turn
    weight: float = 1  # below 1 where other workers of a portfolio favour this strategy
    merit: float = 0.5
    debt: float = 0.0
    saved: float = 0.0  # cost, of late
    spent: float = 0.0  # work, of late
    worked: int = 0  # in all
    trusted: float = 0.0  # how much work gets the whole bonus

    @property
    def is_retired(self) -> bool:
        return bool(self.strategy and self.strategy.retired)

    @property
    def share(self) -> float:
        trust = min((self.trusted + 1) / (self.worked + 1), 1)
        return (self.strategy and self.strategy.share) or self.entry.share + self.entry.bonus * trust**2

    @property
    def pace(self) -> float:
        return self.saved / (self.spent + 1)


class Schedule:
    def __init__(self, entries: Iterable[Entry], weights: Weights = EVEN) -> None:
        self.players = [
            Player(entry, weight=weights.of(entry.name, entry.needs_formula)) for entry in entries
        ]
        for player in self.players:  # a light one does not get even its first turn at once
            player.debt = (player.entry.wait + LIMITS.first_turn) / player.weight - LIMITS.first_turn
        self.clock = 0.0  # the debt of whoever played last. No ready player has less

    def next(self, ready: Sequence[Player]) -> Player:
        """Waiting earns no credit."""
        player = min(ready, key=lambda player: player.debt)
        self.clock = max(self.clock, player.debt)
        for other in self.players:
            other.debt = max(other.debt, self.clock)
        return player

    def settle(self, player: Player, work: int, before: Gap, after: Gap) -> None:
        """Charge a turn, in which the gap went from `before` to `after`."""
        (lower, upper), (new_lower, new_upper) = before, after
        player.saved = _MEMORY * player.saved + min(upper - new_upper, 1 << 200)
        player.spent = _MEMORY * player.spent + work
        player.worked += work
        player.trusted = player.trusted or work / 2
        if new_upper < upper:
            for other in self.players:
                other.trusted *= _KEPT_TRUST
            player.trusted = LIMITS.bonus_patience * player.worked + LIMITS.first_turn
            fastest = max([other.pace for other in self.players if not other.is_retired] + [player.pace])
            reward = _LEAST_REWARD + (_MOST_REWARD - _LEAST_REWARD) * player.pace / fastest
        else:
            reward = min(1.0, _BOUND_REWARD * (new_lower - lower) / max(upper - lower + 1, 1))
        player.merit = _MEMORY * player.merit + (1 - _MEMORY) * reward
        share = player.share * (self.heuristic_weight if player.entry.bonus else 1)
        player.debt += work / (player.weight * (share + player.merit))

    @property
    def heuristic_weight(self) -> float:
        depth = max([player.strategy.depth for player in self.players if player.strategy], default=0)
        return min(max(depth / LIMITS.even_depth, _LIGHTEST), _HEAVIEST) if depth else 1


def turn_length(work_so_far: int) -> int:
    return max(LIMITS.first_turn, work_so_far // _TURN_SHARE)
