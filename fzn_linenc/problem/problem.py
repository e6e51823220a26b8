"""A problem: domains, constraints over them, and perhaps a cost. The model's variables keep their numbers.

A `Problem` never changes. Whoever wants another works on a `Draft`, which has lists of its own.
"""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem.kinds import Constraint, Cumulative, Function, Linear, NoOverlap, Sum, Terms


class Infeasible(Exception):
    """It is proved that there is no solution."""


class Objective(NamedTuple):
    """A cost to minimise: `sum(terms) + constant`. Only costs in `floor..ceiling` are solutions."""

    terms: Terms
    constant: int
    floor: int = -INFINITY
    ceiling: int = INFINITY

    def at_most(self, cost: int) -> Linear:
        return Linear(self.terms, "<=", cost - self.constant)


@dataclass(frozen=True)
class Problem:
    """What every engine is given. Engines and workers share it, so it never changes."""

    domains: Sequence[Domain]
    representative: Sequence[int]  # for each of the model's variables, the one that stands for it here
    constraints: Sequence[Constraint]
    definitions: Sequence[Function]  # inputs come before the results that use them
    objective: Objective | None
    exact: Set[int]  # variables whose literals must tell their true values
    forced_forms: Mapping[int, str]  # representations chosen by annotations

    def __post_init__(self) -> None:
        assert len(self.representative) <= len(self.domains), "the model's variables keep their numbers"

    def span(self, terms: Terms, constant: int = 0) -> tuple[int, int]:
        return span(self.domains, terms, constant)

    @property
    def parts(self) -> int:
        """A measure of its size."""
        return len(self.domains) + len(self.constraints) + len(self.definitions)

    @property
    def has_resources(self) -> bool:
        return any(isinstance(constraint, Cumulative | NoOverlap) for constraint in self.constraints)

    def with_ceiling(self, ceiling: int) -> "Problem":
        assert self.objective
        return replace(self, objective=self.objective._replace(ceiling=ceiling))

    def relations(self) -> list[Constraint]:
        """Every constraint and every definition that matters, with each sum as an equation."""
        definitions = [f.equation() if isinstance(f, Sum) else f for f in self.definitions if f.needs]
        return [*definitions, *self.constraints]


@dataclass
class Draft:
    """A problem that is being made. The fields are those of `Problem`."""

    domains: list[Domain]
    representative: list[int]
    constraints: list[Constraint] = field(default_factory=list)
    definitions: list[Function] = field(default_factory=list)
    objective: Objective | None = None
    exact: set[int] = field(default_factory=set)
    forced_forms: dict[int, str] = field(default_factory=dict)

    def span(self, terms: Terms, constant: int = 0) -> tuple[int, int]:
        return span(self.domains, terms, constant)

    def new_variable(self, domain: Domain) -> int:
        self.domains.append(domain)
        return len(self.domains) - 1

    def finished(self) -> Problem:
        return Problem(
            tuple(self.domains),
            tuple(self.representative),
            tuple(self.constraints),
            tuple(self.definitions),
            self.objective,
            frozenset(self.exact),
            dict(self.forced_forms),
        )


def span(domains: Sequence[Domain], terms: Terms, constant: int = 0) -> tuple[int, int]:
    """The least and greatest value of a sum."""
    lo = hi = constant
    for variable, coefficient in terms.items():
        domain = domains[variable]
        if coefficient > 0:
            lo, hi = lo + coefficient * domain.lo, hi + coefficient * domain.hi
        else:
            lo, hi = lo + coefficient * domain.hi, hi + coefficient * domain.lo
    return lo, hi
