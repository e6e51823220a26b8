"""What the heuristics read from a problem: which variables are choices, times or slack, and what they cost.

All of it is a guess that only steers the search.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from fzn_linenc.cached import cached
from fzn_linenc.domain import Domain
from fzn_linenc.kernel.loading.load import Loaded
from fzn_linenc.kernel.loading.loader import Order
from fzn_linenc.problem import kinds
from fzn_linenc.problem.kinds import CEILING, FLOOR, Function, Terms
from fzn_linenc.thresholds import LIMITS

_LONGEST_ORDER = 4  # terms: two starts, a duration and a set-up time
_LONGEST_LINK = 5  # variables of a constraint that ties them to one task
_MOST_COMPANIONS = 12


class Route(NamedTuple):
    successors: Sequence[int]
    first: int


class Structure:
    def __init__(self, loaded: Loaded, objective: Terms) -> None:
        self._loaded, self.objective = loaded, objective
        self._domains = domains = loaded.loader.domains
        self.defined = {function.result for function in loaded.definitions}
        unfixed = [x for x in sorted(loaded.live) if domains[x].size > 1]
        self.undefined = [x for x in unfixed if x not in self.defined]
        labelled = loaded.loader.labelled
        self.wide = {
            x for x in unfixed if domains[x].size > LIMITS.widest_kernel_choice and x not in labelled
        }
        self.routes = [
            Route(c.items, c.first)
            for c in loaded.constraints
            if isinstance(c, kinds.SingleCycle) and c.items
        ]
        self.resources = [c for c in loaded.constraints if isinstance(c, kinds.Cumulative)]

    @cached
    def weights(self) -> Mapping[int, float]:
        """About how much the cost rises with each variable."""
        weights = defaultdict[int, float](float, self.objective)
        for function in reversed(self._loaded.definitions):
            if weight := weights.get(function.result):
                for variable, share in _slopes(function):
                    weights[variable] += weight * share
        return {x: weight for x, weight in weights.items() if weight}

    @cached
    def prices(self) -> Mapping[int, Mapping[int, float]]:
        """About what each value of a choice adds to the cost."""
        prices = defaultdict[int, defaultdict[int, float]](lambda: defaultdict(float))
        domains, weights = self._domains, self.weights
        for function in self._loaded.definitions:
            if not (weight := weights.get(function.result)):
                continue
            if isinstance(function, kinds.Lookup) and function.index not in self.wide:
                for value in domains[function.index]:
                    prices[function.index][value] += weight * function.table[value]
            elif isinstance(function, kinds.Reified) and isinstance(body := function.body, kinds.Member):
                x, weight = body.variable, weight * _sign(function.literal)
                if x not in self.wide:
                    prices[x] = prices[x] or defaultdict(float, dict.fromkeys(domains[x], 0.0))
                    for value in domains[x] & body.values:
                        prices[x][value] += weight
        for function in reversed(self._loaded.definitions):
            if function.result in prices and (found := _as_table(function, domains)):
                for value, result in found[1].items() if found[0] not in self.wide else ():
                    prices[found[0]][value] += prices[function.result].get(result, 0)
        for variable, weight in weights.items():
            if variable not in self.wide and variable not in self.defined:
                for value in domains[variable]:
                    prices[variable][value] += weight * value
        return prices

    @cached
    def slack(self) -> set[int]:
        """Variables that only the objective holds down, each alone in its inequalities."""
        candidates = {x for x in self.undefined if x in self.weights}
        if len(self.objective) == 1 and candidates >= self.objective.keys():
            return candidates
        inequalities = []
        for constraint in self._loaded.constraints:
            if isinstance(constraint, kinds.Linear) and constraint.relation == "<=":
                inequalities.append(constraint.terms)
            elif isinstance(constraint, kinds.Cumulative):
                candidates.difference_update(*constraint.tasks)
            elif candidates:
                candidates.difference_update(constraint.variables())
        for function in self._loaded.definitions:
            if candidates and (function.result not in self.weights or not _slopes(function)):
                candidates.difference_update(function.inputs())
        shared = [among for terms in inequalities if len(among := candidates.intersection(terms)) > 1]
        return candidates.difference(*shared)

    @cached
    def choices(self) -> list[int]:
        return [x for x in self.undefined if x not in self.wide and x not in self.slack]

    @cached
    def times(self) -> list[int]:
        return [x for x in self.undefined if x in self.wide and x not in self.slack]

    @cached
    def orders(self) -> list[Order]:
        """Those that the loader made, and those that the model spells out."""
        to = self._loaded.loader
        orders = list(to.orders)
        for function in self._loaded.definitions:
            if isinstance(function, kinds.Reified) and isinstance(body := function.body, kinds.Linear):
                times = [x for x in body.terms if x in self.wide]
                if body.relation == "<=" and 2 <= len(times) <= len(body.terms) <= _LONGEST_ORDER:
                    times.sort(key=lambda x: -self._domains[x].size)
                    for side, sign in ((CEILING, 1), (FLOOR, -1)):
                        if function.needs & side:
                            orders.append(Order(to.literal(sign * function.result), *times[:2]))
        return orders

    @cached
    def starts(self) -> list[int]:
        starts = {start for resource in self.resources for start, _, _ in resource.tasks}
        starts.update([x for _, *pair in self.orders for x in pair])
        return [x for x in sorted(starts) if x not in self.slack and self._domains[x].size > 1]

    @cached
    def modes(self) -> Mapping[int, Sequence[int]]:
        """For each start, the choices that its duration and its demands are functions of."""
        functions = {f.result: f for f in self._loaded.definitions}
        choices, modes = set(self.choices), defaultdict[int, dict[int, None]](dict)
        for start, *sizes in [task for resource in self.resources for task in resource.tasks]:
            for _ in range(_LONGEST_LINK):
                modes[start].update(dict.fromkeys(choices.intersection(sizes)))
                sizes = [x for size in sizes if size in functions for x in functions[size].inputs()]
                if not 0 < len(sizes) <= _MOST_COMPANIONS:
                    break
        return {start: list(found) for start, found in modes.items() if found}

    @cached
    def companions(self) -> Mapping[int, Sequence[int]]:
        """For each variable, others that seem to describe the same task: its end, machine or duration."""
        companions = defaultdict[int, list[int]](list)
        groups: list[Iterable[int]] = [task for resource in self.resources for task in resource.tasks]
        for relation in (*self._loaded.definitions, *self._loaded.constraints):
            body = kinds.body_of(relation)
            is_precedence = isinstance(body, kinds.Linear) and body.relation == "<="
            if not (is_precedence and len(self.wide.intersection(body.variables())) > 1):
                groups.append(relation.variables())
        for group in groups:
            members = [x for x in group if self._domains[x].size > 1]
            for x in members if len(members) <= _LONGEST_LINK else ():
                if len(companions[x]) < _MOST_COMPANIONS:
                    companions[x] += [y for y in members if y != x]
        return companions

    @cached
    def degrees(self) -> Mapping[int, int]:
        relations = (*self._loaded.definitions, *self._loaded.constraints)
        return Counter([x for relation in relations for x in set(relation.variables())])


def _slopes(function: Function) -> Iterable[tuple[int, float]]:
    """The inputs that move the result one way, and by about how much."""
    if isinstance(function, kinds.Sum):
        return function.terms.items()
    if isinstance(function, kinds.Extremum) and not function.is_absolute:
        return [(item, 1 / len(function.items)) for item in function.items]
    if isinstance(function, kinds.Element):
        return [(item, 1 / len(function.items)) for item in function.items.values()]
    if isinstance(function, kinds.Choice):
        return [(abs(literal), weight * _sign(literal)) for literal, weight in function.weights.items()]
    return ()


def _as_table(function: Function, domains: Sequence[Domain]) -> tuple[int, Mapping[int, int]] | None:
    """A function of one variable: that variable, and the result for each of its values."""
    if isinstance(function, kinds.Lookup):
        return function.index, {value: function.table[value] for value in domains[function.index]}
    if isinstance(function, kinds.Sum) and len(function.terms) == 1:
        ((x, scale),) = function.terms.items()
        if domains[x].size <= LIMITS.most_labelled_values:
            return x, {value: scale * value + function.constant for value in domains[x]}
    return None


def _sign(literal: int) -> int:
    return 1 if literal > 0 else -1
