"""What MiniZinc makes of things that modellers often write. Presolve looks for these."""

from itertools import combinations

from tests.fuzzing.builder import span
from tests.fuzzing.shapes.programs import prices


def _index(to, count):
    return to.holding(to.between(1, count), span(1, count))


def lookup(to, index, count):
    if to.chance(0.8):
        cells = prices(to, count)
        cells = [to.pick(*cells[:3]) for _ in cells] if to.chance(0.5) else cells  # with repeated values
        cell = to.define("array_int_element", index, cells)
    else:
        cell = to.define("array_var_int_element", index, [to.integer() for _ in range(count)])
    to.costs += [cell] if cell else []


def price_lists(to):
    """Lookups in which several indices share a value, so that a value's literal is no index's."""
    for _ in range(to.between(1, 3)):
        count, levels = to.between(4, 6), to.shuffled(span(1, 9))[:3]
        cells = to.shuffled([*levels, *[to.pick(*levels) for _ in range(count - 3)]])
        to.costs.append(to.define("array_int_element", to.free(span(1, count), to.between(1, count)), cells))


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
    base = to.new_wide() if to.chance(0.4) else to.integer()
    copy = to.total([to.pick(2, 3, -1, -3, 10)], [base], to.pick(0, 0, 1))
    for operand in base, copy:
        tests = [to.pick("int_le_reif", "int_eq_reif", "int_ge_reif") for _ in range(2)]
        limits = to.near(to.value(operand)), to.random.randint(*to.bounds(operand))
        to.either(*[to.define(test, operand, limit) for test, limit in zip(tests, limits)])


def remainder(to):
    """`x mod k = r`, and a sum over x with a hole that turns out to lie at one of its ends."""
    values, divisor = span(0, to.between(5, 11)), to.between(2, 4)
    x, other = to.holding(to.pick(*values), values), to.holding(to.between(0, 1), span(0, 1))
    rest = to.value(x) % divisor
    left = values[rest::divisor]
    to.require("int_ne", to.total([1, 1], [x, other]), to.pick(left[0], left[-1] + 1))
    to.require("int_mod", x, divisor, rest)


def growth(to):
    """Squares and powers, some far beyond any machine word."""
    if to.chance(0.6):
        base = to.integer()
        result = to.define("int_times", base, base)
        to.costs += [result] if to.width(result) < 10**6 else []
    else:
        exponent = to.pick(40, 64, 129, 301, 1000, 1000, to.narrow_integer(9))
        result = to.define("int_pow", to.pick(2, -2, 3, 10, to.narrow_integer(4)), exponent)
    if result:  # 0 has no negative power
        to.either(to.define("int_le_reif", to.constant(), result), to.flag())


def conditional(to):
    """`if b then x else y endif`, as implications. With only the second, it is an optional value."""
    flag, branches = to.pick(to.flag, to.new_flag)(), [to.narrow_integer(4), to.between(0, 2)]
    value = to.value(branches[not to.value(flag)])
    result = to.free(span(min(value, -1), max(value, 3)), value)
    if to.chance(0.7):
        to.require("bool_clause", [to.define("int_eq_reif", result, branches[0])], [flag])
    to.require("bool_clause", [to.define("int_eq_reif", result, branches[1]), flag], [])
    to.costs.append(result)


def soft_limit(to):
    """A penalty that makes up for what a sum lacks."""
    terms, penalty = [to.narrow_integer(4) for _ in range(2)], to.holding(to.between(0, 2), span(0, 4))
    weights = [-1, to.pick(-1, 1), -to.between(1, 3)]
    bound = sum(map(int.__mul__, weights, to.value([*terms, penalty])))
    to.require("int_lin_le", weights, [*terms, penalty], bound)
    to.costs.append(penalty)


def spread(to):
    """The two extrema may have different items, or weights."""
    items = [to.narrow_integer() for _ in range(4)]
    ends = [
        to.define("array_int_maximum", items[:2]),
        to.define("array_int_minimum", items[to.between(0, 2) :]),
    ]
    to.costs.append(to.total([2, to.pick(-2, -2, -2, -1)], ends))


SHAPES = {
    spread: 0.5,
    grid_lookup: 3,
    trap: 1,
    distance: 1,
    multiple: 1,
    remainder: 1.5,
    growth: 1,
    conditional: 1,
    soft_limit: 1,
}
