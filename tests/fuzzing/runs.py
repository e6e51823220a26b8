"""Runs a model in this process, under a budget that counts work and not time."""

from contextlib import ExitStack, contextmanager, nullcontext
from fractions import Fraction
from functools import partial
from unittest.mock import patch

from pysat.solvers import Solver

from fzn_linenc import thresholds
from fzn_linenc.errors import TooLargeError
from fzn_linenc.kernel import enumeration
from fzn_linenc.kernel.complete import CompleteSearch
from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.options import Options
from fzn_linenc.problem.problem import Draft
from fzn_linenc.propagation.network import Network
from fzn_linenc.run.earlier import saved_answer
from fzn_linenc.run.jobs import perform
from fzn_linenc.run.protocol import Job
from fzn_linenc.sat.formula import Formula
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.events import Bound, Core, Decided, Narrowed, Note, Shortlist, Solution, Started
from tests.kernel.planting import full_solution
from tests.relaxation.liar import lying

# Effort is about a microsecond a unit, but comes from counts, so that a case always ends the same way.
_BUDGET = 100_000
_CLAUSE, _CALL, _CONFLICT, _NEWS = 4, 80, 40, 400
_WORK_A_UNIT = 8  # where work is the engine's propagations
_VISITS_A_UNIT = 3  # of propagation on domains
_LARGEST_CHARGE = 2000  # for a strategy's own work: more at once is a price for waiting, and takes no time
_SLOWED_BY_CALLBACKS = 12
_PLANTING_CONFLICTS = 100
_IDLE_CALLS = 500  # answered calls in a row with neither news nor new clauses


class Undecided(BaseException):
    """The budget is spent. Nothing in the product catches this."""


class Stuck(Exception):
    pass


class Run:
    """The channel of one search, and what came through it. Solutions take the form that `Truth` has."""

    current = None

    def __init__(self, text, settings, names, news=(), in_portfolio=False):
        self.text, self.settings = text, settings
        self.solutions, self.ties, self.bounds, self.warnings = [], [], [], []
        self.costs, self.heard_costs = [], []  # of the solutions that were not ties
        self.news = []  # what another worker would be told
        self.core = None
        self.shortlists, self.is_shortlist_final = [], False
        self.problems = []  # each that presolve made, and its contents at the time
        self.verdict = "open"
        self._names, self._unheard = names, list(news)
        self._left, self.idle_calls = _BUDGET, 0

        options = Options(**settings.options, processes=1 + in_portfolio)
        tiny = {name: thresholds.TABLE[name].tiny for name in settings.shrunk if name in thresholds.TABLE}
        Run.current = self
        try:
            with thresholds.overridden(**tiny), lying(settings.lies) if settings.lies else nullcontext():
                start = saved_answer(options.start) if options.start else None
                perform(Job("model.fzn", text.encode(), options, "", True, start=start), self)
        except Undecided:
            self.verdict = self.verdict if self.verdict != "open" else "undecided"
        except TooLargeError as error:
            self.verdict = "refused"
            self.warnings.append(str(error))

    def asks(self, option):
        return self.settings.options.get(option)

    def send(self, event):
        match event:
            case Started(shapes):
                self.optimises = bool(event.sense or event.goals)
                self._cost_units = [unit for _, unit in event.goals] or [event.unit] * abs(event.sense)
                cells = {shape.name: (i, shape.units and shape.units[0]) for i, shape in enumerate(shapes)}
                self._cells = [cells[name] for name in self._names]
            case Shortlist(solutions, _, is_final):
                self.is_shortlist_final = is_final
                self.shortlists.append(list(map(self._as_in_truth, solutions)))
            case Solution(tie=tie):
                self.solutions.append(solution := self._as_in_truth(event))
                self.ties.append(solution) if tie else self.costs.append(solution[0])
            case Bound(cost, strategy):
                self.bounds.append((_exact(cost, self._cost_units[0]), strategy))
            case Core(entries):
                self.core = set(entries)
            case Decided(verdict):
                self.verdict = verdict
            case Note(text, is_warning=True):
                self.warnings.append(text)
        if isinstance(event, Solution | Bound | Narrowed):
            self.news += [] if self.ties else [event]
        if isinstance(event, Solution | Bound | Narrowed | Shortlist):
            self.idle_calls = 0
            self.spend(_NEWS)

    def receive(self):
        count = 1 + self.settings.options.get("seed", 0) % 3
        news, self._unheard = self._unheard[:count], self._unheard[count:]
        self.heard_costs += [self._costs_of(event) for event in news if isinstance(event, Solution)]
        return news

    def _as_in_truth(self, solution):
        values = tuple([_exact(solution.row[position], unit) for position, unit in self._cells])
        return self._costs_of(solution), values

    def _costs_of(self, solution):
        return tuple(map(_exact, solution.costs or [solution.cost], self._cost_units))

    def spend(self, effort):
        self._left -= effort
        if self._left < 0:
            raise Undecided

    def search_kernel(self, kernel, search, work):
        """Enumeration and `on_restart` search outside any strategy's turn."""
        before = kernel.work
        answer = search(min(work, _WORK_A_UNIT * self._left + 1))
        self.spend(1 + (kernel.work - before) // _WORK_A_UNIT)
        return answer

    def call(self, solver, assumptions, conflicts=_BUDGET):
        self.idle_calls += 1
        if self.idle_calls > _IDLE_CALLS:
            raise Stuck("the engine keeps answering, but the search gets nowhere")
        slowness = _SLOWED_BY_CALLBACKS if getattr(solver.solver, "pengine", None) else 1
        conflicts = min(conflicts, self._left // (slowness * _CONFLICT) + 1)
        before = _propagations(solver)
        solver.solver.conf_budget(conflicts)
        answer = solver.solver.solve_limited(list(assumptions))
        effort = (_propagations(solver) - before) // _WORK_A_UNIT
        if answer is None:
            self.idle_calls = 0
            effort = max(effort, conflicts * _CONFLICT)
        self.spend(_CALL + slowness * effort)
        return answer


def contents(problem):
    """Whatever could be changed in place."""
    parts = (problem, *problem.constraints, *problem.definitions)
    return repr(
        [problem.objective, *[v for part in parts for v in vars(part).values() if type(v) in (list, dict)]]
    )


def _exact(count, unit):
    return count * Fraction(*unit) if unit else count


def _propagations(solver):
    try:
        return solver.accum_stats()["propagations"]
    except NotImplementedError:
        return 0


def _charged_flush(flush, formula):
    added, formula.charged = formula.clauses - getattr(formula, "charged", 0), formula.clauses
    if added:
        Run.current.idle_calls = 0
    Run.current.spend(_CLAUSE * added)
    flush(formula)


def _charged_literals(new_literals, formula, count):
    Run.current.spend(count)
    return new_literals(formula, count)


def _charged_strategy(spend, bounds, work):
    Run.current.spend(min(work // _WORK_A_UNIT, _LARGEST_CHARGE))
    spend(bounds, work)


def _charged_propagation(run, network, work):
    before = network.store.work
    is_fixpoint = run(network, work)
    Run.current.spend((network.store.work - before) // _VISITS_A_UNIT)
    return is_fixpoint


def _charged_search(method, search, cutoff, work):
    return Run.current.search_kernel(search._kernel, partial(method, search, cutoff), work)


def _charged_run(run, kernel, lead, conflicts, work):
    return Run.current.search_kernel(kernel, partial(run, kernel, lead, conflicts), work)


def _planted_kernel(load, bounds):
    if kernel := load(bounds):
        kernel.solver.plant(full_solution(kernel, _PLANTING_CONFLICTS))
    return kernel


def _unplanted_solutions(solutions, kernel, outputs):
    """Blocking clauses are meant to cut solutions off."""
    kernel.solver.plant(())
    return solutions(kernel, outputs)


def _watched_problem(finished, draft):
    problem = finished(draft)
    Run.current.problems.append((problem, contents(problem)))
    return problem


# Each takes the method that it stands in for, and then that method's arguments.
_METERS = {
    (Solver, "conf_budget"): lambda _, solver, budget: setattr(solver, "allowed", budget),
    (Solver, "solve"): lambda _, solver, assumptions=(): Run.current.call(solver, assumptions),
    (Solver, "solve_limited"): lambda _, solver, held=(): Run.current.call(solver, held, solver.allowed),
    (Formula, "flush"): _charged_flush,
    (Formula, "new_literals"): _charged_literals,
    (Bounds, "spend"): _charged_strategy,
    (Network, "run"): _charged_propagation,
    (CompleteSearch, "search"): _charged_search,
    (Kernel, "run"): _charged_run,
    (Bounds, "_load_kernel"): _planted_kernel,
    (enumeration, "solutions"): _unplanted_solutions,
    (Draft, "finished"): _watched_problem,
}


@contextmanager
def metered():
    """Charge all work to the current run, show it each problem, and plant a solution in each kernel."""

    def wrapped(method, meter):
        return lambda *args: meter(method, *args)

    with ExitStack() as patches:
        for (owner, name), meter in _METERS.items():
            patches.enter_context(patch.object(owner, name, wrapped(getattr(owner, name), meter)))
        yield
