"""From a presolved problem to an annealer, and values in both directions."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from fzn_linenc.kernel.local.annealing import Annealer
from fzn_linenc.kernel.local.bottlenecks import add_cutoff
from fzn_linenc.kernel.local.builder import SAFE, Builder, Declined
from fzn_linenc.kernel.local.definitions import Oriented, orient
from fzn_linenc.kernel.local.grading import Grading
from fzn_linenc.kernel.local.moves import Moves
from fzn_linenc.kernel.local.sampling import Sampler
from fzn_linenc.kernel.local.translation import CONSTRAINTS, define
from fzn_linenc.kernel.local.views import View, find_views
from fzn_linenc.problem.kinds import AllDifferent, Clause, Lookup, SingleCycle, Terms
from fzn_linenc.problem.problem import Objective, Problem
from fzn_linenc.problem.recover import VALUES
from fzn_linenc.thresholds import LIMITS


class LoadedProblem:
    """Raises `Declined` if the problem does not suit."""

    def __init__(self, problem: Problem, seed: int) -> None:
        oriented, objective = orient(problem), problem.objective or Objective({}, 0)
        views = find_views(oriented.domains, oriented.definitions)
        builder, guide = _build(oriented, views, objective)
        defined = {definition.result: definition for definition in oriented.definitions}
        cutoff = add_cutoff(builder, defined, objective)
        self._views = list(builder.views.values())
        self.graph = builder.graph
        self._domains, self.selectors = oriented.domains, oriented.selectors
        self._variable_count = len(problem.domains)
        read = sorted(builder.read - defined.keys())
        self.plain = [x for x in read if x < len(problem.domains) and problem.domains[x].size > 1]
        self._huge = [x for x, domain in enumerate(problem.domains) if domain.magnitude >= SAFE]
        positions = {x: x for x in self.plain} | {s.variable: s.position for s in oriented.selectors}
        if not positions:
            raise Declined("it has no decision variables")
        self.decisions = list(positions)
        least, most = problem.span(objective.terms, objective.constant)
        self._floor, self._most = min(max(least, objective.floor), most + 1), min(most, objective.ceiling)
        sampler = Sampler(self.graph, positions, _cheapest_values(views, objective.terms), seed)
        self.annealer = Annealer(Moves(sampler, positions, self._floor), cutoff, guide)

    def decisions_in(self, values: Mapping[int, int]) -> dict[int, int]:
        """The values of the decision variables, except any that are missing or outside their domains."""
        found = {x: values.get(x) for x in self.plain}
        found |= {selector.variable: selector.value_in(values) for selector in self.selectors}
        return {x: value for x, value in found.items() if value is not None and value in self._domains[x]}

    def search(self, work: int, wanted: int) -> list[int] | None:
        """The best solution found that costs at most `wanted`. Definitions that nothing reads are stale."""
        found = self.annealer.run(work, max(min(wanted, self._most), self._floor - 1))
        return self._problem_values(found) if found else None

    def _problem_values(self, values: list[int]) -> list[int]:
        """From those of the graph, in a solution."""
        for x in self._huge:
            values[x] = self._domains[x].lo
        for view in self._views:
            values[view.result] = VALUES[type(view)](view, values)
        return values[: self._variable_count]


def _build(oriented: Oriented, views: Mapping[int, View], objective: Objective) -> tuple[Builder, int]:
    builder = Builder(oriented.domains, views)
    for definition in oriented.definitions:
        if definition.result not in views:
            define(builder, definition, definition.result)
    grading = Grading(builder, oriented.definitions)
    cycles = {tuple(c.items) for c in oriented.constraints if isinstance(c, SingleCycle)}
    for constraint in oriented.constraints:
        if isinstance(constraint, Clause):
            grading.require(constraint.literals)
        elif not isinstance(constraint, AllDifferent) or tuple(constraint.items) not in cycles:
            CONSTRAINTS[type(constraint)](builder, constraint)
    builder.set_objective(objective.terms, objective.constant)
    return builder, grading.guide(objective.terms)


def _cheapest_values(views: Mapping[int, View], costs: Terms) -> dict[int, list[int]]:
    """For each variable with a table of costs, such as the nearest successors on a route."""
    totals = defaultdict[int, Counter[int]](Counter)
    for function in views.values():
        if isinstance(function, Lookup) and function.result in costs:
            factor = costs[function.result]
            totals[function.index].update({value: factor * cost for value, cost in function.table.items()})
    count = LIMITS.local_cheapest_values
    return {
        x: sorted(total, key=total.__getitem__)[:count]
        for x, total in totals.items()
        if len(total) > 2 * count
    }
