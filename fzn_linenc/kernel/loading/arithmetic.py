"""Products, and the quotients, remainders and powers that are made from them."""

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.kernel.loading.conditions import equation
from fzn_linenc.kernel.loading.functions import extremum, select
from fzn_linenc.kernel.loading.loader import Declined, Loader, added
from fzn_linenc.kernel.propagators.arithmetic import Power, Product
from fzn_linenc.problem.arithmetic import image
from fzn_linenc.problem.kinds import BOTH, Arithmetic, Extremum

_LARGEST_PRODUCT = 1 << 62


def arithmetic(to: Loader, function: Arithmetic) -> None:
    result, x, y = function.result, function.x, function.y
    if function.operation == "times":
        _multiply(to, result, x, y, function.needs)
    elif function.operation == "div":
        _divide(to, x, y, result, to.new_variable(image("mod", to.domains[x], to.domains[y])))
    elif function.operation == "mod":
        _divide(to, x, y, to.new_variable(image("div", to.domains[x], to.domains[y])), result)
    elif to.domains[y] == Domain.span(2, 2):
        _multiply(to, result, x, x)
    else:
        Power(to.solver.agenda, 2 * result, 2 * x, 2 * y)


def _multiply(to: Loader, result: int, x: int, y: int, needs: int = BOTH) -> None:
    x, y = sorted((x, y), key=lambda factor: to.domains[factor].size)
    narrow, wide = to.domains[x], to.domains[y]
    if narrow.size == 1:
        equation(to, added((narrow.lo, y), (-1, result)), 0)
    elif narrow == BOOLEAN:
        select(to, result, [(to.at_most(x, 0), to.constant(0)), (to.at_least(x, 1), y)], needs)
    elif narrow.magnitude * wide.magnitude > _LARGEST_PRODUCT:
        raise Declined("a product could overflow")
    else:
        if x == y and narrow.lo < 0 < narrow.hi:
            x = y = _absolute(to, x)
        Product(to.solver.agenda, 2 * result, 2 * x, 2 * y)


def _absolute(to: Loader, x: int) -> int:
    domain = to.domains[x]
    opposite, size = to.new_variable(domain.affine(-1, 0)), to.new_variable(Domain.span(0, domain.magnitude))
    equation(to, {x: 1, opposite: 1}, 0)
    extremum(to, Extremum(size, [x, opposite], 1))
    return size


def _divide(to: Loader, x: int, y: int, quotient: int, remainder: int) -> None:
    """The remainder has the sign of x, and is smaller in size than y."""
    dividend, divisor = to.domains[x], to.domains[y]
    if divisor.size == 1:
        multiple = divisor.lo, quotient
    else:
        multiple = 1, to.new_variable(Domain.span(min(dividend.lo, 0), max(dividend.hi, 0)))
        _multiply(to, multiple[1], quotient, y)
    equation(to, added(multiple, (1, remainder), (-1, x)), 0)
    to.implies(to.at_least(x, 0), to.at_least(remainder, 0))
    to.implies(to.at_most(x, 0), to.at_most(remainder, 0))
    for sign in (1, -1):
        to.post.at_most(added((sign, remainder), (-1, y)), -1, to.at_least(y, 1))
        to.post.at_most(added((sign, remainder), (1, y)), -1, to.at_most(y, 0))
