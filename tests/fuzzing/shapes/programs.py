"""Integer programs, and the sums that presolve reshapes."""

from tests.fuzzing.builder import LONGEST_LITERAL, span
from tests.fuzzing.meanings import dot


def prices(to, count):
    most = to.pick(3, 9, 9, 30, 700)
    scale = abs(to.constant()) or 1 if to.chance(to.huge) else 1
    return [scale * to.between(to.pick(0, 1, 1), most) for _ in range(count)]


def _counted(to, flags):
    return [to.define("bool2int", flag) for flag in flags]


def _bounded_sum(to, weights, operands):
    total, sign = dot(weights, to.value(operands)), to.pick(1, 1, -1)
    if abs(total) > LONGEST_LITERAL >> 6:
        return
    if to.chance(0.2):
        to.require("int_lin_eq", weights, operands, total)
        return
    args = [sign * weight for weight in weights], operands, sign * total + to.pick(0, 0, 1, 4)
    if to.chance(0.2):
        to.either(to.define("int_lin_le_reif", *args), to.flag())
    else:
        to.require("int_lin_le", *args)


def _amounts(to, count):
    if to.chance(0.5):
        return _counted(to, [to.new_flag() for _ in range(count)])
    most = to.count(1, 2, 8)
    return [to.holding(to.between(0, most), span(0, most)) for _ in range(count)]


def knapsacks(to):
    amounts = _amounts(to, to.count(3, 6, 12))
    for _ in range(to.between(1, 3)):
        _bounded_sum(to, prices(to, len(amounts)), amounts)
    to.costs.append(to.total([to.pick(1, -1, -1) * price for price in prices(to, len(amounts))], amounts))


def transport(to):
    rows, columns = to.count(2, 2, 3), to.count(2, 3, 4)
    amounts = _amounts(to, rows * columns)
    for line in [amounts[i::rows] for i in range(rows)] + [
        amounts[i * rows :][:rows] for i in range(columns)
    ]:
        _bounded_sum(to, [1] * len(line), line)
    to.costs.append(to.total(prices(to, len(amounts)), amounts))


def bins(to):
    """Items of some weight, each in one bin, with a limit on each load or the largest load as a cost."""
    labels = span(1, to.count(2, 2, 4))
    places = [to.holding(to.pick(*labels), labels) for _ in range(to.count(2, 4, 6))]
    weights = [1] * len(places) if to.chance(0.4) else prices(to, len(places))
    members = [_counted(to, [to.define("int_eq_reif", x, label) for x in places]) for label in labels]
    if to.chance(0.5):
        loads = [to.total(weights, inside) for inside in members]
        to.costs.append(to.define("array_int_maximum", loads))
        return
    sign = to.pick(1, 1, -1)
    for inside in members:
        limit = sign * dot(weights, to.value(inside)) + to.pick(0, 0, 1) - to.chance(to.slips)
        to.require("int_lin_le", [sign * weight for weight in weights], inside, limit)


def shared_block(to):
    block = _amounts(to, to.count(4, 5, 7))
    for _ in range(2):
        _bounded_sum(to, [to.pick(1, 1, 2, -1)] * len(block) + [to.constant()], [*block, to.integer()])


def one_of(to):
    """Flags of which at most one is true, by a constraint or as tests of one variable, and their price."""
    count = to.count(2, 4, 9)
    if to.chance(0.5):
        chosen, sign = to.between(0, count), to.pick(1, 1, 0)
        ones = _counted(to, [to.free(None, int((i == chosen) == sign), "b") for i in range(count)])
        weights, total = [2 * sign - 1] * count, 1 if sign else 1 - count
        to.require(to.pick("int_lin_le", "int_lin_eq"), weights, ones, total)
    else:
        index = to.holding(to.between(1, count), span(1, count))
        tests = ("int_eq_reif", "int_eq_reif", "int_ne_reif", "int_le_reif")
        ones = _counted(to, [to.define(to.pick(*tests), index, value) for value in span(1, count)])
        ones += filter(
            None, [to.define("array_int_element", index, prices(to, count))] if to.chance(0.4) else []
        )
    operands = [*ones, to.integer()]
    if to.chance(0.5):
        _bounded_sum(to, prices(to, len(operands)), operands)
    to.costs.append(to.total(prices(to, len(ones)), ones))


def tight_knapsacks(to):
    """Profits that follow the weights, so that a relaxation has to cut and branch."""
    amounts = _amounts(to, to.count(5, 8, 14))
    for _ in range(to.between(1, 3)):
        weights = [to.between(3, 20) for _ in amounts]
        to.require("int_lin_le", weights, amounts, dot(weights, to.value(amounts)) + to.between(0, 3))
    to.costs.append(to.total([-weight - to.between(0, 4) for weight in weights], amounts))


def products(to):
    """A knapsack in which two amounts are worth their product."""
    most = to.between(1, 4)
    pair = [to.free(span(0, most), to.between(0, most)) for _ in range(2)]
    amounts = [*pair, *_amounts(to, to.count(2, 3, 6))]
    _bounded_sum(to, prices(to, len(amounts)), amounts)
    gains = [to.define("int_times", *pair), *amounts]
    to.costs.append(to.total([-price for price in prices(to, len(gains))], gains))


def covering(to):
    flags = [to.new_flag() for _ in range(to.count(4, 8, 14))]
    for _ in flags * 2:
        to.require("bool_clause", to.shuffled(flags)[: to.between(2, 3)], [])
    to.costs.append(to.total([to.between(5, 9) for _ in flags], _counted(to, flags)))


def lot_sizes(to):
    """What is made in each period needs a set-up, and what is not sold is stored."""
    stock, parts, most = 0, [], to.count(3, 4, 30)
    for _ in range(to.count(2, 3, 5)):
        made = to.free(span(0, most), to.between(0, most))
        [is_set_up] = _counted(to, [to.free(None, int(to.value(made) > 0), "b")])
        to.require("int_lin_le", [1, -most], [made, is_set_up], 0)
        stock = to.total([1, 1], [stock, made], -to.between(0, to.value(stock) + to.value(made)))
        to.require("int_le", 0, stock)
        parts += [made, is_set_up, stock]
    to.costs.append(to.total([1, to.between(2, 3 * most), to.between(1, 2)] * (len(parts) // 3), parts))


SHAPES = {
    knapsacks: 2,
    tight_knapsacks: 2,
    products: 1,
    covering: 1,
    lot_sizes: 1,
    transport: 1,
    bins: 1.5,
    shared_block: 1,
    one_of: 2,
}
