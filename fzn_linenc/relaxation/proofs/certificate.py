"""Every proof that the relaxation makes. There is no floating point here, and nothing is imported from HiGHS.

Columns lie inside a box, and are integers unless it says otherwise. Each row holds in every solution that
is still wanted. The multipliers come from anywhere: whatever they are, what these functions return is true.
Bad multipliers only make it useless.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    """`sum(coefficient * column) <= bound`, or `= bound`."""

    terms: dict[int, int]
    bound: int
    is_equation: bool = False


class Box(NamedTuple):
    lo: Sequence[int]
    hi: Sequence[int]
    continuous: frozenset[int] = frozenset()  # the columns that need not be integers

    def is_two_valued(self, column: int) -> bool:
        return self.hi[column] - self.lo[column] == 1 and column not in self.continuous

    def is_whole(self, row: Row) -> bool:
        """Whether the row's sum is always an integer."""
        return not self.continuous or self.continuous.isdisjoint(row.terms)


Weighted = Iterable[tuple[int, Row]]  # multipliers and their rows


def _total(weighted: Weighted) -> Row:
    terms = defaultdict[int, int](int)
    bound = 0
    for multiplier, row in weighted:
        bound += multiplier * row.bound
        for column, coefficient in row.terms.items():
            terms[column] += multiplier * coefficient
    return Row(terms, bound)


def implied(weighted: Weighted) -> Row:
    """The sum of the rows. A negative multiplier would turn an inequality round, so it is left out."""
    return _total([(multiplier, row) for multiplier, row in weighted if multiplier > 0 or row.is_equation])


def room(row: Row, box: Box) -> int:
    """The bound less the least value of the sum. If this is negative, the box holds no solution."""
    lo, hi, _ = box
    return row.bound - sum([a * (lo[j] if a > 0 else hi[j]) for j, a in row.terms.items()])


def excess(row: Row, box: Box) -> int:
    """The greatest value of the sum, less the bound."""
    return -room(row, Box(box.hi, box.lo))


def narrowed(row: Row, box: Box, spare: int) -> Iterator[tuple[int, int, int]]:
    """Columns and their new bounds: none may use more than `spare`, the row's room."""
    lo, hi, continuous = box
    for j, a in row.terms.items():
        if abs(a) * (hi[j] - lo[j]) > spare:
            width = -(-spare // abs(a)) if j in continuous else spare // abs(a)
            if width < hi[j] - lo[j]:
                yield (j, lo[j], lo[j] + width) if a > 0 else (j, hi[j] - width, hi[j])


class CostProof:
    """`scale` times the row `cost + constant <= limit`, plus other rows. It holds for every limit."""

    def __init__(self, cost: dict[int, int], constant: int, scale: int, weighted: Weighted) -> None:
        assert scale > 0
        self._scale = scale
        self._sum = implied([(scale, Row(cost, -constant)), *weighted])

    def within(self, limit: int) -> Row:
        """A row that holds wherever the cost is at most `limit`."""
        return Row(self._sum.terms, self._sum.bound + self._scale * limit)

    def least_cost(self, box: Box) -> int:
        """The least limit that leaves the row any room."""
        return -(room(self._sum, box) // self._scale)


def without_fixed(row: Row, box: Box) -> Row:
    lo, hi, _ = box
    free = {j: a for j, a in row.terms.items() if a and lo[j] < hi[j]}
    fixed = sum([a * lo[j] for j, a in row.terms.items() if j not in free])
    return Row(free, row.bound - fixed, row.is_equation)


def capped(row: Row, box: Box) -> Row:
    """An inequality with no "big M": a two-valued column need only cancel the greatest excess.

    At that column's worse value the row is as it was, and at its better value it cannot be broken.
    """
    most = excess(row, box)
    large = {j: a for j, a in row.terms.items() if abs(a) > most > 0 and box.is_two_valued(j)}
    cuts = {j: (most if a > 0 else -most) - a for j, a in large.items()}
    return _total([(1, row), (1, Row(cuts, -room(Row(cuts, 0), box)))]) if cuts else row


def divided(row: Row, divisor: int, box: Box, from_top: Collection[int]) -> Row:
    """Smaller coefficients, by Chvátal's rounding.

    Each column is measured from its upper bound if it is in `from_top`, and else from its lower.
    These distances are at least 0, so their coefficients may be rounded down. If the sum is then an
    integer, the bound may be too.
    """
    distances = _to_distances(row, box, from_top)
    terms = {j: a // divisor for j, a in distances.terms.items()}
    bound = distances.bound // divisor if box.is_whole(row) else -(-distances.bound // divisor)
    return _from_distances(Row(terms, bound), box, from_top)


def without_noise(row: Row, unit: int, box: Box) -> Row:
    """Moves each coefficient to the nearest multiple of `unit`, where that costs next to nothing.

    The bound rises by the most that the changes can add to the sum.
    """
    errors = {j: (unit // 2 - a) % unit - unit // 2 for j, a in row.terms.items()}
    slight = {j: error for j, error in errors.items() if abs(error) * (box.hi[j] - box.lo[j]) < unit >> 4}
    most = excess(Row(slight, 0), box)
    return _total([(1, row), (1, Row(slight, most))])


def without_terms(row: Row, columns: Iterable[int], box: Box) -> Row:
    """An inequality without these columns, which are taken to leave it the most room."""
    opposite = {j: -row.terms[j] for j in columns}
    total = _total([(1, row), (1, Row(opposite, excess(Row(opposite, 0), box)))])
    return Row({j: a for j, a in total.terms.items() if a}, total.bound)


def switched_bounds(row: Row, switch: int, box: Box) -> Iterator[Row]:
    """The bounds that the row sets when a two-valued column takes its worse value, each as a row."""
    lo, hi, _ = box
    assert box.is_two_valued(switch)
    sign, better = (1, lo[switch]) if row.terms[switch] > 0 else (-1, hi[switch])
    spare = max(0, room(row, box) - abs(row.terms[switch]))
    for j, new_lo, new_hi in narrowed(row, box, spare):
        if j != switch:  # `sign * (switch - better)` is 1 at the worse value, and else 0
            drop = hi[j] - new_hi + new_lo - lo[j]
            side, limit = (1, hi[j]) if new_hi < hi[j] else (-1, -lo[j])
            yield Row({j: side, switch: sign * drop}, limit + sign * drop * better)


def rounding_cut(weighted: Weighted, divisor: int, box: Box, from_top: Collection[int]) -> Row:
    """The mixed-integer rounding of a sum of rows (Nemhauser and Wolsey).

    With its slack, which is at least 0, each row is an equation, so multipliers may have either
    sign. `rounded` is superadditive, never falls and keeps 0, so it may be applied to each coefficient
    of an equation over such integers, and to its right side. A continuous term is dropped if it is positive,
    and else keeps its coefficient, which is the steepest slope of `rounded`.
    """
    weighted = list(weighted)
    distances = _to_distances(_total(weighted), box, from_top)
    remainder = distances.bound % divisor

    def rounded(a: int, is_whole: bool = True) -> int:
        return (
            a // divisor * (divisor - remainder) + max(0, a % divisor - remainder) if is_whole else min(a, 0)
        )

    terms = {j: rounded(a, j not in box.continuous) for j, a in distances.terms.items()}
    cut = Row(terms, rounded(distances.bound))
    slacks = [(-rounded(y, box.is_whole(row)), row) for y, row in weighted if not row.is_equation]
    return _total([(1, _from_distances(cut, box, from_top)), *slacks])


def knapsack_cut(row: Row, box: Box, profits: dict[int, int]) -> Row:
    """Two-valued columns earn their profits where they use the row's room. They can earn only so much."""
    assert all(box.is_two_valued(j) and profit > 0 for j, profit in profits.items())
    lightest, spare = [0], room(row, box)
    for j, profit in profits.items():
        lightest = [w for w in with_item(lightest, profit, abs(row.terms[j])) if w <= spare] or [0]
    return _from_distances(Row(profits, len(lightest) - 1), box, {j for j in profits if row.terms[j] < 0})


def with_item(lightest: list[int], profit: int, weight: int) -> list[int]:
    """The least weight that earns at least 0, 1, 2, ..., given that list for the other items."""
    packed = [weight] * profit + [other + weight for other in lightest]
    return [*map(min, lightest, packed), *packed[len(lightest) :]]


def _to_distances(row: Row, box: Box, from_top: Collection[int]) -> Row:
    origin = sum([a * (box.hi[j] if j in from_top else box.lo[j]) for j, a in row.terms.items()])
    return Row({j: -a if j in from_top else a for j, a in row.terms.items()}, row.bound - origin)


def _from_distances(row: Row, box: Box, from_top: Collection[int]) -> Row:
    terms = {j: -a if j in from_top else a for j, a in row.terms.items() if a}
    origin = sum([a * (box.hi[j] if j in from_top else box.lo[j]) for j, a in terms.items()])
    return Row(terms, row.bound + origin)
