"""The interface of an encoder."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Heights, Staircase
from fzn_linenc.sat.formula import Escape, Formula


class Encoder(ABC):
    """An encoding of one sum, to be compared with any bounds from 0 to `limit`."""

    name: str
    on_bits = False  # its terms are the bits of the integers, not their thresholds
    groups = True  # equal coefficients are grouped first, unless the user says otherwise

    def __init__(self, formula: Formula, terms: list[Staircase], limit: int, settings: Settings) -> None:
        self.formula = formula
        self.terms = terms
        self.limit = limit
        self.settings = settings

    @classmethod
    @abstractmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        """About how many clauses one bound takes, and rather more than fewer."""

    @abstractmethod
    def at_most(self, bound: int, unless: Escape = ()) -> None:
        """Require `sum <= bound`, unless a literal of `unless` is true."""
