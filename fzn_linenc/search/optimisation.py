"""Minimises one presolved problem: strategies take turns, over as many formulas as pay."""

from fzn_linenc.constraints.sizes import formula_size
from fzn_linenc.options import SEARCH_INGREDIENTS
from fzn_linenc.presolve.renarrow import renarrowed
from fzn_linenc.problem.problem import Problem
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.prover import Prover
from fzn_linenc.search.session import Session
from fzn_linenc.search.stalls import Stalls
from fzn_linenc.search.start.guess import hopeful_problem
from fzn_linenc.search.statistics import publish
from fzn_linenc.search.strategies.base import FormulaStrategy
from fzn_linenc.search.strategies.schedule import Player, Schedule, turn_length
from fzn_linenc.search.strategies.table import Size, allowed
from fzn_linenc.search.task import Task
from fzn_linenc.search.work import CLAUSE
from fzn_linenc.thresholds import LIMITS

_LOOKS_APART = 12  # times the work of one


class Minimiser:
    def __init__(self, task: Task, bounds: Bounds) -> None:
        self._task, self._bounds = task, bounds
        self.prover: Prover | None = None
        problem = bounds.problem
        parts = len(problem.domains) + len(problem.constraints) + len(problem.definitions)
        self._has_resources = problem.has_resources
        is_makespan = len(bounds.objective.terms) == 1 and self._has_resources
        size = Size(bounds.formula_size, parts, is_makespan) if task.may_bypass_formula else None
        self._schedule = Schedule(allowed(task, size))
        self._formula_work = 0
        if size and size.repays_dives():
            task.log(f"the whole formula would have about {size.clauses} clauses")
            self._formula_work = CLAUSE * min(size.clauses, LIMITS.longest_head_start)
        self._may_guess = task.is_free and task.uses("guess") and not task.hints.warm_start
        self._look_work = LIMITS.narrowing_work * parts
        self._next_look = 0
        self._looked_at = bounds.upper
        self._stalls = Stalls(bounds)

    @property
    def session(self) -> Session | None:
        return self.prover.session if self.prover else None

    def run(self) -> None:
        """Close the bounds."""
        bounds = self._bounds
        while not bounds.closed:
            prover = self.prover
            is_seeking = not bounds.best if prover is None else prover.is_seeking
            player = self._schedule.next(
                bool(bounds.best), is_seeking, None if prover else self._formula_work
            )
            if player.needs_formula and not prover:
                self._encode()
            else:
                self._play(player)
                self._review()
            publish(self._task, self.session)
        if self.prover:
            self.prover.session.report("search")

    def drop_formula(self) -> None:
        if self.prover:
            self.prover.retire()
            self.prover = None
            self._schedule.forget_formula()

    def _play(self, player: Player) -> None:
        bounds, kind = self._bounds, player.entry.kind
        before, started, work = (bounds.lower, bounds.upper), bounds.work, turn_length(bounds.work)
        was_seeking = not bounds.best
        bounds.strategy = player.entry.name
        if player.entry.name in SEARCH_INGREDIENTS and not kind.notes_own_use:
            self._task.note_use(player.entry.name)
        if player.strategy is None:
            if issubclass(kind, FormulaStrategy):
                assert self.prover
                player.strategy = kind(bounds, self.prover)
            else:
                player.strategy = kind(bounds)
        if self.prover and player.needs_formula:
            self.prover.start_turn()
        is_over = False
        while not is_over and not bounds.closed and not player.strategy.retired:
            player.strategy.step(max(started + work - bounds.work, work // 2 + 1))
            bounds.hear()
            if self.prover and player.needs_formula:
                self.prover.catch_up()
            is_first = was_seeking and bool(bounds.best)
            is_over = is_first or player.entry.plays == "before" or bounds.work >= started + work
        self._stalls.note_turn(before)
        if was_seeking and bounds.best:
            self._schedule.start_afresh()
            before = bounds.lower, bounds.upper
        self._schedule.settle(player, bounds.work - started, before, (bounds.lower, bounds.upper))

    def _encode(self) -> None:
        bounds = self._bounds
        problem: Problem | None = bounds.problem
        if bounds.best and bounds.upper < self._looked_at:
            # The best solution stays feasible, for the engine to start from.
            problem = renarrowed(bounds.problem, bounds.upper + 1)
            if problem and not renarrowed(problem, bounds.upper):
                problem = None
        if problem is None:
            self._refute()
            return
        if self._may_guess and (hoped := hopeful_problem(problem, bounds.lower)):
            self._task.log("encoding for a guessed bound on the objective")
            self._task.note_use("guess")
            problem = hoped
        self._may_guess = False
        self.prover = Prover(self._task, bounds, problem, is_anchored=not self._stalls.has_stalled)
        self._stalls.note_formula()
        self._next_look = bounds.work + self._look_work
        self._schedule.start_formula(self.prover.is_anchored)
        self.prover.catch_up()

    def _review(self) -> None:
        """Between turns: bring the formula up to date, or give it up for a better one."""
        bounds, prover = self._bounds, self.prover
        if bounds.closed:
            return
        if prover is None:
            self._price_formula()
            return
        if bounds.cutoff > prover.ceiling:  # a guess, which must soon prove good
            if prover.model or bounds.lower > prover.ceiling or prover.session.work >= LIMITS.guess_work:
                self.drop_formula()
            return
        if self._task.may_start_afresh and self._stalls.gives_up(prover.session.formula.clauses):
            self._task.log("encoding afresh, as the search has stalled")
            self._task.note_use("afresh")
            self.drop_formula()
            return
        prover.catch_up()
        # Unit propagation narrows as well as a look does, except through bits and resources.
        may_gain = self._has_resources or prover.encoding.forms.wide_variables
        if may_gain and self._is_look_due and not bounds.closed:
            self._look(prover)

    @property
    def _is_look_due(self) -> bool:
        bounds = self._bounds
        return (
            bounds.upper < self._looked_at and bounds.work >= self._next_look and self._task.uses("re-encode")
        )

    def _narrower(self) -> Problem | None:
        """The problem with the costs that are still open. If there is none, the bounds are closed."""
        bounds = self._bounds
        self._task.note_use("re-encode")
        self._next_look = bounds.work + max(_LOOKS_APART * self._look_work, bounds.work // 4)
        narrower = renarrowed(bounds.problem, bounds.upper)
        if narrower is None:
            self._refute()
        return narrower

    def _price_formula(self) -> None:
        """A solution may have made the formula much cheaper, or even closed the bounds."""
        bounds = self._bounds
        is_worthwhile = self._formula_work and bounds.best and bounds.work >= self._look_work
        if is_worthwhile and self._is_look_due and (narrower := self._narrower()):
            self._formula_work = min(self._formula_work, CLAUSE * formula_size(narrower))

    def _look(self, prover: Prover) -> None:
        """Narrow the domains to the costs that are still open."""
        bounds = self._bounds
        if not (narrower := self._narrower()):
            return
        if bounds.cutoff + 1 < prover.ceiling and self._is_much_smaller(narrower, prover):
            self._task.log("encoding again, with the domains that the best solution allows")
            self.drop_formula()
        else:
            self._looked_at, old = bounds.upper, bounds.problem.domains
            bounds.narrow({x: new for x, new in enumerate(narrower.domains) if new is not old[x]})
            prover.catch_up()

    def _refute(self) -> None:
        self._bounds.strategy = "presolve"
        self._bounds.raise_lower(self._bounds.upper + 1)

    def _is_much_smaller(self, narrower: Problem, prover: Prover) -> bool:
        """The engine drops fixed literals itself, so only a change of representation is worth a new start."""
        old = prover.encoding.forms
        if not old.wide_variables:
            return False
        new = self._task.forms(narrower)
        return (
            2 * new.wide_variables < old.wide_variables
            and new.order_clauses < 2 * prover.session.formula.clauses
        )
