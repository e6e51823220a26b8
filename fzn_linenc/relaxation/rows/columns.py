"""How each variable of the problem is written in columns.

A variable that is only added up is one column. One whose values are told apart has its domain cut
into *cells*, with an indicator for each: a cell for each value behind a lookup or `all_different`,
but only two for `x > 0`. Any function of the cell is then a sum of indicators, and needs no row.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import (
    AllDifferent,
    Constraint,
    Diagram,
    Element,
    Inverse,
    Lookup,
    Member,
    SingleCycle,
    Sum,
    Table,
    body_of,
)
from fzn_linenc.problem.problem import Problem
from fzn_linenc.relaxation.rows.program import ONE, ZERO, Expression, Program, added, combined, minus
from fzn_linenc.relaxation.rows.strengthening import with_cliques
from fzn_linenc.thresholds import LIMITS

Cells = dict[int, Expression]  # the indicator of each cell, by its least value, in rising order


def relied_on(problem: Problem) -> list[Constraint]:
    """What needs rows, with each definition before its readers."""
    return [
        *[function for function in problem.definitions if function.needs],
        *with_cliques(problem.constraints),
    ]


class Plan:
    """Where each domain is cut."""

    def __init__(self, problem: Problem) -> None:
        self._domains = domains = problem.domains
        self.listed: set[int] = set()  # variables with a cell for each value
        self.starts = defaultdict[int, set[int]](set)  # for the others, values that begin a cell
        for constraint in reversed(relied_on(problem)):
            body = body_of(constraint)
            if isinstance(body, Member):
                self._cut(body.variable, body.values)
            elif isinstance(body, Lookup | Element):
                self.listed.add(body.index)
            elif isinstance(body, Inverse | SingleCycle):
                self.listed.update(body.items)
            elif isinstance(body, AllDifferent | Table | Diagram):
                self._list_narrow(body.items)
            elif isinstance(body, Sum) and len(body.terms) == 1 and body.result in self.listed:
                self._list_narrow(body.terms)
        computed = {function.result for function in problem.definitions if not isinstance(function, Sum)}
        for variable, domain in enumerate(domains):
            if 1 < len(domain.ranges) <= LIMITS.most_relaxed_ranges and variable not in computed:
                self._cut(variable, domain)

    def cell_count(self) -> int:
        cut = [len(starts) for variable, starts in self.starts.items() if variable not in self.listed]
        return sum(cut) + sum([self._domains[variable].size for variable in self.listed])

    def _list_narrow(self, variables: Iterable[int]) -> None:
        self.listed.update([x for x in variables if self._domains[x].size <= LIMITS.most_value_columns])

    def _cut(self, variable: int, values: Domain) -> None:
        domain, starts = self._domains[variable], self.starts[variable]
        starts.add(domain.lo)
        for lo, hi in values.ranges:
            starts.update([domain.ceil(edge) for edge in (lo, hi + 1) if edge <= domain.hi])
        if domain.size < 2 * len(starts):
            self.listed.add(variable)


class Columns:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.program = Program()
        self.domains, self.span = problem.domains, problem.span
        self.expressions: dict[int, Expression] = {}  # of the variables that the program knows
        self._plan = plan
        self._cells: dict[int, Cells] = {}
        self._reads = Counter[int]()

    def of(self, variable: int) -> Expression:
        domain = self.domains[variable]
        if variable not in self.expressions:
            if domain.size == 1:
                self.expressions[variable] = combined((), domain.lo)
            elif self.is_listed(variable):
                self.expressions[variable] = combined(self.cells(variable).items())
            else:
                self.expressions[variable] = self.program.column(domain.lo, domain.hi)
                if variable in self._plan.starts:
                    self.cells(variable)
        expression = self.expressions[variable]
        if len(expression) > 3:
            self._reads[variable] += 1
            if self._reads[variable] > LIMITS.expression_copies:
                self.expressions[variable] = self.program.column(domain.lo, domain.hi)
                self.program.zero(minus(expression, self.expressions[variable]))
        return self.expressions[variable]

    def sum(self, terms: Mapping[int, int], constant: int = 0) -> Expression:
        return combined([(coefficient, self.of(x)) for x, coefficient in terms.items()], constant)

    def literal(self, literal: int) -> Expression:
        return self.of(literal) if literal > 0 else minus(ONE, self.of(-literal))

    def is_listed(self, variable: int) -> bool:
        return variable in self._plan.listed or self.domains[variable].size <= 2

    def cells(self, variable: int) -> Cells:
        if variable not in self._cells:
            domain, is_listed = self.domains[variable], self.is_listed(variable)
            starts = list(domain) if is_listed else sorted(self._plan.starts[variable])
            if domain.hi - domain.lo == 1 and variable in self.expressions:
                is_high = added([self.expressions[variable]], -domain.lo)
                return {domain.lo: minus(ONE, is_high), domain.hi: is_high}
            cells = self._cells[variable] = dict(zip(starts, self.program.one_of(len(starts))))
            if not is_listed:
                ends = [domain.clip(start, stop - 1).hi for start, stop in pairwise([*starts, domain.hi + 1])]
                self.program.at_most(combined(cells.items()), self.of(variable))
                self.program.at_most(self.of(variable), combined(zip(ends, cells.values())))
            elif variable in self.expressions:
                self.program.zero(minus(self.expressions[variable], combined(cells.items())))
            else:
                self.expressions[variable] = combined(cells.items())
        return self._cells[variable]

    def within(self, variable: int, values: Domain) -> Expression:
        """The indicator of a test that the plan has seen."""
        cells = self.cells(variable)
        if values.size == 1:
            return cells.get(values.lo, ZERO)
        starts = list(cells)
        inside = {
            s
            for lo, hi in values.ranges
            for s in starts[bisect_left(starts, lo) : bisect_left(starts, hi + 1)]
        }
        if 2 * len(inside) <= len(starts):
            return added([cells[start] for start in starts if start in inside])
        return minus(ONE, added([cells[start] for start in starts if start not in inside]))

    def define(self, variable: int, expression: Expression, image: Domain) -> None:
        """The variable equals the expression, whose values lie in `image`."""
        domain = self.domains[variable]
        is_plain = variable not in self._plan.listed and variable not in self._plan.starts
        if is_plain and variable not in self.expressions and domain.lo <= image.lo and image.hi <= domain.hi:
            self.expressions[variable] = expression
        else:
            self.program.zero(minus(self.of(variable), expression))

    def define_by_cell(self, variable: int, source: int, table: Mapping[int, int]) -> None:
        """The variable is a function of a listed one, whose indicators it shares."""
        domain, sources = self.domains[variable], defaultdict[int, list[Expression]](list)
        for value, indicator in self.cells(source).items():
            if table[value] in domain:
                sources[table[value]].append(indicator)
            else:
                self.program.zero(indicator)
        expression = combined([(value, part) for value, parts in sources.items() for part in parts])
        if variable in self.expressions or variable not in self._plan.listed:
            self.define(variable, expression, domain)
        else:
            self._cells[variable] = {value: added(sources.get(value, ())) for value in domain}
            self.expressions[variable] = expression

    def all_cells(self) -> Mapping[int, Cells]:
        return self._cells
