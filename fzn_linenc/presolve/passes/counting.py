"""Counting arguments, for which clause learning needs exponential time.

Sums over tests such as `bin[i] = b` are bins: each variable puts its weight into the bin of its value,
and each value of an `all_different` is a bin of size one. If the weights cannot be shared out even
in fractions, some set of variables outweighs all the bins that it can reach (Hall's theorem). Lower
limits are checked in the same way, with the bins drawing on the variables.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem.kinds import AllDifferent, Extremum, Linear, Member, Reified, Terms
from fzn_linenc.problem.problem import Draft, Infeasible
from fzn_linenc.thresholds import LIMITS

Option = tuple[int, int]  # a variable and a value


class _Test(NamedTuple):
    """A Boolean that says that the variable is in `values`, or if `sign` is -1, that it is not."""

    variable: int
    values: Domain
    sign: int


class _Bin(NamedTuple):
    weights: dict[Option, int]
    limit: int


class _Family:
    """Bins that share no option."""

    def __init__(self, bins: Iterable[_Bin] = ()) -> None:
        self.limits: list[int] = []
        self.places = defaultdict[int, dict[int, tuple[int, int]]](dict)  # variable, value: bin, weight
        for bin_ in bins:
            self.add(bin_)

    def admits(self, bin_: _Bin) -> bool:
        return not any(value in self.places.get(x, ()) for x, value in bin_.weights)

    def add(self, bin_: _Bin) -> None:
        for (x, value), weight in bin_.weights.items():
            self.places[x][value] = len(self.limits), weight
        self.limits.append(bin_.limit)

    def overflows(self, domains: Sequence[Domain], tops: Mapping[int, int]) -> bool:
        """Whether the variables cannot fit, when some are held to their `tops`."""
        needs = []
        for x, places in self.places.items():
            values = domains[x].clip(-INFINITY, tops.get(x, INFINITY))
            if 0 < values.size <= len(places) and all(value in places for value in values):
                bins, weights = zip(*[places[value] for value in values])
                needs.append((min(weights), bins))
        return _falls_short(needs, dict(enumerate(self.limits)))

    def starves(self) -> bool:
        """Whether the variables cannot bring every bin up to its limit."""
        sources: list[list[int]] = [[] for _ in self.limits]
        for x, places in self.places.items():
            for bin_, _ in places.values():
                sources[bin_].append(x)
        stock = {x: max([weight for _, weight in places.values()]) for x, places in self.places.items()}
        return _falls_short(list(zip(self.limits, sources)), stock)


def count_weights(problem: Draft) -> None:
    """Refute the problem, or raise the floor of an objective that is the highest bin in use."""
    capacities, demands = _sums_of_tests(problem)
    families = [*_families(capacities), *_distinct_values(problem)]
    if any(family.overflows(problem.domains, {}) for family in families):
        raise Infeasible
    if any(family.starves() for family in _families(demands)):
        raise Infeasible
    if families and problem.objective and list(problem.objective.terms.values()) == [1]:
        _raise_floor(problem, families)


def _tests(problem: Draft) -> dict[int, _Test]:
    tests = {}
    for c in problem.constraints:
        if isinstance(c, Reified) and isinstance(c.body, Member) and problem.domains[c.result].size == 2:
            domain = problem.domains[c.body.variable]
            if domain.bounded:
                inside = domain & c.body.values
                is_fewer = 2 * inside.size <= domain.size
                values = inside if is_fewer else domain - inside
                tests[c.result] = _Test(c.body.variable, values, 1 if is_fewer == (c.literal > 0) else -1)
    return tests


def _sums_of_tests(problem: Draft) -> tuple[list[_Bin], list[_Bin]]:
    """The bins with upper limits, and those with lower limits."""
    tests = _tests(problem)
    bins: dict[int, list[_Bin]] = {1: [], -1: []}
    budget = LIMITS.most_counted_options
    for linear in problem.constraints if tests else ():
        if isinstance(linear, Linear) and linear.relation != "!=" and len(tests.keys() & linear.terms) > 1:
            budget -= sum([tests[x].values.size for x in linear.terms if x in tests])
            if budget < 0:
                break
            for sign, side in product((1, -1) if linear.relation == "=" else (1,), bins):
                terms = {x: sign * a for x, a in linear.terms.items()}
                if bin_ := _bin(problem, tests, terms, sign * linear.bound, side):
                    bins[side].append(bin_)
    return bins[1], bins[-1]


def _bin(problem: Draft, tests: Mapping[int, _Test], terms: Terms, bound: int, side: int) -> _Bin | None:
    """What `sum(terms) <= bound` says of the tests that use up its room, or of those that make room."""
    counted = {x: a for x, a in terms.items() if x in tests and side * tests[x].sign * a > 0}
    rest = {x: a for x, a in terms.items() if x not in counted}
    room = bound - problem.span(rest)[0] - sum([a for x, a in counted.items() if tests[x].sign < 0])
    can_bind = 0 <= room < sum(map(abs, counted.values())) if side > 0 else room < 0
    if len(counted) < 2 or not can_bind:
        return None
    weights = defaultdict[Option, int](int)
    for x, a in counted.items():
        for value in tests[x].values:
            weights[tests[x].variable, value] += abs(a)
    return _Bin(weights, side * room)


def _families(bins: list[_Bin]) -> list[_Family]:
    """First fit, which tells a bin's weight from its volume."""
    families = [_Family() for _ in range(LIMITS.counted_families if bins else 0)]
    for bin_ in bins:
        if family := next((family for family in families if family.admits(bin_)), None):
            family.add(bin_)
    return families


def _distinct_values(problem: Draft) -> list[_Family]:
    families, budget = [], LIMITS.most_counted_options
    for constraint in problem.constraints:
        if isinstance(constraint, AllDifferent):
            domains = {x: problem.domains[x] for x in constraint.items if problem.domains[x].bounded}
            size = sum([domain.size for domain in domains.values()])
            if size <= budget:
                budget -= size
                takers = defaultdict[int, dict[Option, int]](dict)
                for x, domain in domains.items():
                    for value in domain - constraint.exempt:
                        takers[value][x, value] = 1
                families.append(_Family([_Bin(weights, 1) for weights in takers.values()]))
    return families


def _raise_floor(problem: Draft, families: list[_Family]) -> None:
    assert problem.objective
    [top] = problem.objective.terms
    margins = _below(problem, top)
    for family in families:
        shared = margins.keys() & family.places.keys()
        tried = sorted({value - margins[x] for x in shared for value in family.places[x]})

        def may_fit(k: int, family: _Family = family) -> bool:
            return not family.overflows(problem.domains, {x: k + margin for x, margin in margins.items()})

        least = max([problem.domains[x].lo - margins[x] for x in shared], default=0)
        tried = [k for k in tried if k >= least]
        if fitting := bisect_left(tried, True, key=may_fit):
            floor = tried[fitting - 1] + 1 + problem.objective.constant
            if floor > problem.objective.ceiling:
                raise Infeasible
            problem.objective = problem.objective._replace(floor=max(floor, problem.objective.floor))


def _below(problem: Draft, top: int) -> dict[int, int]:
    """Variables that are at most `top` plus some margin."""
    steps = defaultdict[int, list[tuple[int, int]]](list)
    for c in problem.constraints:
        if isinstance(c, Extremum) and c.sign > 0:
            steps[c.result] += [(item, 0) for item in c.items]
        elif isinstance(c, Linear) and c.relation != "!=" and len(c.terms) == 2:
            (high, a), (low, b) = sorted(c.terms.items(), key=lambda term: term[1])
            if (a, b) == (-1, 1):
                steps[high].append((low, c.bound))
                steps[low] += [(high, -c.bound)] if c.relation == "=" else []
    margins, reached = {top: 0}, [top]
    for high in reached:
        for low, margin in steps[high]:
            if low not in margins:
                margins[low] = margins[high] + margin
                reached.append(low)
    return margins


def _falls_short(needs: Sequence[tuple[int, Sequence[int]]], stock: dict[int, int]) -> bool:
    """Whether it is proved that each amount cannot be drawn from its sources. Uses up `stock`."""
    drawn = defaultdict[int, dict[int, int]](dict)  # by source, what each need takes from it
    work = LIMITS.counting_work
    for need, (amount, sources) in enumerate(needs):
        while amount > 0:
            # Search for a source with stock, through needs that could draw elsewhere.
            via: dict[int, tuple[int, int | None]] = dict.fromkeys(sources, (need, None))
            reached, seen = list(via), {need}
            while (end := next((source for source in reached if stock[source] > 0), None)) is None:
                movers = {n: source for source in reached for n in drawn[source] if n not in seen}
                seen.update(movers)
                moves = {s: (n, source) for n, source in movers.items() for s in needs[n][1] if s not in via}
                if not moves:
                    return True
                via.update(moves)
                reached = list(moves)
                work -= sum([len(needs[n][1]) for n in movers])
            amount -= _shift(end, via, amount, stock, drawn)
            work -= len(sources)
            if work < 0:
                return False
    return False


def _shift(
    end: int,
    via: Mapping[int, tuple[int, int | None]],
    most: int,
    stock: dict[int, int],
    drawn: Mapping[int, dict[int, int]],
) -> int:
    """Move as much as the path to `end` allows, and return that amount."""
    path, source = [], end
    while True:
        need, former = via[source]
        path.append((need, source, former))
        if former is None:
            break
        source = former
    amount = min([most, stock[end], *[drawn[former][need] for need, _, former in path if former is not None]])
    stock[end] -= amount
    for need, source, former in path:
        drawn[source][need] = drawn[source].get(need, 0) + amount
        if former is not None:
            drawn[former][need] -= amount
            if not drawn[former][need]:
                del drawn[former][need]
    return amount
