"""What to dive for: orders and values for a first solution, and schedules that vary the best one."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle
from random import Random

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem.kinds import Lookup, Sum
from fzn_linenc.problem.problem import Objective, Problem
from fzn_linenc.search.guide import Guide, Phase
from fzn_linenc.search.start.dive import Plan
from fzn_linenc.thresholds import LIMITS

_LEAST, _GREATEST, _ANY = "indomain_min", "indomain_max", "indomain_random"
_OWN_CHOICES = [("dom_w_deg", _GREATEST), ("dom_w_deg", _LEAST), ("dom_w_deg", _ANY), ("smallest", _LEAST)]


class Planner:
    def __init__(
        self, problem: Problem, objective: Objective, lengths: Mapping[int, int], random: Random
    ) -> None:
        """`lengths` has the variable of a duration or size for each start or corner on a resource."""
        self._random, self._lengths, self._costs = random, lengths, objective.terms
        domains = problem.domains
        used = {
            x for c in problem.relations() for x in c.variables() if domains[x].size > 1
        } | objective.terms.keys()
        # Either side of `y = x + c` may be the defined one.
        defined = {f.result for f in problem.definitions if not (isinstance(f, Sum) and len(f.terms) == 1)}
        self.origins = [x for x in lengths if domains[x].size > 1]
        self._free = sorted(used - defined - lengths.keys() - objective.terms.keys())
        # Wide variables mostly follow from the narrow choices and from the schedule.
        self._choices = [x for x in self._free if domains[x].size <= LIMITS.widest_choice or not self.origins]
        self._prices = _prices(problem, objective)
        by_weight = sorted(objective.terms, key=lambda x: -abs(objective.terms[x]))
        self._rest = [
            Phase(
                [x for x in by_weight if objective.terms[x] < 0 and x not in defined],
                "input_order",
                _GREATEST,
            ),
            Phase(self._free, "input_order", _LEAST),
            Phase([x for x in by_weight if x not in defined], "input_order", _LEAST),
            Phase([f.result for f in problem.definitions if f.result in used], "input_order", _LEAST),
        ]

    def first_plans(self, guide: Guide) -> Iterator[Plan]:
        """The annotation's plan and our own take turns. Later rounds are shuffled."""
        is_low_first = self._costs and not guide.phases  # an annotation mostly tries low values already
        for turn, (order, value) in enumerate(cycle(_OWN_CHOICES[::-1] if is_low_first else _OWN_CHOICES)):
            if guide.phases:
                phases = [self._shuffled(phase) if turn else phase for phase in guide.phases]
                yield Plan([*phases, self._schedule(), *self._rest], guide.warm_start)
            if self._prices and turn % 2 == 0:
                priced = self._shuffled(Phase(list(self._prices), "dom_w_deg", _LEAST))
                yield Plan([priced, self._schedule(), *self._rest], guide.warm_start, self._prices)
            choices = (
                Phase(self._choices, "dom_w_deg", _ANY)
                if self.origins
                else Phase(self._choices, order, value)
            )
            phases = [self._shuffled(choices) if turn > 2 else choices, self._schedule()]
            yield Plan([*phases, *self._rest], guide.warm_start)

    def justified(self, values: Sequence[int], is_backward: bool) -> Plan:
        """The same order, with everything as late as the cost allows, or again as early as can be."""
        if not is_backward:
            return self._replay(values, sorted(self.origins, key=values.__getitem__), _LEAST)
        order = sorted(self.origins, key=lambda x: -values[x] - values[self._lengths[x]])
        no_worse = {
            x: Domain.span(-INFINITY, values[x]) if a > 0 else Domain.span(values[x], INFINITY)
            for x, a in self._costs.items()
        }
        return self._replay(values, order, _GREATEST)._replace(limits=no_worse)

    def varied(self, values: Sequence[int]) -> Plan:
        """Some tasks come sooner or later, and a few other choices are made anew."""
        random, order = self._random, sorted(self.origins, key=values.__getitem__)
        for _ in range(1 << random.randrange(len(order).bit_length())):
            position = random.randrange(len(order))
            order.insert(max(0, round(random.gauss(position, 2 + len(order) / 10))), order.pop(position))
        changed = random.sample(self._choices, min(len(self._choices), random.choice((0, 1, 3))))
        plan = self._replay(values, order, _LEAST)
        targets = {x: value for x, value in plan.targets.items() if x not in changed}
        return plan._replace(phases=[Phase(changed, "input_order", _ANY), *plan.phases], targets=targets)

    def _replay(self, values: Sequence[int], order: list[int], value_choice: str) -> Plan:
        phases = [Phase(self._choices, "input_order", _LEAST), Phase(order, "input_order", value_choice)]
        return Plan([*phases, *self._rest], {x: values[x] for x in self._choices})

    def _schedule(self) -> Phase:
        """The serial scheme: the task that may start first goes where it first fits."""
        return Phase(self.origins, "smallest", _LEAST)

    def _shuffled(self, phase: Phase) -> Phase:
        """Only ties are broken differently. An order that is given stays, and gets other values."""
        if phase.variable_choice == "input_order":
            return phase._replace(value_choice=_ANY) if self._random.random() < 0.3 else phase
        return phase._replace(variables=self._random.sample(phase.variables, len(phase.variables)))


def _prices(problem: Problem, objective: Objective) -> dict[int, dict[int, int]]:
    """What each value of a variable costs, where the objective looks that up, perhaps at an offset."""
    shifts = {
        f.result: f for f in problem.definitions if isinstance(f, Sum) and list(f.terms.values()) == [1]
    }
    prices: dict[int, dict[int, int]] = {}
    for lookup in problem.definitions:
        if isinstance(lookup, Lookup) and (weight := objective.terms.get(lookup.result)):
            shift = shifts.get(lookup.index)
            variable, offset = (next(iter(shift.terms)), shift.constant) if shift else (lookup.index, 0)
            known = prices.get(variable, {})
            prices[variable] = {
                i - offset: known.get(i - offset, 0) + weight * cell for i, cell in lookup.table.items()
            }
    return prices
