"""The values and ranges of products, quotients, remainders and powers."""

from fzn_linenc.domain import FINITE, INFINITY, Domain
from fzn_linenc.thresholds import LIMITS

_FINITE_BITS = FINITE.bit_length()


def apply(operation: str, x: int, y: int) -> int | None:
    """None where the result is undefined, or beyond any finite domain."""
    if operation == "times":
        return x * y
    if operation == "pow":
        if abs(x) == 1:
            return x if y & 1 else 1
        if y < 0:
            return 0 if x else None
        return None if (x.bit_length() - 1) * y > _FINITE_BITS else int(x**y)
    if y == 0:
        return None
    quotient = x // y if x * y >= 0 else -(-x // y)
    return quotient if operation == "div" else x - y * quotient


def image(operation: str, x: Domain, y: Domain) -> Domain:
    """A set that holds every result."""
    if operation == "times":
        corners = [a * b for a in (x.lo, x.hi) for b in (y.lo, y.hi)]
        if (
            x.size * y.size <= min(LIMITS.most_listed_products, (max(corners) - min(corners)) // 4)
            and x.bounded
            and y.bounded
        ):
            return Domain.of([a * b for a in x for b in y])
    elif operation == "div":
        # An endless dividend over an endless divisor would come out as 1, so divisors stop short.
        ends = [min(max(b, -FINITE), FINITE) for b in (y.lo, y.hi, -1, 1) if b and y.lo <= b <= y.hi]
        corners = [apply("div", a, b) or 0 for a in (x.lo, x.hi) for b in ends] or [0]
        corners += [] if y.bounded else [0]
    elif operation == "mod":
        corners = [max(min(x.lo, 0), 1 - y.magnitude), min(max(x.hi, 0), y.magnitude - 1)]
    else:
        largest = apply("pow", max(x.magnitude, 1), max(y.hi, 0)) or INFINITY
        never_negative = x.lo >= 0 or (y.size == 1 and y.lo % 2 == 0)
        corners = [0 if never_negative else -largest, largest]
    return Domain.estimate(min(corners), max(corners))
