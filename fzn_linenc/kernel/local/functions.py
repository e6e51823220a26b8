"""Functions that a problem states as relations. Only local search solves them for one variable."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from math import prod
from typing import NamedTuple

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Constraint, Function, Inverse, Row, Sum, Table, Terms
from fzn_linenc.thresholds import LIMITS


class Column(NamedTuple):
    """The column of a table that the others determine."""

    result: int
    keys: Sequence[int]
    entries: Mapping[Row, int]

    def inputs(self) -> Iterable[int]:
        return self.keys


class Position(NamedTuple):
    """The index of the one item that has this value."""

    result: int
    items: Mapping[int, int]
    value: int

    def inputs(self) -> Iterable[int]:
        return self.items.values()


class Inequality(NamedTuple):
    """`sum(terms) <= bound`"""

    terms: Terms
    bound: int
    source: Constraint | None = None  # one that says just this


class Slack(NamedTuple):
    """The least `sign * result` in its domain that meets the rows."""

    result: int
    sign: int
    rows: Sequence[Inequality]

    def inputs(self) -> Iterable[int]:
        return [x for row in self.rows for x in row.terms if x != self.result]


class Branch(NamedTuple):
    escapes: Sequence[int]  # it applies unless one of these literals is true
    terms: Terms
    constant: int


class Conditional(NamedTuple):
    """The value of a branch that applies. One always does."""

    result: int
    branches: Sequence[Branch]

    def inputs(self) -> Iterable[int]:
        return [abs(x) for branch in self.branches for x in (*branch.escapes, *branch.terms)]


Definition = Function | Column | Position | Slack | Conditional


def cell_count(domains: Sequence[Domain], items: Iterable[int]) -> int:
    return prod([domains[x].hi - domains[x].lo + 1 for x in items])


def table_function(domains: Sequence[Domain], table: Table, defined: Set[int]) -> Sum | Column | None:
    """A function that says all that the table does. A later variable more likely names a result."""
    if len(set(table.items)) < len(table.items):
        return None
    if table.affine:
        return table.as_sum()
    for column, result in sorted(enumerate(table.items), key=lambda pair: -pair[1]):
        keys = [x for x in table.items if x != result]
        is_free = result not in defined and domains[result].size > 1
        if is_free and len(table.rows) <= cell_count(domains, keys) <= LIMITS.local_table_cells:
            entries = {row[:column] + row[column + 1 :]: row[column] for row in table.rows}
            if len(entries) == len(table.rows):
                return Column(result, keys, entries)
    return None


def positions(inverse: Inverse, defined: Set[int]) -> Iterator[Position]:
    """One side from the other, which must be all different. The side that is defined already comes first."""
    items, results = inverse.forward, inverse.backward
    if len(defined & set(results.values())) > len(defined & set(items.values())):
        items, results = results, items
    return (Position(result, items, value) for value, result in results.items())
