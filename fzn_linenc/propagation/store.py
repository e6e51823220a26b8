"""Domains that can be narrowed, and widened again to any earlier state."""

from collections.abc import Iterable

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Terms
from fzn_linenc.problem.problem import Infeasible, span

_TRUE, _FALSE = Domain.span(1, 1), Domain.span(0, 0)
ENTAILED = -1  # a rule may return this once it can have nothing more to say

_MACHINE_WORD = 1 << 63


class Store:
    """The current domains, with a trail of their changes. No domain is ever empty: that raises instead."""

    def __init__(self, domains: Iterable[Domain]) -> None:
        self.domains = list(domains)
        self.trail: list[tuple[int, Domain, Domain]] = []  # each variable's domain before and after
        self.work = 0  # in visits to variables, values or rows

    def undo(self, mark: int) -> None:
        """Go back to when the trail had this length."""
        domains, trail = self.domains, self.trail
        for variable, before, _ in reversed(trail[mark:]):
            domains[variable] = before
        del trail[mark:]

    def keep(self, variable: int, values: Domain) -> None:
        domain = self.domains[variable]
        narrower = domain & values
        if narrower.ranges != domain.ranges:
            self._replace(variable, domain, narrower)

    def shrink(self, variable: int, members: Iterable[int]) -> None:
        """As `keep`, for values that are all in the domain, and are not all of it."""
        self._replace(variable, self.domains[variable], Domain.of(members))

    def bound(self, variable: int, lo: int, hi: int) -> None:
        domain = self.domains[variable]
        if lo > domain.lo or hi < domain.hi:
            lo, hi = lo if lo > domain.lo else domain.lo, hi if hi < domain.hi else domain.hi
            if lo > hi or (lo > -_MACHINE_WORD and hi < _MACHINE_WORD):
                self._replace(variable, domain, domain.clip(lo, hi))
            else:
                self.keep(variable, Domain.estimate(lo, hi))

    def remove(self, variable: int, value: int) -> None:
        domain = self.domains[variable]
        if value in domain:
            self._replace(variable, domain, domain.without(value))

    def assign(self, literal: int) -> None:
        domain = self.domains[abs(literal)]
        if domain.size > 1:
            self._replace(abs(literal), domain, _TRUE if literal > 0 else _FALSE)
        elif domain.lo != (literal > 0):
            raise Infeasible

    def truth(self, literal: int) -> bool | None:
        domain = self.domains[abs(literal)]
        return None if domain.size > 1 else (domain.lo == 1) == (literal > 0)

    def span(self, terms: Terms) -> tuple[int, int]:
        return span(self.domains, terms)

    def _replace(self, variable: int, before: Domain, after: Domain) -> None:
        if not after.size:
            raise Infeasible
        self.domains[variable] = after
        self.trail.append((variable, before, after))
