"""Sums of integers as sums of literals, for the formats whose solvers reason on sums."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from fzn_linenc.export.variable_map import Value
from fzn_linenc.linear.linearizer import Bound, Linearizer
from fzn_linenc.linear.terms import Relation, Term, combined, negated
from fzn_linenc.sat.formula import FALSE, TRUE


def weighted_sum(terms: Iterable[Term], offset: int = 0) -> Value:
    pairs: list[tuple[int, int]] = []
    for coefficient, integer in terms:
        if not integer.wide and not integer.direct:
            _ = integer.ladder  # so that every value has an assignment, and no literal is added later
        least, literals = integer.weighted_literals()
        offset += coefficient * least
        pairs += [(coefficient * weight, literal) for weight, literal in literals]
    return offset, pairs


class Row(NamedTuple):
    """The weights of the true variables add up to `least` or more."""

    weights: dict[int, int]
    least: int

    @classmethod
    def of(cls, pairs: Iterable[tuple[int, int]], least: int = 0) -> "Row":
        """From (weight, literal) pairs, in which `not x` stands for `1 - x`."""
        weights = Counter[int]()
        for weight, literal in pairs:
            weights[abs(literal)] += weight if literal > 0 else -weight
            least -= 0 if literal > 0 else weight
        return cls({variable: weight for variable, weight in weights.items() if weight}, least)

    def holds(self, true: set[int]) -> bool:
        return sum([weight for variable, weight in self.weights.items() if variable in true]) >= self.least


class RowKeeper(Linearizer):
    """Keeps each sum of three or more terms as rows, unless an encoder is asked for."""

    def __init__(self, like: Linearizer, rows: list[Row]) -> None:
        vars(self).update(vars(like))
        self._rows = rows

    def post(
        self, terms: Iterable[Term], relation: Relation, bound: int, when: int = TRUE, encoder: str = ""
    ) -> None:
        terms, constant = combined(terms)
        bound -= constant
        if len(terms) < 3 or encoder not in ("", "auto") or when == FALSE:
            super().post(terms, relation, bound, when, encoder)
        elif relation == "!=":
            below, above = self.formula.new_literals(2)
            self.formula.add(-when, below, above)
            self._at_least(negated(terms), 1 - bound, below)
            self._at_least(terms, bound + 1, above)
        else:
            self._at_least(negated(terms), -bound, when)
            if relation == "=":
                self._at_least(terms, bound, when)

    def moving_bound(self, terms: Iterable[Term], limit: int, encoder: str = "") -> Bound:
        """An export's bound never moves, but one that did would get clauses."""
        terms = list(terms)
        self.post(terms, "<=", limit, encoder=encoder)
        return lambda bound, unless: Linearizer.moving_bound(self, terms, limit, encoder)(bound, unless)

    def _at_least(self, terms: list[Term], least: int, when: int) -> None:
        offset, pairs = weighted_sum(terms)
        shortfall = least - offset - sum([min(weight, 0) for weight, _ in pairs])
        if shortfall > 0:
            self._rows.append(Row.of(pairs if when == TRUE else [*pairs, (shortfall, -when)], least - offset))
