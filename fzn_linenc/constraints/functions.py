"""Sums, extrema and array accesses. Each makes only the halves of its equation that are needed."""

from collections import defaultdict
from itertools import groupby

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.forms import is_view
from fzn_linenc.domain import Domain
from fzn_linenc.integers import DirectInteger, Integer, OrderInteger, affine
from fzn_linenc.linear.terms import Term, negated
from fzn_linenc.problem.kinds import BOTH, CEILING, FLOOR, Choice, Element, Extremum, Lookup, Sum
from fzn_linenc.sat import gates
from fzn_linenc.sat.formula import TRUE


def relate(
    to: Encoding, result: Integer, terms: list[Term], constant: int, needs: int, when: int = TRUE
) -> None:
    """The needed halves of `result = sum(terms) + constant`."""
    difference = [*terms, (-1, result)]
    if needs == CEILING:
        to.post(negated(difference), "<=", constant, when)
    else:
        to.post(difference, "=" if needs == BOTH else "<=", -constant, when)


def linear_sum(to: Encoding, function: Sum) -> None:
    terms = to.terms(function.terms)
    if is_view(to.problem, function):
        to.define(function.result, affine(terms[0][1], terms[0][0], function.constant))
    elif function.stands_alone:
        domain = to.problem.domains[function.result]
        limit = domain.hi if function.needs == FLOOR else domain.lo
        relate(to, to.flag(-TRUE), terms, function.constant - limit, function.needs)
    else:
        relate(to, to.integer(function.result), terms, function.constant, function.needs)


def extremum(to: Encoding, function: Extremum) -> None:
    """A minimum is the maximum of the negations."""
    result, *items = (affine(x, function.sign, 0) for x in to.integers(function.variables()))
    covers, attained = (FLOOR, CEILING) if function.sign > 0 else (CEILING, FLOOR)
    if function.needs & covers:
        for item in items:
            relate(to, result, [(1, item)], 0, FLOOR)
    if function.needs & attained:
        if result.domain.size > to.forms.widest or any(x.wide for x in (result, *items)):
            witnesses = to.formula.new_literals(len(items))
            to.formula.add(*witnesses)
            for item, witness in zip(items, witnesses):
                relate(to, result, [(1, item)], 0, CEILING, witness)
        else:
            for value, reached in zip(result.values, [TRUE, *result.ladder]):
                to.formula.add(-reached, *[item.at_least(value) for item in items])


def element(to: Encoding, function: Element) -> None:
    index, result = to.integer(function.index), to.integer(function.result)
    items = {i: to.integer(function.items[i]) for i in to.problem.domains[function.index]}
    for i, item in items.items():
        relate(to, result, [(1, item)], 0, function.needs, index.equals(i))
    if function.needs == BOTH and result.labelled and not result.wide:
        for value in result.values:
            sources = [i for i, item in items.items() if value in item.domain]
            if len(sources) < len(items):
                to.formula.add(-result.equals(value), *map(index.equals, sources))


def lookup(to: Encoding, function: Lookup) -> None:
    """A view of the index: of its thresholds if the table is monotone, and else of its equalities."""
    index = to.integer(function.index)
    table = {i: function.table[i] for i in to.problem.domains[function.index]}
    sources = defaultdict[int, list[int]](list)
    for i, value in table.items():
        sources[value].append(i)
    values, runs = sorted(sources), [value for value, _ in groupby(table.values())]
    view: Integer
    if len(values) <= 2:
        view = OrderInteger.over(
            to.formula, values, [index.within(Domain.of(sources[v])) for v in values[1:]]
        )
    elif runs == values and not index.direct:
        view = OrderInteger.over(to.formula, values, [index.at_least(sources[v][0]) for v in values[1:]])
    elif runs == values[::-1] and not index.direct:
        view = OrderInteger.over(to.formula, values, [index.at_most(sources[v][-1]) for v in values[1:]])
    else:
        causes = {value: list(map(index.equals, sources[value])) for value in values}
        view = DirectInteger(to.formula, Domain.of(values), causes)
    to.define(function.result, view)


def choice(to: Encoding, function: Choice) -> None:
    causes = defaultdict[int, list[int]](list)
    for literal, weight in function.weights.items():
        causes[weight].append(to.literal(literal))
    parts = [gates.any_of(to.formula, literals) for literals in causes.values()]
    causes[0].append(-gates.any_of(to.formula, parts))
    to.define(function.result, DirectInteger(to.formula, Domain.of(causes), causes))
