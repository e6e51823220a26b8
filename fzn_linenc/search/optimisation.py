"""Minimises one presolved problem: the strategies of three engines take turns until the bounds meet.

The formula is built only once the others have worked about as long as that will take, as it cannot be
interrupted. So it comes early if it is small, and it is built under the best cost so far.
"""

from typing import TYPE_CHECKING

from fzn_linenc.options import SEARCH_INGREDIENTS
from fzn_linenc.presolve.renarrow import renarrowed
from fzn_linenc.problem.problem import Problem
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.statistics import publish
from fzn_linenc.search.strategies.base import FormulaStrategy
from fzn_linenc.search.strategies.schedule import Player, Schedule, turn_length
from fzn_linenc.search.strategies.table import lineups
from fzn_linenc.search.task import Task
from fzn_linenc.search.work import CLAUSE, PRESOLVE
from fzn_linenc.thresholds import LIMITS

if TYPE_CHECKING:  # the formula's modules load when it is first priced, which an easy model is spared
    from fzn_linenc.search.prover import Prover
    from fzn_linenc.search.session import Session


class Minimiser:
    def __init__(self, task: Task, bounds: Bounds) -> None:
        self._task, self._bounds = task, bounds
        self._schedule = Schedule(())
        self._prover: Prover | None = None
        self._narrowed_for = bounds.upper  # the highest cost that the domains were last narrowed for
        self._next_narrowing = 0  # in work

    def run(self) -> None:
        """Close the bounds."""
        for entries in lineups(self._task):
            self._schedule = Schedule(entries, self._task.weights)
            while not self._bounds.closed and (ready := self._ready()):
                player = self._schedule.next(ready)
                if player.entry.needs_formula and not self._prover:
                    self._encode_if_paid(ready, player.weight)
                else:
                    self._play(player)
                publish(self._task, self._session)
        assert self._bounds.closed, "the formula's strategies never retire"
        if self._prover:
            self._prover.session.report("search")

    def take_session(self) -> "Session | None":
        """The formula, if one was needed, for further solutions."""
        if self._prover:
            self._prover.stop_trying()
        return self._session

    @property
    def _session(self) -> "Session | None":
        return self._prover.session if self._prover else None

    def _ready(self) -> list[Player]:
        """None if nobody is left who could close the bounds."""
        has_best = bool(self._bounds.best)
        has_model = bool(self._bounds.incumbent)
        players = [player for player in self._schedule.players if not player.is_retired]
        if not any(player.entry.needs_formula or player.entry.name == "kernel" for player in players):
            return []
        idle = {True: "before" if has_model else "after", False: "before" if has_best else "after"}
        return [player for player in players if player.entry.plays != idle[player.entry.needs_formula]]

    def _play(self, player: Player) -> None:
        bounds, entry = self._bounds, player.entry
        prover = self._prover if entry.needs_formula else None
        if prover:
            self._narrow(prover)
            if bounds.closed or not self._prover:
                return
            prover.start_turn()
        before, had_best = (bounds.lower, bounds.upper), bool(bounds.best)
        started, work = bounds.work, turn_length(bounds.work)
        bounds.strategy = entry.name
        if entry.name in SEARCH_INGREDIENTS and not entry.kind.notes_own_use:
            self._task.note_use(entry.name)
        if player.strategy is None:
            kind = entry.kind
            player.strategy = (
                kind(bounds, prover) if prover and issubclass(kind, FormulaStrategy) else kind(bounds)
            )
        while not bounds.closed and not player.strategy.retired and bounds.work < started + work:
            player.strategy.step(max(started + work - bounds.work, work // 2 + 1))
            player.has_searched = True
            bounds.hear()
            if prover:
                prover.catch_up()
            # The kernel goes on after its first solution, and so finishes an easy problem alone.
            is_first = had_best != bool(bounds.best) and entry.needs != "kernel"
            if is_first or (prover and entry.plays == "before"):
                break
        after = bounds.lower, bounds.upper
        if not had_best:  # a first solution counts as saving 1, and a bound before it as nothing
            before = bounds.lower, bounds.upper + bool(bounds.best)
        self._schedule.settle(player, bounds.work - started, before, after)

    def _encode_if_paid(self, ready: list[Player], weight: float) -> None:
        """A solution raises the price, as the formula is then wanted only for a proof."""
        from fzn_linenc.constraints.table import formula_size
        from fzn_linenc.search.prover import Prover

        bounds = self._bounds
        may_wait = any(player.entry.needs == "kernel" for player in ready)
        rate = LIMITS.formula_price / weight
        if bounds.best:
            rate *= 2 * max(self._schedule.heuristic_weight, 1) ** 0.5
            if may_wait and self._waits_for(rate * PRESOLVE * bounds.problem.parts / 2):  # for narrowing
                return
        if (problem := self._narrower() if bounds.best else bounds.problem) is None:
            return
        clauses = min(formula_size(problem), LIMITS.most_priced_clauses) if may_wait else 0
        if self._waits_for(rate * CLAUSE * clauses):
            return
        # A strategy's set-up is charged in advance and counts towards the price, so it is put to use first.
        if unused := [player for player in ready if player.strategy and not player.has_searched]:
            self._play(unused[0])
        else:
            self._prover = Prover(self._task, bounds, problem)

    def _waits_for(self, price: float) -> bool:
        """Put off the formula's turns, unless so much work is done. A better solution may lower the price."""
        if (shortfall := price / (self._bounds.work + 1)) > 1:
            for player in self._schedule.players:
                if player.entry.needs_formula:
                    player.debt = self._schedule.clock * min(1.1 * shortfall, 3) + 1
        return shortfall > 1

    def _narrow(self, prover: "Prover") -> None:
        """Now and then, give the formula the domains that the best cost leaves, or drop it for a smaller."""
        from fzn_linenc.constraints.table import formula_size

        bounds = self._bounds
        # Unit propagation narrows as well as this does, except through bits and resources.
        may_gain = bounds.problem.has_resources or prover.encoding.forms.wide_variables
        is_due = bounds.upper < self._narrowed_for and bounds.work >= self._next_narrowing
        if not (is_due and may_gain and self._task.config.uses("re-encode")) or not (
            narrower := self._narrower()
        ):
            return
        self._task.note_use("re-encode")
        if bounds.best and LIMITS.shrinkage * formula_size(narrower) < formula_size(prover.encoding.problem):
            self._task.log("encoding again, with the domains that the best solution allows")
            prover.session.retire()
            self._prover = None
            for player in self._schedule.players:
                player.strategy = None if player.entry.needs_formula else player.strategy
        else:
            old = bounds.problem.domains
            bounds.narrow({x: new for x, new in enumerate(narrower.domains) if new is not old[x]})

    def _narrower(self) -> Problem | None:
        """The problem with the costs that are still open. If there is none, the bounds are closed."""
        bounds = self._bounds
        self._narrowed_for = bounds.upper
        self._next_narrowing = 2 * bounds.work + LIMITS.narrowing_patience * PRESOLVE * bounds.problem.parts
        if (narrower := renarrowed(bounds.problem, bounds.upper)) is None:
            bounds.strategy = "presolve"
            bounds.raise_lower(bounds.upper + 1)
        return narrower
