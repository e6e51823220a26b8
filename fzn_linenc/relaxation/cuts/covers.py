"""Lifted covers of knapsack rows (Gu, Nemhauser and Savelsbergh).

Only the coefficients are chosen here. `certificate.knapsack_cut` works out the bound that they allow.
"""

from bisect import bisect_right
from collections.abc import Sequence

from fzn_linenc.relaxation.lp import TOLERANCE
from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.proofs.certificate import Box, Row
from fzn_linenc.thresholds import LIMITS


def cover_cut(row: Row, box: Box, point: Sequence[float]) -> Row | None:
    """An item is a two-valued column, and is packed at the value that uses more of the row."""
    weights = {j: abs(a) for j, a in row.terms.items() if box.is_two_valued(j)}
    packed = {j: point[j] - box.lo[j] if row.terms[j] > 0 else box.hi[j] - point[j] for j in weights}
    whole = [j for j in weights if packed[j] > 1 - TOLERANCE]
    partial = sorted([j for j in weights if TOLERANCE < packed[j] <= 1 - TOLERANCE], key=lambda j: -packed[j])
    capacity = certificate.room(row, box) - sum([weights[j] for j in whole])
    cover: list[int] = []
    while partial and sum([weights[j] for j in cover]) <= capacity:
        cover.append(partial.pop(0))
    if capacity < 0 or sum([weights[j] for j in cover]) <= capacity:
        return None
    for j in cover[::-1]:
        if sum([weights[k] for k in cover if k != j]) > capacity:
            cover.remove(j)
            partial.append(j)

    profits, bound, lightest = dict.fromkeys(cover, 1), len(cover) - 1, [0]
    for j in cover:
        lightest = certificate.with_item(lightest, 1, weights[j])
    early = [j for j in partial if weights[j] <= capacity]
    late = [j for j in partial if weights[j] > capacity]
    for j in [*early, *whole, *late, *[j for j in weights if packed[j] <= TOLERANCE]]:
        if packed[j] > 1 - TOLERANCE:  # it was assumed to be packed, and now need not be
            capacity += weights[j]
            profits[j] = bisect_right(lightest, capacity) - 1 - bound
            bound += profits[j]
        else:
            profits[j] = bound - max(0, bisect_right(lightest, capacity - weights[j]) - 1)
        if bound > LIMITS.largest_cover_bound:
            return None
        if profits[j] > 0:
            lightest = certificate.with_item(lightest, profits[j], weights[j])[
                : 2 * LIMITS.largest_cover_bound
            ]
    if sum([profit * packed[j] for j, profit in profits.items()]) < bound + 0.01:
        return None
    return certificate.knapsack_cut(row, box, {j: profit for j, profit in profits.items() if profit > 0})
