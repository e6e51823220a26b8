"""The values and ranges of products, quotients, remainders and powers."""

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.thresholds import LIMITS


def apply(operation: str, x: int, y: int) -> int | None:
    """None where the result is undefined. The caller sees to it that a power is not `is_huge`."""
    if operation == "times":
        return x * y
    if operation == "pow":
        if abs(x) == 1:
            return x if y & 1 else 1
        return int(x**y) if y >= 0 else 0 if x else None
    if y == 0:
        return None
    quotient = _truncated(x, y)
    return quotient if operation == "div" else x - y * quotient


def is_huge(base: int, exponent: int) -> bool:
    """Whether a power is too large to work out. If so, it exceeds `2 ** largest_value_bits` in size."""
    if abs(base) <= 1 or exponent <= 0:
        return False
    return abs(base) is INFINITY or (abs(base).bit_length() - 1) * exponent > LIMITS.largest_value_bits


def integer_root(value: int, exponent: int) -> int:
    """The greatest r with `r ** exponent <= value`, where `value >= 0`."""
    root = 0
    for position in reversed(range(-(-value.bit_length() // exponent))):
        if (root | 1 << position) ** exponent <= value:
            root |= 1 << position
    return root


def image(operation: str, x: Domain, y: Domain) -> Domain:
    """A set that holds every result."""
    if operation == "times":
        corners = [a * b for a in (x.lo, x.hi) for b in (y.lo, y.hi)]
        pairs, width = x.size * y.size, max(corners) - min(corners)
        is_small = max(map(abs, corners)) < 1 << LIMITS.largest_value_bits
        if is_small and pairs <= min(LIMITS.most_listed_products, width // 4):
            return Domain.of([a * b for a in x for b in y])
    elif operation == "div":
        ends = [b for b in (y.lo, y.hi, -1, 1) if b and y.lo <= b <= y.hi]
        corners = [_truncated(a, b) for a in (x.lo, x.hi) for b in ends] or [0]
    elif operation == "mod":
        corners = [max(min(x.lo, 0), 1 - y.magnitude), min(max(x.hi, 0), y.magnitude - 1)]
    else:
        base, exponent = max(x.magnitude, 1), max(y.hi, 0)
        largest = INFINITY if is_huge(base, exponent) else 1 if 1 in (base, exponent + 1) else base**exponent
        never_negative = x.lo >= 0 or (y.size == 1 and y.lo % 2 == 0)
        corners = [0 if never_negative else -largest, largest]
    return Domain.estimate(min(corners), max(corners))


def _truncated(x: int, y: int) -> int:
    if abs(y) is INFINITY:
        return 0
    return x // y if (x >= 0) == (y > 0) else -(-x // y)
