"""What every representation of an integer offers: thresholds, equalities and bits."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import groupby

from fzn_linenc.cached import cached
from fzn_linenc.domain import Domain
from fzn_linenc.errors import TooLargeError
from fzn_linenc.sat import gates
from fzn_linenc.sat.formula import FALSE, TRUE, Assignment, Formula

MOST_LISTED_VALUES = 5_000_000


class Integer(ABC):
    """An integer's literals in one formula. It gains other forms, channelled to the first, on demand."""

    wide = False  # bits are the primary form, and a literal for each value would be costly
    direct = False  # equality literals are the primary form

    def __init__(self, formula: Formula, domain: Domain) -> None:
        self.formula = formula
        self.domain = domain
        self.labelled = self.direct  # constraints reason about its single values

    @abstractmethod
    def _threshold(self, value: int) -> int:
        """The literal for `self >= value`, where `value` is in the domain but not its least."""

    @abstractmethod
    def weighted_literals(self) -> tuple[int, list[tuple[int, int]]]:
        """An offset and (weight, literal) pairs: the value is the offset plus the true weights."""

    def decode(self, model: Assignment) -> int:
        offset, pairs = self.weighted_literals()
        return offset + sum([weight for weight, literal in pairs if model[abs(literal)] == literal])

    def at_least(self, value: int) -> int:
        domain = self.domain
        if value <= domain.lo:
            return TRUE
        return FALSE if value > domain.hi else self._threshold(domain.ceil(value))

    def at_most(self, value: int) -> int:
        return -self.at_least(value + 1)

    def equals(self, value: int) -> int:
        literal = self._equalities.get(value)
        if literal is None:
            literal = self._equalities[value] = self._equality(value) if value in self.domain else FALSE
        return literal

    def pin(self, value: int) -> list[int]:
        """Literals of the primary form that together fix the value."""
        return [self.at_least(value), self.at_most(value)]

    def phases(self, value: int) -> list[int]:
        """How the literals of the primary form stand at this value, or near it. This makes no new ones."""
        return self.pin(min(max(value, self.domain.lo), self.domain.hi))

    def within(self, allowed: Domain) -> int:
        """The literal for `self in allowed`."""
        inside = self.domain & allowed
        if inside.size in (0, self.domain.size):
            return TRUE if inside.size else FALSE
        if inside.size == 1 or (self.direct and inside.size <= self.domain.size // 2):
            return gates.any_of(self.formula, map(self.equals, inside))
        if inside.size == self.domain.size - 1 or self.direct:
            return -gates.any_of(self.formula, map(self.equals, self.domain - inside))
        return gates.all_of(self.formula, [gates.any_of(self.formula, gap) for gap in self._gaps(inside)])

    def restrict(self, allowed: Domain) -> None:
        if self.domain <= allowed:
            return
        if self.direct:
            self.formula.extend([(-self.equals(value),) for value in self.domain - allowed])
        else:
            for gap in self._gaps(self.domain & allowed):
                self.formula.add(*gap)

    @cached
    def values(self) -> Sequence[int]:
        domain = self.domain
        if domain.size > MOST_LISTED_VALUES:
            raise TooLargeError(
                f"a variable has {domain.size} values, too many for a literal each;"
                " use --int-encoding auto or log"
            )
        return list(domain) if domain.has_holes else range(domain.lo, domain.hi + 1)

    @cached
    def ladder(self) -> list[int]:
        """`self >= value` for each value but the least. Each literal implies the one before."""
        return self._ladder()

    @cached
    def bits(self) -> tuple[int, list[int]]:
        """An offset, and the binary digits of the value less that offset, lowest first."""
        lo = self.domain.lo
        return lo, [self._bit(position) for position in range((self.domain.hi - lo).bit_length())]

    @cached
    def _equalities(self) -> dict[int, int]:
        return {}

    def _equality(self, value: int) -> int:
        return gates.all_of(self.formula, self.pin(value))

    def _ladder(self) -> list[int]:
        return [self._threshold(value) for value in self.values[1:]]

    def _gaps(self, allowed: Domain) -> list[tuple[int, int]]:
        """For each run of excluded values, a clause that avoids it."""
        excluded = Domain.span(self.domain.lo, self.domain.hi) - allowed
        runs = [(lo, hi) for lo, hi in excluded.ranges if self.domain.ceil(lo) <= hi]
        return [(self.at_most(lo - 1), self.at_least(hi + 1)) for lo, hi in runs]

    def _bit(self, position: int) -> int:
        """Channel one bit: each run of values that agree on it implies it."""
        lo = self.domain.lo
        rungs = zip(self.values, [TRUE, *self.ladder])
        runs = [(bit, next(run)[1]) for bit, run in groupby(rungs, lambda rung: rung[0] - lo >> position & 1)]
        if len(runs) <= 2:
            return runs[1][1] if len(runs) == 2 else FALSE
        literal = self.formula.new_literal()
        for (bit, start), (_, end) in zip(runs, [*runs[1:], (0, FALSE)]):
            self.formula.add(-start, end, literal if bit else -literal)
        return literal
