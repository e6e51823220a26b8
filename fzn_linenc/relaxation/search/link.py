"""Translates between the host's variables and costs, and the program's columns."""

import numpy as np

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Linear
from fzn_linenc.relaxation.highs import Floats
from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.proofs.certificate import Box, Row
from fzn_linenc.relaxation.rows.columns import Columns
from fzn_linenc.relaxation.rows.program import Expression
from fzn_linenc.relaxation.search.host import Host
from fzn_linenc.thresholds import LIMITS


class Link:
    def __init__(self, host: Host, columns: Columns) -> None:
        self.host, self._columns, self._program = host, columns, columns.program
        self.taken = 0  # solutions
        self._best: tuple[list[int], Floats | None] = [], None  # the host's values, and their point
        self._trivial = self._proved = self._least_cost()
        self._size = len(columns.domains) + sum(map(len, columns.expressions.values()))

    def _least_cost(self) -> int:
        objective = self.host.problem.objective
        return self.host.problem.span(objective.terms, objective.constant)[0] if objective else 0

    @property
    def limit(self) -> int:
        """The greatest cost that is still wanted, in the program's terms."""
        return (self.host.upper - self._program.offset) // self._program.step

    @property
    def is_closed(self) -> bool:
        return self.host.lower > self.host.upper

    @property
    def gap(self) -> float:
        """The part of the cost's range, up to the best solution, that the relaxation has left open."""
        return (self.host.upper + 1 - self._proved) / max(1, self.host.upper + 1 - self._trivial)

    @property
    def is_outdone(self) -> bool:
        return self._proved < self.host.lower

    def prove(self, least_cost: int) -> None:
        cost = min(least_cost * self._program.step + self._program.offset, self.host.upper + 1)
        self._proved = max(self._proved, cost)
        if cost > self.host.lower and not self.is_closed:
            self.host.raise_lower(cost)

    def offer(self, point: Floats) -> bool:
        """Round the point, and let the checker decide."""
        whole = np.rint(point)
        columns = whole.astype(np.int64).tolist()
        if self.is_closed or _value(self._program.cost, columns) > self.limit:
            return False
        if is_taken := self.host.offer(self._values(columns)):
            self._best, self.taken = (self.host.best, whole), self.taken + 1
        return is_taken

    def settles(self, point: Floats) -> bool:
        """Offer it. Say whether it is then proved that no wanted solution shares its integers."""
        self.offer(point)
        return False

    def best_point(self) -> Floats | None:
        """The best solution, whoever found it. A column that its values do not tell is NaN."""
        best = self.host.best
        if best and best is not self._best[0]:
            self.host.spend(4 * self._size)
            known = [(expression, best[x]) for x, expression in self._columns.expressions.items()]
            for x, cells in self._columns.all_cells().items():
                start = max([start for start in cells if start <= best[x]], default=None)
                known += [(indicator, value == start) for value, indicator in cells.items()]
            point = np.full(len(self._program.lo), np.nan)
            for expression, value in known:
                if list(expression.values()) == [1]:
                    [column] = expression
                    if self._program.lo[column] <= value <= self._program.hi[column]:
                        point[column] = value
            self._best = best, point
        return self._best[1]

    def prefer(self, point: Floats) -> None:
        values, domains = self._values(np.rint(point).astype(np.int64).tolist()), self._columns.domains
        self.host.prefer({x: values[x] for x in self._columns.expressions if values[x] in domains[x]})

    def narrow(self, box: Box) -> None:
        self.host.spend(3 * self._size)
        domains, narrower = self._columns.domains, {}
        for x, expression in self._columns.expressions.items():
            narrower[x] = domains[x].clip(*_span(expression, box))
        for x, cells in self._columns.all_cells().items():
            stops = [*list(cells)[1:], domains[x].hi + 1]
            open_cells = [
                (lo, stop - 1) for (lo, cell), stop in zip(cells.items(), stops) if _span(cell, box)[1] > 0
            ]
            narrower[x] &= Domain.union(open_cells)
        self.host.narrow({x: domain for x, domain in narrower.items() if domain.size < domains[x].size})

    def require(self, proof: Row, box: Box) -> None:
        """Hand over a proof's row, on the columns that are variables, with a small right side."""
        variables = {j: x for x, terms in self._columns.expressions.items() for j in terms if terms == {j: 1}}
        terms = {j: a for j, a in certificate.without_fixed(proof, box).terms.items() if j in variables}
        spare = certificate.room(proof, box)
        row = Row(terms, spare - certificate.room(Row(terms, 0), box))  # the other terms are at their least
        divisor = spare // LIMITS.certificate_bound + 1
        small = certificate.divided(row, divisor, box, {j for j, a in terms.items() if a < 0})
        if spare >= 0 and certificate.excess(small, box) > LIMITS.certificate_bound:
            self.host.require(Linear({variables[j]: a for j, a in small.terms.items()}, "<=", small.bound))

    def _values(self, columns: list[int]) -> list[int]:
        self.host.spend(4 * self._size)
        values = [domain.lo for domain in self._columns.domains]
        for x, expression in self._columns.expressions.items():
            values[x] = _value(expression, columns)
        return values


def _value(expression: Expression, columns: list[int]) -> int:
    return sum([a * columns[j] for j, a in expression.items()])


def _span(expression: Expression, box: Box) -> tuple[int, int]:
    row = Row(expression, 0)
    return -certificate.room(row, box), certificate.excess(row, box)
