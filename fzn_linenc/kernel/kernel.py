"""One problem, loaded: what the complete search, the neighbourhoods and the enumeration share."""

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from random import Random

from fzn_linenc.cached import cached
from fzn_linenc.domain import Domain
from fzn_linenc.kernel.branching.annotation import Annotation
from fzn_linenc.kernel.branching.base import Brancher, Variables
from fzn_linenc.kernel.branching.free import FreeSearch
from fzn_linenc.kernel.branching.greedy import Greedy
from fzn_linenc.kernel.branching.prices import Prices
from fzn_linenc.kernel.branching.simple import WarmStart
from fzn_linenc.kernel.engine import Engine
from fzn_linenc.kernel.loading.load import load
from fzn_linenc.kernel.settings import Settings
from fzn_linenc.kernel.structure import Structure
from fzn_linenc.problem.guide import Guide
from fzn_linenc.problem.kinds import Linear
from fzn_linenc.problem.problem import Problem
from fzn_linenc.problem.recover import Recovery
from fzn_linenc.thresholds import LIMITS

UNLIMITED = 1 << 50  # as a budget or a cost
TICKS = 24  # of the kernel, in one unit of work

_BY_DEGREE = ("occurrence", "most_constrained", "dom_w_deg")
_BY_INNER_VALUE = ("median", "middle", "random")


class Kernel:
    """A problem in the native solver, with its branchers. Learnt clauses serve all who search on it."""

    def __init__(self, problem: Problem, guide: Guide, settings: Settings, random: Random) -> None:
        """Raises `Declined`."""
        self.problem, self.guide, self.settings, self._random = problem, guide, settings, random
        self.annotated = list(dict.fromkeys([x for phase in guide.phases for x in phase.variables]))
        exact = [*self.annotated, *guide.warm_start, *guide.relaxed]
        self.loaded = load(problem, exact, keeps_sums=settings.is_forced)
        self.loader = self.loaded.loader
        self.solver, self.domains = self.loader.solver, self.loader.variables
        self.structure = Structure(self.loaded, problem.objective.terms if problem.objective else {})
        self._label_inner_choices()
        wide, slack = self.structure.wide, [*self.structure.slack, self.loaded.cost]
        self.free = FreeSearch(self.domains, self._order(), wide, slack, self.structure.weights)
        self.engine = Engine(self.free, self.loaded.cost)
        self.activity = Brancher(self.domains)  # it leaves every decision to `free`
        self.counters = Counter(decomposedSums=0)  # beside the solver's own
        self._recovery = Recovery(problem)
        self._unloaded = [
            (x, d.lo) for x, d in enumerate(problem.domains) if x not in self.loaded.live and d.lo
        ]

    @property
    def work(self) -> int:
        return self.solver.trail.ticks // TICKS

    def seed(self) -> int:
        return self._random.getrandbits(64)

    @cached
    def annotation(self) -> Annotation:
        phases = self.guide.phases
        degrees = self.structure.degrees if any(p.variable_choice in _BY_DEGREE for p in phases) else {}
        lookahead = 0 if self.settings.is_fixed else LIMITS.branching_lookahead
        return Annotation(self.domains, self.seed(), phases, degrees, lookahead)

    @cached
    def prices(self) -> Prices:
        return Prices(len(self.domains), self.structure.prices, self.structure.routes)

    @cached
    def greedy(self) -> Greedy:
        structure = self.structure
        return Greedy(
            self.domains, self.seed(), self.prices, structure.starts, structure.modes, structure.wide
        )

    @cached
    def choices(self) -> Variables:
        return Variables(self.structure.choices)

    def costs_at_most(self, cost: int) -> int:
        return self.loader.at_most(self.loaded.cost, cost)

    def run(self, lead: Brancher, conflicts: int, work: int) -> bool | None:
        """Search on from where the solver is. True for a solution, False for none, or else None."""
        return self.engine.search(lead, conflicts, TICKS * work)

    def fix(self, variable: int, value: int) -> None:
        """Until the present scope closes."""
        self.solver.require(self.loader.at_least(variable, value))
        self.solver.require(self.loader.at_most(variable, value))

    def incumbent(self) -> list[int]:
        return self._completed(self.engine.values(len(self.problem.domains)))

    def best_solution(self) -> list[int]:
        return self._completed(self.engine.best_values(len(self.problem.domains)))

    def _completed(self, values: list[int]) -> list[int]:
        """With the true value of every variable of the problem."""
        for variable, value in self._unloaded:
            values[variable] = value
        self._recovery.complete(values)
        return values

    def toward(self, values: Mapping[int, int]) -> WarmStart:
        domains = self.loader.domains
        return WarmStart(self.domains, {x: value for x, value in values.items() if value in domains[x]})

    def toward_random_values(self) -> WarmStart:
        domains = {x: self.loader.domains[x] for x in self.structure.undefined}
        return self.toward({x: d.ceil(self._random.randint(d.lo, d.hi)) for x, d in domains.items()})

    def adopt(self, values: list[int]) -> None:
        """Make a solution from elsewhere the incumbent."""
        self.solver.reset()
        self.solver.open_scope()
        for variable in self.structure.undefined:
            self.fix(variable, values[variable])
        self.run(self.activity, LIMITS.warm_start_conflicts, UNLIMITED)
        self.solver.close_scope()

    def restrict(self, cutoff: int, domains: Mapping[int, Domain], implied: Iterable[Linear]) -> None:
        """Add what holds in every solution that costs at most `cutoff`."""
        to, live, guard = self.loader, self.loaded.live, self.costs_at_most(cutoff)
        self.solver.reset()
        for variable in domains.keys() & live:
            to.implies(guard, to.at_least(variable, domains[variable].lo))
            to.implies(guard, to.at_most(variable, domains[variable].hi))
        for linear in implied:
            if linear.relation == "<=" and linear.terms.keys() <= live:
                with suppress(OverflowError):
                    to.post.at_most(linear.terms, linear.bound, guard)

    def statistics(self) -> Counter[str]:
        solver = self.solver
        own = Counter(
            decisions=solver.decisions, conflicts=solver.conflicts, propagations=solver.trail.inferences
        )
        own.update(self.counters, lazySums=len(solver.sums))
        if self.settings.is_forced:
            name = self.settings.encoder.replace("-", "_")
            own.update({f"{name}Constraints": len(solver.sums), f"{name}Variables": 0, f"{name}Clauses": 0})
        return own

    def _label_inner_choices(self) -> None:
        for variables, _, value_choice in self.guide.phases:
            if value_choice.endswith(_BY_INNER_VALUE) and "split" not in value_choice:
                for x in variables:
                    if self.loader.domains[x].size <= LIMITS.most_labelled_values and self.settings.is_fixed:
                        self.loader.equalities(x)

    def _order(self) -> Iterable[int]:
        """Choices, then orders and times, and last whatever should follow from those."""
        structure = self.structure
        orders = [self.domains.variable_of(literal) for literal, _, _ in self.loader.orders]
        first = [*structure.choices, *orders, *structure.times, *sorted(structure.slack)]
        return dict.fromkeys([*first, *range(len(self.domains))])
