"""Chooses each integer's representation from the way it is used.

Labels get equality literals. Variables in comparisons and sums get order literals, narrowest first,
until the formula's budget is spent, and the rest get bits. A variable that is only compared with
constants gets just those thresholds.
"""

from collections import Counter
from collections.abc import Callable, Iterable

from fzn_linenc.problem.kinds import (
    BOTH,
    AllDifferent,
    Arithmetic,
    Constraint,
    Cumulative,
    Diagram,
    Element,
    Extremum,
    Inverse,
    Linear,
    Lookup,
    Member,
    NoOverlap,
    Reified,
    SingleCycle,
    Sum,
    Table,
    Terms,
)
from fzn_linenc.problem.problem import Problem
from fzn_linenc.thresholds import LIMITS

_CLAUSES_PER_SORTED_STEP = 25


class Forms:
    """The representation of each integer. A `note_` method records how one kind of constraint reads them."""

    def __init__(
        self,
        problem: Problem,
        preference: str,
        of_long_sums: str,
        note: Callable[["Forms", Constraint, int], None],
    ) -> None:
        """`preference` is `--int-encoding`. `of_long_sums` is the form that a forced encoder takes."""
        self._problem = problem
        self._domains = problem.domains
        self._preference, self._of_long_sums = preference, of_long_sums
        self._ordered: set[int] = set()
        self._labelled: set[int] = set()
        self._equated: set[int] = set()
        self._costly: set[int] = set()
        self._summed: set[int] = set()
        self._added: set[int] = set()
        self._costs = Counter[int]()  # clauses under the order encoding, by the largest domain involved
        self.long_sums = 0

        for constraint in problem.constraints:
            note(self, constraint, 2)
        if problem.objective and len(problem.objective.terms) > 1:
            self._sum(problem.objective.terms, 1, long=True)
        elif problem.objective:
            self._ordered.update(problem.objective.terms)
        for function in reversed(problem.definitions):
            if function.needs:
                note(self, function, 2 if function.needs == BOTH else 1)

        self.widest = LIMITS.always_narrow  # the most values of an order-encoded variable in arithmetic
        order_clauses = 0
        for size, cost in sorted(self._costs.items()):
            if size > LIMITS.always_narrow and (
                size > LIMITS.never_narrow or order_clauses + cost > LIMITS.order_budget
            ):
                break
            self.widest, order_clauses = max(size, self.widest), order_clauses + cost
        else:
            self.widest = LIMITS.never_narrow
        self.wide_variables = sum([self.of(x) == "log" for x in self._costly])

    def of(self, variable: int) -> str:
        size = self._domains[variable].size
        if form := self._problem.forced_forms.get(variable):
            return form
        if self._preference != "auto" or size <= 2:
            return self.of_intermediate(size)
        if self._of_long_sums and variable in self._summed:
            return self._of_long_sums
        if variable in self._added or (size > self.widest and variable in self._costly):
            return "log"
        is_label = variable in self._labelled or variable in self._equated
        return (
            "direct"
            if is_label and variable not in self._ordered and size <= LIMITS.never_narrow
            else "order"
        )

    def of_intermediate(self, size: int) -> str:
        if self._preference == "auto" or size <= 2:
            return "log" if size > self.widest else "order"
        return self._preference

    def is_labelled(self, variable: int) -> bool:
        return variable in self._labelled

    def _charge(self, variables: Iterable[int], clauses: int, ordered: bool = True) -> None:
        variables = list(variables)
        self._costly.update(variables)
        (self._ordered if ordered else self._equated).update(variables)
        self._costs[max([self._domains[x].size for x in variables], default=0)] += clauses

    def _sum(self, terms: Terms, directions: int, long: bool = False) -> None:
        sizes = sorted([self._domains[x].size for x in terms])
        if len(sizes) == 2 and not long:
            if sizes[0] > 2:
                self._charge(terms, directions * sizes[0])
            self._ordered.update(terms)
        elif len(sizes) > 1:
            digits = min(map(abs, terms.values())).bit_length() < max(map(abs, terms.values())).bit_length()
            steps = sum([size - 1 for size in sizes if size > 2])  # Booleans cost the same in either form
            sorting = (2 if digits else 1) * _CLAUSES_PER_SORTED_STEP * steps
            self._charge(
                terms, directions * min(sorting, sizes[0] * sizes[1] if len(sizes) == 3 else sorting)
            )
            self._summed.update(terms)
            if (
                sizes[-2] > LIMITS.largest_sorted_domain
            ):  # adders are a hundred times smaller than such merges
                self._added.update([x for x in terms if self._domains[x].size > LIMITS.largest_sorted_domain])
            self.long_sums += len(sizes) > 3

    def _equality(self, variables: list[int], directions: int) -> None:
        sizes = [self._domains[x].size for x in variables]
        if min(sizes) > 2:
            self._charge(variables, directions * min(sizes), ordered=max(sizes) > LIMITS.few_labels)

    def note_linear(self, linear: Linear, directions: int, reified: bool = False) -> None:
        if len(linear.terms) == 2 and linear.relation != "<=":
            self._equality(list(linear.terms), 2 * directions if reified else 2)
            if linear.relation == "!=":
                self._labelled.update([x for x in linear.terms if self._domains[x].size <= LIMITS.few_labels])
        else:
            self._sum(linear.terms, (directions if reified else 1) * (1 if linear.relation == "<=" else 2))

    def note_reified(self, reified: Reified, directions: int) -> None:
        body = reified.body
        if isinstance(body, Linear):
            self.note_linear(body, directions, reified=True)
        elif isinstance(body, Member):
            domain = self._domains[body.variable]
            inside = domain & body.values
            if inside.size in (1, domain.size - 1) or inside.has_holes:
                if domain.size <= LIMITS.few_labels:
                    self._labelled.add(body.variable)
            else:
                self._ordered.add(body.variable)

    def note_definition(self, function: Sum, directions: int) -> None:
        if is_view(self._problem, function):  # its uses are uses of its base
            for uses in self._ordered, self._labelled, self._equated, self._costly, self._summed, self._added:
                if function.result in uses:
                    uses.update(function.terms)
        else:
            self._sum(
                function.terms if function.stands_alone else {**function.terms, function.result: -1},
                directions,
            )

    def note_extremum(self, extremum: Extremum, directions: int) -> None:
        for item in extremum.items:
            self._sum({item: 1, extremum.result: -1}, directions)

    def note_element(self, element: Element, directions: int) -> None:
        self._labelled.add(element.index)
        for item in element.items.values():
            if directions == 2:
                self._equality([item, element.result], 2)
            else:
                self._sum({item: 1, element.result: -1}, 1)

    def note_lookup(self, lookup: Lookup, _: int) -> None:
        self._labelled.add(lookup.index)
        # A result that has literals of its own is tied to the table by its whole ladder.
        if self._domains[lookup.result].size > len(lookup.table):
            self._costly.add(lookup.result)

    def note_arithmetic(self, function: Arithmetic, directions: int) -> None:
        self._charge(
            function.variables(), directions * self._domains[function.x].size * self._domains[function.y].size
        )

    def note_labels(self, constraint: Table | Diagram | Inverse | SingleCycle, _: int) -> None:
        self._labelled.update(constraint.items)

    def note_all_different(self, constraint: AllDifferent, _: int) -> None:
        if all_different_by_value(self._problem, constraint):
            self._labelled.update(constraint.items)
        else:
            largest = max([self._domains[x].size for x in constraint.items])
            self._charge(constraint.items, len(constraint.items) ** 2 * largest)

    def note_cumulative(self, cumulative: Cumulative, _: int) -> None:
        starts = [start for start, _, _ in cumulative.tasks]
        values = sum([self._domains[start].size for start in starts])
        by_time = cumulative_by_time(self._problem, cumulative)
        self._charge(starts, values if by_time else len(starts) * values)
        for start, duration, demand in cumulative.tasks:
            if self._domains[duration].size > 1:
                self._charge([start, duration], _CLAUSES_PER_SORTED_STEP * self._domains[start].size)
            self._charge([demand], 0)
        self._charge([cumulative.capacity], 0)
        self.long_sums += max([self._domains[x].size for x in starts], default=0) if by_time else len(starts)

    def note_no_overlap(self, constraint: NoOverlap, _: int) -> None:
        for box in constraint.boxes:
            for origin, size in box:
                self._charge([origin, size], len(constraint.boxes) * self._domains[origin].size)


def is_view(problem: Problem, function: Sum) -> bool:
    """Whether the result shares the literals of its one input."""
    if len(function.terms) != 1 or function.result in problem.forced_forms:
        return False
    [(variable, scale)] = function.terms.items()
    domain, results = problem.domains[variable], problem.domains[function.result]
    if abs(scale) == 1:  # a wide pair that needs an equation must be charged for it, and so get bits
        return domain.affine(scale, function.constant) <= results
    return domain.size <= min(results.size, LIMITS.largest_scaled_view)


def all_different_by_value(problem: Problem, constraint: AllDifferent) -> bool:
    """Whether an at-most-one for each value is smaller than a disequality for each pair."""
    return (
        sum([problem.domains[x].size for x in constraint.items])
        <= LIMITS.values_per_disequality * len(constraint.items) ** 2
    )


def cumulative_by_time(problem: Problem, cumulative: Cumulative) -> bool:
    """Whether a row for each time is smaller than a row for each task."""
    return task_windows(problem, cumulative) <= LIMITS.times_per_task_pair * len(cumulative.tasks) ** 2


def task_windows(problem: Problem, cumulative: Cumulative) -> int:
    """The times at which each task may run, summed."""
    domains = problem.domains
    return sum([domains[s].hi + domains[d].hi - domains[s].lo for s, d, _ in cumulative.tasks])
