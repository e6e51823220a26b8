"""Runs a model in this process, under a budget that counts work and not time."""

from contextlib import contextmanager
from unittest.mock import patch

from pysat.solvers import Solver

from fzn_linenc import thresholds
from fzn_linenc.errors import TooLargeError
from fzn_linenc.options import Options
from fzn_linenc.run.protocol import Job
from fzn_linenc.run.worker import perform
from fzn_linenc.sat.formula import Formula
from fzn_linenc.search.events import Bound, Decided, Note, Solution, Started

# Effort is about a microsecond a unit, but comes from counts, so that a case always ends the same way.
_BUDGET = 150_000
_CLAUSE, _CALL, _CONFLICT, _NEWS = 4, 80, 40, 400
_PROPAGATIONS_A_UNIT = 5
_SLOWED_BY_CALLBACKS = 12
_IDLE_CALLS = 1000  # answered calls in a row that bring no news


class Undecided(BaseException):
    """The budget is spent. Nothing in the product catches this."""


class Stuck(Exception):
    pass


class Run:
    """The channel of one search, and what came through it."""

    current = None

    def __init__(self, text, settings, news=(), shares=False):
        self.settings = settings
        self.names, self.solutions, self.bounds, self.warnings, self.news = [], [], [], [], []
        self.verdict = "open"
        self.heard = []
        self._unheard = list(news)
        self._left = _BUDGET
        self._idle_calls = 0

        options = Options(**settings.options, **({"processes": 2} if shares or settings.hears else {}))
        tiny = {name: thresholds.TABLE[name].tiny for name in settings.shrunk if name in thresholds.TABLE}
        Run.current = self
        try:
            with thresholds.overridden(**tiny):
                perform(Job("model.fzn", text.encode(), options, "", True), self)
        except Undecided:
            self.verdict = self.verdict if self.verdict != "open" else "undecided"
        except TooLargeError:
            self.verdict = "refused"

    def send(self, event):
        if isinstance(event, Solution | Bound):
            (self.solutions if isinstance(event, Solution) else self.bounds).append(event)
            self.news.append(event)
            self._idle_calls = 0
            self.spend(_NEWS)
        elif isinstance(event, Started):
            self.names = [shape.name for shape in event.shapes]
        elif isinstance(event, Decided):
            self.verdict = event.verdict
        elif isinstance(event, Note) and event.is_warning:
            self.warnings.append(event.text)

    def receive(self):
        count = 1 + self.settings.options.get("seed", 0) % 3
        news, self._unheard = self._unheard[:count], self._unheard[count:]
        self.heard += news
        return news

    def spend(self, effort):
        self._left -= effort
        if self._left < 0:
            raise Undecided

    def call(self, solver, assumptions, conflicts=_BUDGET):
        self._idle_calls += 1
        if self._idle_calls > _IDLE_CALLS:
            raise Stuck("the engine keeps answering, but the search gets nowhere")
        slowness = _SLOWED_BY_CALLBACKS if getattr(solver.solver, "pengine", None) else 1
        conflicts = min(conflicts, self._left // (slowness * _CONFLICT) + 1)
        before = _propagations(solver)
        solver.solver.conf_budget(conflicts)
        answer = solver.solver.solve_limited(list(assumptions))
        effort = (_propagations(solver) - before) // _PROPAGATIONS_A_UNIT
        if answer is None:
            self._idle_calls = 0
            effort = max(effort, conflicts * _CONFLICT)
        self.spend(_CALL + slowness * effort)
        return answer


def _propagations(solver):
    try:
        return solver.accum_stats()["propagations"]
    except NotImplementedError:
        return 0


@contextmanager
def metered():
    """Charge the engines' work and the formulas' clauses to the current run."""
    flush, new_literals = Formula.flush, Formula.new_literals

    def charged_flush(formula):
        Run.current.spend(_CLAUSE * (formula.clauses - getattr(formula, "charged", 0)))
        formula.charged = formula.clauses
        flush(formula)

    def charged_literals(formula, count):
        Run.current.spend(count)
        return new_literals(formula, count)

    calls = {
        "conf_budget": lambda solver, budget: setattr(solver, "allowed", budget),
        "solve": lambda solver, assumptions=(): Run.current.call(solver, assumptions),
        "solve_limited": lambda solver, assumptions=(): Run.current.call(solver, assumptions, solver.allowed),
    }
    with (
        patch.multiple(Solver, **calls),
        patch.multiple(Formula, flush=charged_flush, new_literals=charged_literals),
    ):
        yield
