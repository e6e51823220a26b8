"""Sums, extrema, elements, lookups and choices, each with only the halves that are needed."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.loading.conditions import equation, within
from fzn_linenc.kernel.loading.loader import Loader, added
from fzn_linenc.kernel.propagators.maximum import Maximum
from fzn_linenc.problem.kinds import BOTH, CEILING, FLOOR, Choice, Element, Extremum, Lookup, Sum
from fzn_linenc.sat.formula import FALSE, TRUE
from fzn_linenc.thresholds import LIMITS


def linear_sum(to: Loader, function: Sum) -> None:
    equation(to, {**function.terms, function.result: -1}, -function.constant, TRUE, function.needs)


def extremum(to: Loader, function: Extremum) -> None:
    result, is_minimum = function.result, function.sign < 0
    beyond_each = CEILING if is_minimum else FLOOR
    for item in function.items:
        to.compare(added((1, item), (-1, result)), 0, TRUE, function.needs & beyond_each)
    if function.needs & ~beyond_each:
        views = [2 * item + is_minimum for item in dict.fromkeys(function.items)]
        Maximum(to.solver.agenda, 2 * result + is_minimum, views)


def element(to: Loader, function: Element) -> None:
    cases = [(literal, function.items[i]) for i, literal in to.equalities(function.index).items()]
    select(to, function.result, cases, function.needs)


def select(to: Loader, result: int, cases: Sequence[tuple[int, int]], needs: int = BOTH) -> None:
    """The result is the variable whose literal is true. One always is."""
    to.reserve(2 * len(cases))
    selectors = [literal for literal, _ in cases]
    to.clause(selectors)
    for literal, item in cases:
        to.compare(added((1, item), (-1, result)), 0, literal, needs)
    for side, is_opposite in ((CEILING, 0), (FLOOR, 1)):
        if needs & side:
            views = [2 * item + is_opposite for _, item in cases]
            Maximum(to.solver.agenda, 2 * result + is_opposite, views, selectors)
    if needs == BOTH and result in to.labelled and to.may_link(to.domains[result].size * len(cases) // 2):
        for literal, item in cases:
            if item in to.labelled or to.domains[item].size == 1:
                for value, is_result in to.equalities(result).items():
                    is_item = to.equals(item, value)
                    to.clause([-literal, -is_result, is_item])
                    to.clause([-literal, is_result, -is_item])


def lookup(to: Loader, function: Lookup) -> None:
    index, result = function.index, function.result
    table = [(i, function.table[i]) for i in to.domains[index]]
    is_rising = all(low <= high for (_, low), (_, high) in pairwise(table))
    is_monotone = is_rising or all(low >= high for (_, low), (_, high) in pairwise(table))
    if is_monotone:
        to.reserve(2 * len(table))
        onward, back = (to.at_least, to.at_most) if is_rising else (to.at_most, to.at_least)
        for i, value in table:
            to.implies(to.at_least(index, i), onward(result, value))
            to.implies(to.at_most(index, i), back(result, value))
    if not is_monotone or (index in to.labelled and result in to.labelled):
        equalities = to.equalities(index)
        _select_value(to, result, [(equalities[i], value) for i, value in table])


def choice(to: Loader, function: Choice) -> None:
    literals, none = to.literals(function.weights), to.variables.new_literal()
    to.clause([none, *literals])
    for literal in literals:
        to.implies(literal, -none)
    _select_value(to, function.result, [(none, 0), *zip(literals, function.weights.values())])


def _select_value(to: Loader, result: int, cases: Iterable[tuple[int, int]]) -> None:
    """The result is the value whose literal is true, and it takes no value without one."""
    supports = defaultdict[int, list[int]](list)
    for literal, value in cases:
        supports[value].append(literal)
    domain = to.domains[result]
    values = Domain.of(domain.among(set(supports)))
    to.reserve(4 * len(supports))
    if values != domain:
        within(to, result, values, TRUE)
    is_labelled = result in to.labelled and domain.size <= LIMITS.most_labelled_values
    for value, literals in supports.items():
        if value not in domain:
            consequences = [FALSE]
        elif is_labelled:
            consequences = [to.equals(result, value)]
        else:
            consequences = [to.at_least(result, value), to.at_most(result, value)]
        to.clause([*literals, *[-consequence for consequence in consequences]])
        for consequence in consequences:
            for literal in literals:
                to.implies(literal, consequence)
