"""Benders' master problem: the model's integer part and the cuts so far, for the kernel and the encoders.

The subproblem completes each of its solutions. If that makes no better solution of the model, it gives a new
cut, and the search starts again.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import gcd
from typing import Any

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.flatzinc.continuous import Terms
from fzn_linenc.flatzinc.model import INTRODUCED, BoolVariable, Constraint, Variable
from fzn_linenc.relaxation.mixed.subproblem import Cut
from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.proofs.certificate import Box, Row
from fzn_linenc.search.events import Bound, Event, Solution, Statistics, Verdict
from fzn_linenc.search.mixed.state import Origins, State
from fzn_linenc.search.plain import PlainSearch
from fzn_linenc.search.work import PRESOLVE
from fzn_linenc.thresholds import LIMITS


class _Stop(Exception):
    """The search in progress has nothing more to say."""


class Master:
    """One search. It is that search's channel, which is how it sees each solution and stops it."""

    def __init__(
        self, state: State, take: Callable[[list[int], str], bool], pause: Callable[[], None]
    ) -> None:
        """The search goes on while `take` says so of each solution. `pause` is called between its steps."""
        self._state, self._take, self._pause = state, take, pause
        self._model = state.integer_model()
        self._model.goal = "minimize"  # so that its solutions come with their values
        self._start = [*state.best]  # the best solution, as one of this problem
        self._steps = 0
        self._passes_bounds = False
        for cut, origins in state.cuts.values():
            if not cut.weight:
                self._require(cut, cut.bound, origins)

    def find_any(self, other_than: Iterable[dict[Variable, int]] = ()) -> Verdict | None:
        """Integers that the cuts let cost no more than is wanted. None if the search was stopped."""
        state = self._state
        for cut, origins in state.cuts.values():
            if cut.weight and state.best:
                self._require(cut, cut.bound + cut.weight * state.limit, origins)
        for solution in other_than:
            differs = {x: self._new(BoolVariable, BOOLEAN, 0) for x in solution}
            for x, flag in differs.items():
                self._post("int_ne_reif", x, solution[x], flag)
            self._post("bool_clause", list(differs.values()), [])
        return self._search(None)

    def minimise_objective(self) -> Verdict | None:
        """The model's own, which is an integer."""
        written = self._state.task.model
        self._model.goal, self._model.objective = written.goal, written.objective
        self._passes_bounds = True
        return self._search(self._state.task.cost_of(self._start) if self._start else None)

    def minimise_estimate(self) -> Verdict | None:
        """Of a continuous cost, by the rounded cuts. It leads to good solutions, but proves nothing."""
        state, bits = self._state, LIMITS.estimate_bits
        cuts = [(cut, origins[0]) for cut, origins in state.cuts.values() if cut.weight]
        slopes = [Fraction(abs(a), cut.weight) for cut, _ in cuts for a in cut.terms.values()]
        unit = max([abs(state.best_cost), *slopes, Fraction(1)]) / (1 << bits)
        rows = []
        for cut, origin in cuts:
            terms = {x: rounded for x, a in cut.terms.items() if (rounded := round(a / unit / cut.weight))}
            level = round(cut.excess(origin) / unit / cut.weight)
            rows.append(Cut(terms, Cut(terms, level, 1, ()).excess(origin), 1, cut.guards))
        top = max(
            [
                round(state.best_cost / unit),
                *[row.excess(state.best) for row in rows if row.applies(state.best)],
            ]
        )
        self._model.objective = estimate = self._new(Variable, Domain.span(top - (4 << bits), top), top)
        for row in rows:
            self._add({**row.terms, estimate.number: -1}, row.bound, row.guards)
        return self._search(top)

    def send(self, event: Event) -> None:
        if isinstance(event, Solution):
            assert event.values
            if not self._take(event.values, event.strategy) or self._state.is_closed:
                raise _Stop
        elif isinstance(event, Bound) and self._passes_bounds:
            self._state.raise_lower(event.cost, event.strategy)
        elif isinstance(event, Statistics):
            self._state.task.channel.send(event)

    def receive(self) -> Sequence[Solution]:
        """A step has ended. Steps are about as long as the kernel's slices, and grow as a search goes on."""
        self._steps += 1
        self._state.spend(LIMITS.kernel_slice * (1 + self._steps // 32) * (self._steps > 1))
        self._pause()
        if self._state.is_closed:
            raise _Stop
        return []

    def _search(self, start_cost: int | None) -> Verdict | None:
        task, model = self._state.task, self._model
        self._state.spend(
            LIMITS.master_start + 4 * PRESOLVE * (len(model.variables) + len(model.constraints))
        )
        options = task.options.but(all_optimal=False, optimal_solutions=-1, verbose=False, processes=1)
        search = PlainSearch(task.restated(model, options, self))
        if start_cost is not None:
            search.record.adopt(self._start, start_cost)
        try:
            return search.decide()
        except _Stop:
            return None
        finally:
            task.tally.retire_kernel()

    def _require(self, cut: Cut, bound: int, origins: Origins) -> None:
        """In short numbers, if it then still rules out all the values that it came from."""
        common = gcd(*cut.terms.values()) or 1
        row = Row(dict(enumerate([a // common for a in cut.terms.values()])), bound // common)
        domains = [self._model.variables[x - 1].domain for x in cut.terms]
        divisor = (max(map(abs, row.terms.values()), default=0) >> LIMITS.benders_cut_bits) + 1
        if divisor > 1 and all(domain.bounded for domain in domains):
            box = Box([domain.lo for domain in domains], [domain.hi for domain in domains])
            points = [[origin[x] for x in cut.terms] for origin in origins]
            from_top = {j for j, value in enumerate(points[0]) if 2 * value > box.lo[j] + box.hi[j]}
            short = certificate.divided(row, divisor, box, from_top)
            if all(certificate.room(short, Box(point, point)) < 0 for point in points):
                row = short
        numbers = list(cut.terms)
        self._add({numbers[j]: a for j, a in row.terms.items()}, row.bound, cut.guards)

    def _add(self, terms: Terms, bound: int, guards: tuple[int, ...]) -> None:
        variables = self._model.variables
        args = [list(terms.values()), [variables[x - 1] for x in terms], bound]
        if not guards:
            self._post("int_lin_le", *args)
            return
        is_met = bool(self._start) and Cut(terms, bound, 0, ()).excess(self._start) <= 0
        self._post("int_lin_le_reif", *args, flag := self._new(BoolVariable, BOOLEAN, int(is_met)))
        positive = [flag, *[variables[-guard - 1] for guard in guards if guard < 0]]
        self._post("bool_clause", positive, [variables[guard - 1] for guard in guards if guard > 0])

    def _new(self, kind: type[Variable], domain: Domain, start: int) -> Variable:
        variables = self._model.variables
        variables.append(kind(len(variables) + 1, f"X_INTRODUCED_cut_{len(variables)}_", domain, INTRODUCED))
        self._start += [start] if self._start else []
        return variables[-1]

    def _post(self, name: str, *args: Any) -> None:
        self._model.constraints.append(Constraint(name, list(args), (), 0))
