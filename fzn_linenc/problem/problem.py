"""A problem: domains, constraints over them, and perhaps a cost. The model's variables keep their numbers."""

from dataclasses import dataclass, field

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Constraint, Function, Terms


class Infeasible(Exception):
    """It is proved that there is no solution."""


@dataclass
class Objective:
    """A cost to minimise: `sum(terms) + constant`. Only costs in `floor..ceiling` are solutions."""

    terms: Terms
    constant: int
    floor: int
    ceiling: int


@dataclass
class Problem:
    domains: list[Domain]
    representative: list[int]  # for each of the model's variables, the one that stands for it here
    constraints: list[Constraint] = field(default_factory=list)
    definitions: list[Function] = field(default_factory=list)  # inputs come before the results that use them
    objective: Objective | None = None
    exact: set[int] = field(default_factory=set)  # variables whose literals must tell their true values
    forced_forms: dict[int, str] = field(default_factory=dict)  # representations chosen by annotations

    def new_variable(self, domain: Domain) -> int:
        self.domains.append(domain)
        return len(self.domains) - 1

    def span(self, terms: Terms, constant: int = 0) -> tuple[int, int]:
        """The least and greatest value of a sum."""
        lo = hi = constant
        domains = self.domains
        for variable, coefficient in terms.items():
            domain = domains[variable]
            if coefficient > 0:
                lo, hi = lo + coefficient * domain.lo, hi + coefficient * domain.hi
            else:
                lo, hi = lo + coefficient * domain.hi, hi + coefficient * domain.lo
        return lo, hi
