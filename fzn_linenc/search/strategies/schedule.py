"""Shares the work among strategies, in favour of those that move either bound."""

from collections.abc import Iterator
from dataclasses import dataclass

from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.strategies.base import Strategy
from fzn_linenc.search.strategies.core import Core
from fzn_linenc.search.strategies.descent import Bisect, Descent
from fzn_linenc.search.strategies.lns import Lns
from fzn_linenc.thresholds import LIMITS

STRATEGIES: dict[str, type[Strategy]] = {kind.name: kind for kind in (Descent, Bisect, Core, Lns)}

_TURN_SHARE = 12  # a turn is at least this fraction of the work so far
_MEMORY = 0.6
_BASE_SHARE = {"descent": 0.3, "bisect": 0.3, "core": 0.1, "lns": 0.25}


@dataclass
class _Player:
    kind: type[Strategy]
    strategy: Strategy | None = None  # set up at its first turn
    merit: float = 0.5
    debt: float = 0.0  # work done, over its share at the time


def turns(bounds: Bounds) -> Iterator[None]:
    """Play until the bounds are closed, pausing after each turn."""
    session = bounds.session
    players = [_Player(kind) for kind in _kinds(bounds)]
    while not bounds.closed:
        player = min(players, key=lambda player: player.debt)
        player.strategy = player.strategy or player.kind(bounds)
        bounds.strategy = player.kind.name
        lower, upper, started = bounds.lower, bounds.upper, session.work
        work = max(LIMITS.first_turn, session.work // _TURN_SHARE)
        while session.work < started + work and not bounds.closed:
            player.strategy.step(max(started + work - session.work, work // 2))
            if session.task.options.processes > 1:
                yield
        gain = _gain(lower, upper, bounds)
        player.merit = _MEMORY * player.merit + (1 - _MEMORY) * gain
        player.debt += (session.work - started) / (_BASE_SHARE[player.kind.name] + player.merit)
        yield


def _gain(lower: int, upper: int, now: Bounds) -> float:
    """From 0 to 1. Any better solution counts; a better lower bound counts as far as it closes the gap."""
    closed = (now.lower - lower) / (upper - lower + 1)
    return 1.0 if now.upper < upper else min(1.0, 10 * closed)


def _kinds(bounds: Bounds) -> list[type[Strategy]]:
    task, engine = bounds.session.task, bounds.session.engine
    name = task.options.strategy
    if name == "auto":
        if task.options.fixed_search:
            return [Descent]
        if not engine.incremental:
            return [Bisect]
        return [kind for kind in (Core, Descent, Lns) if task.uses(kind.name)] or [Bisect]
    if STRATEGIES[name].needs_cores and not engine.incremental:
        task.warn(f"{engine.name} has no assumptions, which {name} needs; using bisect")
        return [Bisect]
    return [STRATEGIES[name]]
