"""Lazy clause generation and lazy decomposition.

`lcg` makes no clauses for the sum. It records the sum and its bounds for the propagator in
`search/propagator/lazy_sums.py`, which explains each inference when the engine asks. `ld-mdd` and `ld-sn`
start the same way, and turn into that encoding once the explanations outweigh it.

Size: one clause for each step at first. Propagation: domain consistent, then that of the encoding.
In the paper: compared in Section 6.6, as LCG and LD.
"""

from collections.abc import Sequence
from itertools import pairwise

from fzn_linenc.cached import cached
from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.encoders.mdd import Mdd
from fzn_linenc.linear.encoders.sn import SnTare
from fzn_linenc.linear.encoders.sn_opt import SnOpt
from fzn_linenc.linear.grouping import Grouping
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Heights, Staircase
from fzn_linenc.sat import gates
from fzn_linenc.sat.formula import TRUE, Escape, Formula


class Lazy(Encoder):
    name = "lcg"
    groups = False

    def __init__(self, formula: Formula, terms: list[Staircase], limit: int, settings: Settings) -> None:
        super().__init__(formula, terms, limit, settings)
        self.bounds: dict[int, int] = {}  # the bound that each condition switches on
        self.explained = 0  # literals in the explanations given so far
        self.decomposed: Encoder | None = None
        for _, steps in terms:  # explanations rely on this, and a half-encoded sum does not give it
            formula.extend([(-high, low) for low, high in pairwise(steps)])

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        return 0

    @classmethod
    def eager_form(cls, settings: Settings) -> type[Encoder] | None:
        return None

    def at_most(self, bound: int, unless: Escape = ()) -> None:
        if self.decomposed:
            self.decomposed.at_most(bound, unless)
        else:
            condition = -gates.any_of(self.formula, unless)
            self.bounds[condition] = min(bound, self.bounds.get(condition, bound))
            if condition == TRUE:
                self.limit = min(self.limit, bound)
                self.bounds = {when: most for when, most in self.bounds.items() if most < self.limit}
                self.bounds[TRUE] = self.limit

    @cached
    def eager_size(self) -> int | None:
        """The clauses that `decompose` would add, or None if this sum stays lazy."""
        eager = self.eager_form(self.settings)
        plan = self._grouping()
        return plan.size + eager.estimate(plan.shapes, plan.bound, self.settings) if eager else None

    def decompose(self) -> None:
        eager = self.eager_form(self.settings)
        assert eager
        self.decomposed = eager(self.formula, self._grouping().build(self.formula), self.limit, self.settings)
        for condition, bound in self.bounds.items():
            self.decomposed.at_most(bound, (-condition,))
        self.bounds = {}

    def _grouping(self) -> Grouping:
        return Grouping(self.terms, self.limit, self.settings.sorter, exact=False, moving=True)


class LazyMdd(Lazy):
    name = "ld-mdd"

    @classmethod
    def eager_form(cls, settings: Settings) -> type[Encoder]:
        return Mdd


class LazySn(Lazy):
    name = "ld-sn"

    @classmethod
    def eager_form(cls, settings: Settings) -> type[Encoder]:
        return SnOpt if settings.moving_bound else SnTare
