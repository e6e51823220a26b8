"""Products, quotients, remainders and powers that were too large for presolve to tabulate."""

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.functions import relate
from fzn_linenc.domain import Domain
from fzn_linenc.integers import Integer
from fzn_linenc.linear.staircase import by_bits
from fzn_linenc.linear.terms import Term
from fzn_linenc.problem.arithmetic import image
from fzn_linenc.problem.kinds import BOTH, CEILING, FLOOR, Arithmetic
from fzn_linenc.sat import gates
from fzn_linenc.sat.formula import FALSE
from fzn_linenc.thresholds import LIMITS


def arithmetic(to: Encoding, function: Arithmetic) -> None:
    z, x, y = to.integers(function.variables())
    if function.operation == "times":
        _times(to, x, y, z, function.needs)
    elif function.operation == "div":
        _divide(to, x, y, z, to.intermediate(image("mod", x.domain, y.domain)))
    elif function.operation == "mod":
        _divide(to, x, y, to.intermediate(image("div", x.domain, y.domain)), z)
    else:
        _power(to, x, y, z)


def _times(to: Encoding, x: Integer, y: Integer, z: Integer, needs: int = BOTH) -> None:
    """A linear constraint for each value of the narrower factor, or else a multiplier."""
    x, y = sorted((x, y), key=lambda factor: factor.domain.size)
    has_bits = x.wide or y.wide or z.wide
    if x.domain.size > 2 and (has_bits or x.domain.size * y.domain.size > LIMITS.most_product_cases):
        terms, constant = _partial_products(to, x, y)
        to.linear.post([*terms, (-1, z)], "=", -constant, encoder="adder")
        return
    for value in x.values:
        if y.domain.lo < 0:
            relate(to, z, [(value, y)], 0, needs, x.equals(value))
            continue
        if needs & FLOOR:
            relate(to, z, [(value, y)], 0, FLOOR, x.at_least(value))
        if needs & CEILING:
            relate(to, z, [(value, y)], 0, CEILING, x.at_most(value))


def _partial_products(to: Encoding, x: Integer, y: Integer) -> tuple[list[Term], int]:
    """`x * y` as a sum. Each factor is an offset plus weighted bits, so signs need no special care."""
    if y.domain.size == 1:
        return [(y.domain.lo, x)], 0
    (x_offset, xs), (y_offset, ys) = by_bits(1, x), by_bits(1, y)
    products = [(a * b, to.flag(gates.all_of(to.formula, (p, q)))) for (a,), (p,) in xs for (b,), (q,) in ys]
    return [*products, (y_offset, x), (x_offset, y)], -x_offset * y_offset


def _divide(to: Encoding, dividend: Integer, divisor: Integer, quotient: Integer, remainder: Integer) -> None:
    terms, constant = _partial_products(to, quotient, divisor)
    encoder = "auto" if divisor.domain.size == 1 else "adder"
    to.linear.post([*terms, (1, remainder), (-1, dividend)], "=", -constant, encoder=encoder)
    to.formula.add(dividend.at_most(-1), remainder.at_least(0))
    to.formula.add(dividend.at_least(1), remainder.at_most(0))
    for sign in 1, -1:
        to.post([(sign, remainder), (-1, divisor)], "<=", -1, divisor.at_least(1))
        to.post([(sign, remainder), (1, divisor)], "<=", -1, divisor.at_most(0))


def _power(to: Encoding, base: Integer, exponent: Integer, result: Integer) -> None:
    """Repeated multiplication. Bases -1, 0 and 1 are apart, as only they allow any exponent."""
    formula, largest = to.formula, max(result.domain.magnitude, 1)
    steps = max(min(exponent.domain.hi, largest.bit_length()), 0)
    product = one = to.intermediate(Domain.span(1, 1))
    for step in range(1, steps + 1):
        factor = base
        if step > exponent.domain.lo:
            factor = to.intermediate(Domain.span(min(base.domain.lo, 1), max(base.domain.hi, 1)))
            relate(to, factor, [(1, base)], 0, BOTH, exponent.at_least(step))
            relate(to, factor, [(1, one)], 0, BOTH, exponent.at_most(step - 1))
        reach = min(largest, product.domain.magnitude * factor.domain.magnitude)
        previous, product = product, to.intermediate(Domain.span(-reach, reach))
        _times(to, previous, factor, product)

    small, negative = base.within(Domain.span(-1, 1)), exponent.at_most(-1)
    formula.add(small, exponent.at_most(steps))
    formula.add(small, -negative, result.equals(0))
    relate(to, result, [(1, product)], 0, BOTH, gates.all_of(formula, (-small, -negative)))

    offset, bits = exponent.bits
    odd = (bits[0] if bits else FALSE) * (-1 if offset % 2 else 1)
    formula.add(-base.equals(1), result.equals(1))
    formula.add(-base.equals(-1), odd, result.equals(1))
    formula.add(-base.equals(-1), -odd, result.equals(-1))
    formula.add(-base.equals(0), -negative)
    formula.add(-base.equals(0), -exponent.equals(0), result.equals(1))
    formula.add(-base.equals(0), exponent.equals(0), result.equals(0))
