"""What the rules of loading share: the solver, and the literals of the problem's variables.

The problem's variables keep their numbers. Literals are signed integers, as in a formula.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.domains import Domains
from fzn_linenc.kernel.posting import Posting
from fzn_linenc.kernel.solver import Solver
from fzn_linenc.problem.kinds import CEILING, FLOOR, Terms
from fzn_linenc.sat.formula import FALSE, TRUE
from fzn_linenc.thresholds import LIMITS


class Declined(Exception):
    """The problem is left to the formula, for this reason."""


class Order(NamedTuple):
    """A literal that puts one variable before another."""

    literal: int
    first: int
    second: int


class Loader:
    """Gives the rules the literals of the problem's variables, and counts the clauses that they may add."""

    def __init__(self, domains: Sequence[Domain], labelled: Set[int], keeps_sums: bool) -> None:
        """The `labelled` variables are those that some constraint reads value by value."""
        self.solver = Solver()
        self.variables = Domains(self.solver)
        self.post = Posting(self.variables, keeps_sums)
        self.clause, self.implies = self.post.clause, self.post.implies
        self.domains = [Domain.span(0, 0)]
        self.labelled = labelled
        self.orders: list[Order] = []
        self.spare_pairs = LIMITS.most_order_pairs
        self._spare_links = LIMITS.equality_links_budget
        self._equalities: dict[int, dict[int, int]] = {}
        self._constants: dict[int, int] = {}
        for domain in domains[1:]:
            self.new_variable(domain)
        self._one_apart = self.variables.at_least(1, 1) - self.variables.at_least(0, 1)
        self._first = self.variables.at_least(0, 1)

    def new_variable(self, domain: Domain) -> int:
        if domain.magnitude >> LIMITS.kernel_value_bits:
            raise Declined("its values are too large")
        if len(self.domains) < len(self.variables):  # literals have been made in between
            self.domains += [Domain.span(0, 1)] * (len(self.variables) - len(self.domains))
        self.domains.append(domain)
        return self.variables.new_variable(domain.ranges)

    def constant(self, value: int) -> int:
        if value not in self._constants:
            self._constants[value] = self.new_variable(Domain.span(value, value))
        return self._constants[value]

    def literal(self, boolean: int) -> int:
        """For a literal of the problem."""
        literal = self._first + self._one_apart * abs(boolean)
        return literal if boolean > 0 else -literal

    def literals(self, booleans: Iterable[int]) -> list[int]:
        first, apart = self._first, self._one_apart
        return [apart * boolean + (first if boolean > 0 else -first) for boolean in booleans]

    def at_least(self, x: int, value: int) -> int:
        domain = self.domains[x]
        if value <= domain.lo or value > domain.hi:
            return TRUE if value <= domain.lo else FALSE
        return self.variables.at_least(x, value)

    def at_most(self, x: int, value: int) -> int:
        return -self.at_least(x, value + 1)

    def equals(self, x: int, value: int) -> int:
        return self.variables.equals(x, value) if value in self.domains[x] else FALSE

    def equalities(self, x: int) -> Mapping[int, int]:
        """The equality literal of each value."""
        if x not in self._equalities:
            self.reserve(3 * self.domains[x].size)
            equals = self.variables.equals
            self._equalities[x] = {value: equals(x, value) for value in self.domains[x]}
        return self._equalities[x]

    def compare(self, terms: Terms, bound: int, condition: int, sides: int) -> None:
        """With FLOOR among the sides the bound is at least the sum, and with CEILING at most."""
        if sides & FLOOR:
            self.post.at_most(terms, bound, condition)
        if sides & CEILING:
            self.post.at_most(terms, -bound, condition, -1)

    def reserve(self, clauses: int) -> None:
        """Decline before these are made, if they are too many."""
        if self.solver.clauses.count + clauses > LIMITS.most_kernel_clauses:
            raise Declined("it would take too many clauses")

    def may_link(self, clauses: int) -> bool:
        """Whether so many optional clauses on equality literals are affordable. If so, they are counted."""
        if clauses > min(LIMITS.most_equality_links, self._spare_links):
            return False
        self._spare_links -= clauses
        return True


def added(*terms: tuple[int, int]) -> Terms:
    """From (coefficient, variable) pairs, in which a variable may repeat."""
    total: dict[int, int] = {}
    for coefficient, variable in terms:
        total[variable] = total.get(variable, 0) + coefficient
    return total
