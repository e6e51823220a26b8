"""What a problem's shape says about its relaxation, before a row is made or HiGHS is imported."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fzn_linenc.problem.kinds import (
    AllDifferent,
    Arithmetic,
    Choice,
    Clause,
    Constraint,
    Diagram,
    Element,
    Extremum,
    Inverse,
    Linear,
    Lookup,
    Member,
    Parity,
    Reified,
    SingleCycle,
    Sum,
    Table,
    Terms,
)
from fzn_linenc.problem.problem import Problem
from fzn_linenc.thresholds import LIMITS


class Shape(NamedTuple):
    """Sizes are rough counts of the entries in rows."""

    tight: int  # rows that mean much the same in fractions
    loose: int  # rows that fractions evade: disjunctions, big Ms and products
    missing: int  # constraints that have no rows

    @property
    def size(self) -> int:
        return self.tight + self.loose


def shape_of(problem: Problem) -> Shape:
    from fzn_linenc.relaxation.rows.columns import relied_on  # a trivial file never comes this far

    sizes = [_SIZES.get(type(constraint), _missing)(problem, constraint) for constraint in relied_on(problem)]
    return Shape(*map(sum, zip((len(problem.objective.terms) if problem.objective else 0, 0, 0), *sizes)))


def arithmetic_of(problem: Problem) -> int:
    """The terms of long sums times their ranges, which is what clauses are poor at."""
    sums = [c.terms for c in problem.constraints if isinstance(c, Linear)]
    sums += [f.terms for f in problem.definitions if isinstance(f, Sum) and f.needs]
    sums += [problem.objective.terms] if problem.objective else []
    return sum([_burden(problem, terms) for terms in sums if len(terms) >= LIMITS.shortest_relaxed_sum])


def is_by_value(problem: Problem) -> bool:
    """Whether many of the columns would each stand for one value of an integer."""
    tests = sum([isinstance(f, Reified) and isinstance(f.body, Member) for f in problem.definitions])
    items = {x for c in problem.constraints if isinstance(c, AllDifferent | Inverse | Table) for x in c.items}
    cells = sum([min(problem.domains[x].size, LIMITS.most_value_columns) for x in items])
    return 3 * (tests + cells) > sum([domain.size > 1 for domain in problem.domains])


def _burden(problem: Problem, terms: Terms) -> int:
    lo, hi = problem.span(terms)
    return len(terms) * min(hi - lo, LIMITS.widest_counted_range)


Sizes = tuple[int, int, int]


def _missing(_: Problem, constraint: Constraint) -> Sizes:
    return 0, 0, len(list(constraint.variables()))


def _bulky(size: int) -> Sizes:
    """These rows are as tight as can be, but clauses say the same far more cheaply."""
    return size // 3, size - size // 3, 0


def _linear(_: Problem, linear: Linear) -> Sizes:
    return (0, 3 * len(linear.terms), 0) if linear.relation == "!=" else (len(linear.terms), 0, 0)


def _reified(_: Problem, reified: Reified) -> Sizes:
    if isinstance(reified.body, Member):
        return 1, 0, 0
    size = len(list(reified.variables()))
    if isinstance(reified.body, Clause) and size > LIMITS.shortest_relaxed_sum + 1:  # "is this bin used?"
        return size, 0, 0
    return 0, 2 * size, 0


def _values(problem: Problem, constraint: AllDifferent | Inverse | SingleCycle) -> Sizes:
    return sum([min(problem.domains[x].size, LIMITS.widest_counted_range) for x in constraint.items]), 0, 0


def _element(problem: Problem, element: Element) -> Sizes:
    size = 3 * problem.domains[element.index].size
    return (size, 0, 0) if problem.domains[element.result].size <= 2 else (0, 2 * size, 0)


def _arithmetic(problem: Problem, function: Arithmetic) -> Sizes:
    narrower = min(problem.domains[function.x].size, problem.domains[function.y].size)
    if function.operation == "times":
        return (10, 0, 0) if narrower <= 2 else (0, 12 * narrower.bit_length(), 0)
    return (0, 5, 0) if narrower == 1 and function.operation != "pow" else (0, 0, 3)


_SIZES: dict[type[Constraint], Callable[[Problem, Any], Sizes]] = {
    Linear: _linear,
    Sum: lambda _, function: (len(function.terms) + 1, 0, 0),
    Clause: lambda _, clause: (len(clause.literals), 0, 0),
    Parity: lambda _, parity: (0, len(parity.literals), 0),
    Member: lambda *_: (1, 0, 0),
    Reified: _reified,
    Choice: lambda _, choice: (len(choice.weights), 0, 0),
    Extremum: lambda _, function: (2 * len(function.items), 0, 0),
    Element: _element,
    Lookup: lambda problem, lookup: (problem.domains[lookup.index].size, 0, 0),
    Arithmetic: _arithmetic,
    AllDifferent: _values,
    Inverse: _values,
    SingleCycle: _values,
    Table: lambda _, table: _bulky(len(table.rows) * len(table.items)),
    Diagram: lambda _, diagram: _bulky(3 * sum(map(len, diagram.layers))),
}
