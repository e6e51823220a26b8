"""The global constraints whose values are labels."""

from itertools import product

from tests.fuzzing.builder import span
from tests.fuzzing.shapes.idioms import lookup


def _operands(to, planted, values):
    return [to.holding(value, values) for value in planted]


def _priced(to, operands, first, count=None):
    """Give each choice a cost, as tours and assignments do."""
    if to.chance(0.6):
        for operand in operands:
            index = operand if first == 1 else to.total([1], [operand], 1 - first)
            lookup(to, index, count or len(operands))


def all_different(to):
    count, first = to.count(0, 4, 8), to.pick(1, 1, 0, -2)
    values = span(first, first + count - 1 + to.pick(0, 0, 0, 1, 3, 40))
    planted = to.random.sample(values, count)
    if count > 1 and to.chance(to.slips):  # one value too few
        values = values[: count - 1]
        planted = [to.pick(*values) for _ in planted]
    exempt = to.pick(frozenset(), frozenset(), frozenset([0]), to.some_values(first))
    planted = [min(exempt) if exempt and to.chance(0.3) else value for value in planted]
    operands = _operands(to, planted, values) if to.chance(0.8) else [to.integer() for _ in planted]
    if to.require("linenc_all_different", operands, exempt) and len(values) == count:
        _priced(to, operands, first)


def cardinalities(to):
    values = span(1, to.count(2, 3, 5))
    operands = _operands(to, [to.pick(*values) for _ in range(to.count(1, 4, 8))], values)
    for value in values[: to.between(1, len(values))]:
        members = frozenset([value, *([to.near(value)] if to.chance(0.3) else [])])
        count = sum(x in members for x in to.value(operands))
        if to.chance(0.5):
            to.require("linenc_among", operands, members, to.pick(count, to.holding(count)))
        else:
            total = to.define("count", operands, members)
            to.require(to.pick("int_le", "int_ge"), total, count)


def inverse(to):
    count, f_first, g_first = to.count(0, 3, 6), to.pick(1, 1, 0, 3), to.pick(1, 1, 0, -2)
    order = to.shuffled(range(count))
    f = _operands(to, [g_first + j for j in order], range(g_first, g_first + count))
    if f and to.table:
        to.require("linenc_all_different", f, frozenset())  # which makes room for g
    g = _operands(to, [f_first + order.index(j) for j in range(count)], range(f_first, f_first + count))
    to.require("linenc_inverse", f, f_first, g[: count - to.chance(to.slips)], g_first)
    _priced(to, f, g_first)


def table(to):
    operands = [to.integer() for _ in range(to.count(1, 3, 5))]
    planted = to.value(operands)
    rows = [
        [to.pick(value, to.near(value), to.near(value)) for value in planted]
        for _ in range(to.count(0, 9, 40))
    ]
    rows += [planted] * (not to.chance(to.slips))
    to.require("linenc_table", operands, [cell for row in to.shuffled(rows) for cell in row])
    to.costs += [x for x in operands if type(x) is str and to.chance(0.5)]


def table_of_blocks(to):
    """Rows that share so much that a diagram is smaller."""
    values = span(1, 6)
    blocks = [[to.shuffled(values)[:3] for _ in range(3)] for _ in range(2)]
    rows = [row for block in blocks for row in product(*block)]
    operands = _operands(to, to.pick(*rows), values)
    to.require("linenc_table", operands, [cell for row in rows for cell in row])
    _priced(to, operands, 1, len(values))


def _word(to, least):
    first = to.pick(1, 1, 0, -1)
    alphabet = span(first, first + to.count(0, 2, 3))
    word = [to.pick(*alphabet) for _ in range(to.count(least, 4, 9))]
    return alphabet, word, _operands(to, word, alphabet)


def regular(to):
    alphabet, word, operands = _word(to, 0)
    symbols = sorted({*word, *[symbol for symbol in alphabet if to.chance(0.85)], alphabet[0]})
    states = to.count(1, 3, 6)
    moves = [to.between(0, states) for _ in range(states * len(symbols))]
    start = state = to.between(1, states)
    for symbol in word:
        cell = (state - 1) * len(symbols) + symbols.index(symbol)
        state = moves[cell] = moves[cell] or to.between(1, states)
    accepting = frozenset([to.between(1, states), *[state] * (not to.chance(to.slips))])
    to.require("linenc_regular", operands, states, frozenset(symbols), moves, start, accepting)
    _priced(to, operands, alphabet[0], len(alphabet))


def mdd(to):
    alphabet, word, operands = _word(to, 1)
    levels = [1, *[level for level in span(2, len(word)) for _ in range(to.between(1, 3))]]
    nodes = [[node for node, at in enumerate(levels, 1) if at == level] for level in span(1, len(word))] + [
        [0]
    ]
    path, edges = [to.pick(*layer) for layer in nodes], []
    for depth, symbol in enumerate(word):
        for tail in nodes[depth]:
            heads = {value: to.pick(*nodes[depth + 1]) for value in alphabet if to.chance(0.7)}
            heads |= {symbol: path[depth + 1]} if tail == path[depth] else {}
            for head in sorted(set(heads.values())):
                edges.append((tail, frozenset(value for value in heads if heads[value] == head), head))
    to.require("linenc_mdd", operands, levels, *map(list, zip(*edges)))
    _priced(to, operands, alphabet[0], len(alphabet))


def tour(to):
    predicate = to.pick("linenc_circuit", "linenc_subcircuit")
    count, first = to.count(1 if to.chance(0.1) else 3, 4, 8), to.pick(1, 1, 1, 0, -3)
    nodes = range(first, first + count)
    visits = to.shuffled(nodes)[: count if predicate == "linenc_circuit" else to.between(0, count)]
    after = dict(zip(visits, [*visits[1:], *visits[:1]]))
    operands = _operands(to, [after.get(node, node) for node in nodes], nodes)
    to.require(predicate, operands, first)
    _priced(to, operands, first)


SHAPES = {
    all_different: 2,
    cardinalities: 1,
    inverse: 1,
    table: 2,
    table_of_blocks: 0.5,
    regular: 1,
    mdd: 1,
    tour: 2,
}
