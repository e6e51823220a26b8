"""When the best solution is good enough for the user. Such a stop proves nothing."""

from fractions import Fraction

from fzn_linenc.flatzinc.units import Unit
from fzn_linenc.options import Options


def rule_that_holds(
    options: Options, sense: int, unit: Unit | None, cost: int | None, bound: int | None, stalled: float
) -> str | None:
    """Its flag. Several goals have no `cost`, and `stalled` is the seconds since the last better solution."""
    if cost is not None:
        if cost == bound:  # the verdict is on its way
            return None
        size = Fraction(*unit or (1,))
        if options.target and cost * size <= sense * Fraction(options.target):
            return "target"
        if bound is not None:
            if options.abs_gap and (cost - bound) * size <= Fraction(options.abs_gap):
                return "absGap"
            if options.rel_gap and cost - bound <= Fraction(options.rel_gap) * abs(cost):
                return "relGap"
    return "stall-time" if 0 < options.stall_time <= 1000 * stalled else None
