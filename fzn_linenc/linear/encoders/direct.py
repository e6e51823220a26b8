"""What `auto` uses where a constraint needs no circuit. Both are domain consistent."""

from collections.abc import Sequence
from math import prod

from fzn_linenc.linear import short
from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Heights, total
from fzn_linenc.sat.at_most_one import at_most_one
from fzn_linenc.sat.formula import Escape


class Direct(Encoder):
    """At most three terms, or any number that only exceed the bound when all are at their top."""

    name = "direct"

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        return prod([length + 1 for length in sorted(map(len, shapes))[:-1]]) if len(shapes) <= 3 else 1

    def at_most(self, bound: int, unless: Escape = ()) -> None:
        if len(self.terms) <= 3:
            short.at_most(self.formula, self.terms, bound, unless)
        elif bound < total(self.terms):
            self.formula.add(*[-term.literals[-1] for term in self.terms], *unless)


class AtMostOne(Encoder):
    """Single steps, any two of which exceed the bound."""

    name = "at-most-one"

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        return 3 * len(shapes)

    def at_most(self, bound: int, unless: Escape = ()) -> None:
        at_most_one(self.formula, [term.literals[0] for term in self.terms], unless)
