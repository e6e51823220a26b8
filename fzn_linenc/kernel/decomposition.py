"""Lazy decomposition: a sum whose explanations have outgrown its encoding is replaced by that encoding.

The encoders write to a `Formula`, as ever. Its variables stand for the bounds that make up each staircase,
or for new Booleans of the kernel, such as the nodes of a diagram. Clauses can then be learnt about those.
"""

from fzn_linenc.kernel.kernel import TICKS, Kernel
from fzn_linenc.linear import staircase
from fzn_linenc.linear.encoders import ENCODERS
from fzn_linenc.linear.encoders.lazy import Lazy, LazyMdd
from fzn_linenc.linear.staircase import Staircase
from fzn_linenc.problem.kinds import Terms
from fzn_linenc.sat.formula import TRUE, Clause, Formula
from fzn_linenc.thresholds import LIMITS

_CLAUSE_TICKS = 12 * TICKS


class Decomposition:
    def __init__(self, kernel: Kernel) -> None:
        self._kernel, self._settings = kernel, kernel.settings
        self._formula = Formula(self._load)
        self._meanings = {1: TRUE}  # the kernel's literal for each of the formula's variables
        self._variables = {TRUE: 1}  # and back, for those that the kernel had before
        self._waiting: dict[int, Lazy | None] = {}  # by sum. None once it is encoded, or if it never will be
        self._objective: tuple[int, Lazy, int, int] | None = None  # its sum, encoder, least value and unit
        self._bounded: set[int] = set()

    def update(self, cutoff: int) -> None:
        """Encode the sums that have become busy, and bound an encoded objective. This may restart."""
        kernel, percent = self._kernel, self._settings.decompose_at
        for number, explained in kernel.solver.sums.busy(max(LIMITS.busy_sum * min(percent, 100) // 100, 1)):
            if number not in self._waiting:
                self._waiting[number] = self._plan(number, cutoff)
            if (lazy := self._waiting[number]) and (lazy.eager_size or 0) * percent <= 100 * explained:
                self._waiting[number] = None
                self._encode(number, lazy)
        if self._objective and cutoff not in self._bounded:
            number, lazy, least, unit = self._objective
            if not self._waiting[number] and 0 <= (room := (cutoff - least) // unit) <= lazy.limit:
                self._bounded.add(cutoff)
                lazy.at_most(room, (-self._literal(kernel.costs_at_most(cutoff)),))
                self._formula.flush()

    def _plan(self, number: int, cutoff: int) -> Lazy | None:
        """The sum as its encoder sees it, if it has one and the encoding is small enough."""
        kernel, settings = self._kernel, self._settings
        terms, bound, condition = kernel.solver.sums.read(number)
        cost = terms.pop(kernel.loaded.cost, 0)
        name = settings.objective_encoder if cost else settings.encoder
        kind = LazyMdd if name == "auto" else ENCODERS[name]
        most = LIMITS.default_decomposition if name == "auto" else LIMITS.largest_decomposition
        assert issubclass(kind, Lazy)
        if cost > 0 or kind is Lazy or len(terms) < 3:
            return None
        kernel.solver.reset()
        ranges = {x: kernel.solver.bounds(x) for x in terms}
        if 4 * sum([hi - lo for lo, hi in ranges.values()]) > most:
            return None
        steps, least = self._staircases(terms, ranges)
        if cost:
            least, bound = least - bound, min(cutoff, kernel.solver.bounds(kernel.loaded.cost)[1])
            condition = kernel.costs_at_most(bound)
        if not 0 <= bound - least < staircase.total(steps):
            return None
        unless = (-self._literal(condition),)
        steps, unit = staircase.divided(
            staircase.without_high_steps(self._formula, steps, bound - least, unless)
        )
        if len(steps) < 2:
            return None
        lazy = kind(
            self._formula, steps, (bound - least) // unit, settings.encoding._replace(moving_bound=bool(cost))
        )
        lazy.at_most(lazy.limit, unless)
        if (lazy.eager_size or 0) > most:
            return None
        if cost:
            self._objective = number, lazy, least, unit
        return lazy

    def _staircases(self, terms: Terms, ranges: dict[int, tuple[int, int]]) -> tuple[list[Staircase], int]:
        """And the least value of the sum."""
        steps, least, at_least = [], 0, self._kernel.domains.at_least
        for x, coefficient in terms.items():
            lo, hi = ranges[x]
            least += coefficient * (lo if coefficient > 0 else hi)
            if ladder := [self._literal(at_least(x, value)) for value in range(lo + 1, hi + 1)]:
                step = Staircase(staircase.even_heights(abs(coefficient), hi - lo), ladder)
                steps.append(step if coefficient > 0 else step.flipped())
        return steps, least

    def _encode(self, number: int, lazy: Lazy) -> None:
        formula, counters = self._formula, self._kernel.counters
        variables, clauses = formula.variables, formula.clauses
        lazy.decompose()
        formula.flush()
        if not self._objective or self._objective[0] != number:  # neighbourhoods ask for other costs too
            self._kernel.solver.sums.stop_pruning(number)
        name = lazy.name.replace("-", "_")
        counters["decomposedSums"] += 1
        counters[f"{name}Variables"] += formula.variables - variables
        counters[f"{name}Clauses"] += formula.clauses - clauses

    def _literal(self, literal: int) -> int:
        """The formula's, for one of the kernel's."""
        if abs(literal) not in self._variables:
            self._variables[abs(literal)] = variable = self._formula.new_literal()
            self._meanings[variable] = abs(literal)
        return self._variables[abs(literal)] * (1 if literal > 0 else -1)

    def _load(self, clauses: list[Clause]) -> None:
        kernel, meanings = self._kernel, self._meanings
        kernel.solver.reset()
        kernel.solver.trail.spend(_CLAUSE_TICKS * len(clauses))
        for clause in clauses:
            for literal in clause:
                if abs(literal) not in meanings:
                    meanings[abs(literal)] = kernel.domains.new_literal()
            kernel.loader.clause([meanings[x] if x > 0 else -meanings[-x] for x in clause])
