"""How much of its usual work each strategy gets, in one worker of a portfolio."""

from collections.abc import Mapping
from typing import NamedTuple


class Weights(NamedTuple):
    named: Mapping[str, float]  # by a strategy's name, or by "formula" for all that need one. From 0 to 1
    others: float = 1

    def of(self, name: str, needs_formula: bool) -> float:
        return self.named.get(name, self.named.get("formula", self.others) if needs_formula else self.others)


EVEN = Weights({})
