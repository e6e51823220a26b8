"""When the best solution is good enough for the user. Such a stop proves nothing."""

from fractions import Fraction

from fzn_linenc.run.outcome import Outcome


def reason_to_stop(outcome: Outcome) -> str | None:
    """The flag whose condition holds. Where the bound has met the cost, the verdict is on its way."""
    options, best = outcome.options, outcome.best
    if not best or not outcome.is_optimising or (best.cost is not None and best.cost == outcome.bound):
        return None
    if best.cost is not None:
        unit = Fraction(*outcome.unit or (1,))
        if options.target and best.cost * unit <= outcome.sense * Fraction(options.target):
            return "target"
        if outcome.bound is not None:
            gap = best.cost - outcome.bound
            if options.abs_gap and gap * unit <= Fraction(options.abs_gap):
                return "absGap"
            if options.rel_gap and gap <= Fraction(options.rel_gap) * abs(best.cost):
                return "relGap"
    return "stall-time" if 0 < options.stall_time <= 1000 * (outcome.elapsed - outcome.improved_at) else None
