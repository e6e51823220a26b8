"""What MiniZinc makes of things that modellers often write. Presolve looks for these."""

from itertools import combinations

from tests.fuzzing.builder import LONGEST_LITERAL, span
from tests.fuzzing.meanings import dot


def _prices(to, count):
    most = to.pick(3, 9, 9, 30, 700)
    scale = abs(to.constant()) or 1 if to.chance(to.huge) else 1
    return [scale * to.between(to.pick(0, 1, 1), most) for _ in range(count)]


def _index(to, count):
    return to.holding(to.between(1, count), span(1, count))


def lookup(to, index, count):
    if to.chance(0.8):
        cell = to.define("array_int_element", index, _prices(to, count))
    else:
        cell = to.define("array_var_int_element", index, [to.integer() for _ in range(count)])
    to.costs += [cell] if cell else []


def grid_lookup(to):
    """`cost[i, j]`, or a cell of three dimensions."""
    sizes = [to.count(2, 3, 5) for _ in range(to.pick(2, 2, 2, 3))]
    indices, strides, cells = [_index(to, size) for size in sizes], [], 1
    for size in reversed(sizes):
        strides.insert(0, cells)
        cells *= size
    lookup(to, to.total(strides, indices, 1 - sum(strides)), cells)
    if to.chance(0.5):
        trap(to, to.define(to.pick("int_eq_reif", "int_le_reif"), indices[0], indices[1]))


def trap(to, flag=None):
    """One value of a flag that looks fine to propagation, but puts three pigeons in two holes."""
    flag = to.flag() if flag is None else flag
    pigeons = [to.new_flag() for _ in range(3)]
    sides = [[flag], []] if to.value(flag) else [[], [flag]]
    yes, no = ([], []) if to.chance(to.slips) else sides
    for pair in combinations(pigeons, 2):
        apart = to.define("bool_ne_reif", *pair)
        to.require("bool_clause", [apart, *yes], no)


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
        _bounded_sum(to, _prices(to, len(amounts)), amounts)
    to.costs.append(to.total([to.pick(1, -1, -1) * price for price in _prices(to, len(amounts))], amounts))


def transport(to):
    rows, columns = to.count(2, 2, 3), to.count(2, 3, 4)
    amounts = _amounts(to, rows * columns)
    for line in [amounts[i::rows] for i in range(rows)] + [
        amounts[i * rows :][:rows] for i in range(columns)
    ]:
        _bounded_sum(to, [1] * len(line), line)
    to.costs.append(to.total(_prices(to, len(amounts)), amounts))


def bins(to):
    """Items of some weight, each in one bin, with a limit on each load or the largest load as a cost."""
    labels = span(1, to.count(2, 2, 4))
    places = [to.holding(to.pick(*labels), labels) for _ in range(to.count(2, 4, 6))]
    weights = [1] * len(places) if to.chance(0.4) else _prices(to, len(places))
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
        index = _index(to, count)
        tests = ("int_eq_reif", "int_eq_reif", "int_ne_reif", "int_le_reif")
        ones = _counted(to, [to.define(to.pick(*tests), index, value) for value in span(1, count)])
        ones += filter(
            None, [to.define("array_int_element", index, _prices(to, count))] if to.chance(0.4) else []
        )
    operands = [*ones, to.integer()]
    if to.chance(0.5):
        _bounded_sum(to, _prices(to, len(operands)), operands)
    to.costs.append(to.total(_prices(to, len(ones)), ones))


def distance(to):
    gap = to.define("int_abs", to.total([1, to.pick(-1, -1, 1, -2)], [to.integer(), to.integer()]))
    for _ in range(to.between(1, 2)):
        name, limit = to.pick("int_eq", "int_ne", "int_le", "int_ge"), to.near(to.value(gap))
        if to.chance(0.5):
            to.require(name, gap, limit)
        else:
            to.either(to.define(f"{name}_reif", gap, limit), to.flag())


def multiple(to):
    """A scaled or shifted copy of a variable, with both compared to constants."""
    base = to.integer()
    copy = to.total([to.pick(2, 3, -1, -3, 10)], [base], to.pick(0, 0, 1))
    for operand in base, copy:
        tests = [to.pick("int_le_reif", "int_eq_reif", "int_ge_reif") for _ in range(2)]
        limits = to.near(to.value(operand)), to.random.randint(*to.bounds(operand))
        to.either(*[to.define(test, operand, limit) for test, limit in zip(tests, limits)])


def remainder(to):
    """`x mod k = r`, and a sum over x that has a hole."""
    x, divisor = to.integer(), to.between(2, 4)
    total = to.total([1, 1], [x, to.integer()])
    to.require("int_ne", total, to.pick(to.near(to.value(total)), to.bounds(total)[1] - to.between(0, 3)))
    rest = to.value(to.define("int_mod", x, divisor)) if to.chance(0.3) else to.value(x) % divisor
    to.require("int_mod", x, divisor, rest)


def growth(to):
    """Squares and powers, some far beyond any machine word."""
    if to.chance(0.6):
        base = to.integer()
        result = to.define("int_times", base, base)
        to.costs += [result] if to.width(result) < 10**6 else []
    else:
        result = to.define(
            "int_pow", to.pick(2, -2, 3, 10), to.pick(40, 64, 129, 301, 1000, to.narrow_integer(9))
        )
    to.either(to.define("int_le_reif", to.constant(), result), to.flag())


SHAPES = {
    grid_lookup: 3,
    trap: 1,
    knapsacks: 3,
    transport: 1,
    bins: 1,
    shared_block: 1,
    one_of: 2,
    distance: 1,
    multiple: 1,
    remainder: 1,
    growth: 1,
}
