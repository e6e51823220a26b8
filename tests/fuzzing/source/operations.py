"""The operations of MiniZinc that models are made of, and what each means.

Letters give the types: i an integer, b a Boolean, f a float, s a set and o an optional integer. As arguments,
k is an integer constant, c a float constant, and n a declared variable that is not negative.
Floats are exact fractions, and an absent value is None.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from math import trunc
from typing import NamedTuple

from tests.fuzzing.meanings import RELATIONS

UNDEFINED = "undefined"  # it makes the nearest Boolean false


class Operation(NamedTuple):
    result: str
    inputs: str
    template: str
    meaning: Callable
    weight: float = 1  # how often it is drawn
    include: str = ""

    @property
    def is_conditional(self):
        return self.template.startswith("if ")

    def __reduce__(self):
        """A meaning cannot be pickled, so an operation goes to the sandbox by its number."""
        return _numbered, (OPERATIONS.index(self),)


def _numbered(number):
    return OPERATIONS[number]


def _cell(*args):
    *cells, index = args
    return cells[index - 1] if 1 <= index <= len(cells) else UNDEFINED


def _grid_cell(a, b, c, d, row, column):
    return _cell(a, b, c, d, 2 * row + column - 2) if {row, column} <= {1, 2} else UNDEFINED


def _unless_zero(function):
    return lambda a, b: function(a, b) if b else UNDEFINED


def _unless_empty(function):
    return lambda members: function(members) if members else UNDEFINED


def _present(xs):
    return [x for x in xs if x is not None]


def _distinct(*xs):
    return len(set(_present(xs))) == len(_present(xs))


def _fits(*tasks):
    """Starts, then demands, then the capacity. Each task lasts 2."""
    count = len(tasks) // 2
    starts, demands = zip(
        *[task for task in zip(tasks[:count], tasks[count:-1]) if task[0] is not None], (0, 0)
    )
    return RELATIONS["linenc_cumulative"](starts, [2] * len(starts), demands, tasks[-1])


def _precedes(*xs):
    return 2 not in xs or 1 in xs[: xs.index(2)]


def _operator(result, inputs, symbol, meaning, weight=1):
    return Operation(result, inputs, f"{{}} {symbol} {{}}", meaning, weight)


def _global(inputs, template, meaning, weight=0.3):
    return Operation("b", inputs, template, meaning, weight, template.partition("(")[0])


_COMPARISONS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">=": operator.ge}

_NUMBERS = [
    operation
    for t, constant in ("ik", "fc")
    for operation in (
        _operator(t, t + t, "+", operator.add),
        _operator(t, t + constant, "+", operator.add),
        _operator(t, t + t, "-", operator.sub),
        _operator(t, t + t, "*", operator.mul, 0.5),
        _operator(t, constant + t, "*", operator.mul),
        Operation(t, t, "abs({})", abs),
        Operation(t, t + t, "min({}, {})", min, 0.5),
        Operation(t, t + t + t, "max([{}, {}, {}])", max, 0.5),
        Operation(t, constant * 3 + "i", "[{}, {}, {}][{}]", _cell, 3 if t == "f" else 1),
        Operation(t, constant * 4 + "ii", "[| {}, {} | {}, {} |][{}, {}]", _grid_cell, 0.3),
        *[_operator("b", t + t, symbol, meaning, 0.4) for symbol, meaning in _COMPARISONS.items()],
        *[_operator("b", t + constant, symbol, meaning, 0.4) for symbol, meaning in _COMPARISONS.items()],
    )
]

_INTEGERS = [
    *[_operator("i", "i" + t, "div", _unless_zero(lambda a, b: trunc(Fraction(a, b))), 0.4) for t in "ik"],
    *[_operator("i", "i" + t, "mod", _unless_zero(lambda a, b: a - b * trunc(Fraction(a, b)))) for t in "ik"],
    Operation("i", "b", "bool2int({})", int, 0.5),
    Operation("i", "iii", "count([{}, {}], {})", lambda a, b, value: [a, b].count(value), 0.3),
]

_FLOATS = [
    _operator("b", "fc", "!=", operator.ne, 3),
    Operation("f", "i", "int2float({})", Fraction, 2),
    _operator("f", "fc", "/", _unless_zero(operator.truediv), 0.5),
    Operation("f", "fn", "{} / ({} + 1)", lambda a, n: a / (n + 1), 0.5),
]

_BOOLEANS = [
    _operator("b", "bb", "/\\", operator.and_, 0.5),
    _operator("b", "bb", "\\/", operator.or_, 1.5),
    _operator("b", "bb", "->", operator.le, 1.5),
    _operator("b", "bb", "<->", operator.eq, 1.5),
    _operator("b", "bb", "xor", operator.ne, 0.5),
    Operation("b", "b", "not {}", operator.not_),
]

_SETS = [
    _operator("s", "ss", "union", operator.or_, 2),
    _operator("s", "ss", "intersect", operator.and_, 2),
    _operator("s", "ss", "diff", operator.sub, 2),
    _operator("s", "ss", "symdiff", operator.xor),
    _operator("b", "ss", "=", operator.eq, 3),
    _operator("b", "ss", "!=", operator.ne, 0.5),
    _operator("b", "ss", "subset", operator.le, 0.5),
    _operator("b", "ss", "superset", operator.ge, 0.3),
    _operator("b", "ss", "<", lambda s, t: sorted(s) < sorted(t), 0.3),
    _operator("b", "ss", "<=", lambda s, t: sorted(s) <= sorted(t), 0.3),
    *[_operator("b", t + "s", "in", lambda x, members: x in members, 0.7) for t in "ik"],
    Operation("i", "s", "card({})", len),
    Operation("i", "s", "min({})", _unless_empty(min), 0.5),
    Operation("i", "s", "max({})", _unless_empty(max), 0.5),
    Operation("i", "s", "sum (e in {}) (e)", sum, 0.3),
    _global("ss", "disjoint({}, {})", frozenset.isdisjoint),
    _global("sss", "all_different([{}, {}, {}])", _distinct, 0.1),
]

# The orders are left out, as the compiler takes `not (x < y)` for `x >= y` even where x is absent.
_OPTIONALS = [
    Operation("o", "bi", "if {} then {} else <> endif", lambda test, x: x if test else None),
    Operation("b", "o", "absent({})", lambda x: x is None, 0.7),
    _operator("b", "oo", "=", operator.eq, 0.7),
    _operator("b", "oi", "!=", operator.ne, 0.7),
    Operation("i", "ooi", "sum([{}, {}, {}])", lambda *xs: sum(_present(xs))),
    _global("ooi", "all_different([{}, {}, {}])", _distinct),
    _global("oinn", "cumulative([{}, {}], [2, 2], [{}, {}], 2)", lambda *tasks: _fits(*tasks, 2))._replace(
        include="globals"
    ),
]

_CHOICES = [
    *[Operation(t, f"b{t}{t}", "if {} then {} else {} endif", lambda b, x, y: x if b else y) for t in "ibfs"],
    Operation("f", "bcc", "if {} then {} else {} endif", lambda b, x, y: x if b else y, 0.5),
    *[Operation(t, f"{t}{t}i", "[{}, {}][{}]", _cell, 0.5) for t in "ibfs"],
]

_GLOBALS = [
    _global("iii", "all_different([{}, {}, {}])", _distinct),
    _global("iiin", "cumulative([{}, {}, {}], [2, 2, 2], [{}, 1, 2], 3)", lambda *a: _fits(*a, 1, 2, 3), 1),
    _global("iinnn", "cumulative([{}, {}], [2, 2], [{}, {}], {})", _fits, 0.5),
    _global(
        "iinn",
        "disjunctive([{}, {}], [{}, {}])",
        lambda a, b, *lengths: RELATIONS["linenc_disjunctive"]([a, b], lengths, False),
    ),
    _global(
        "iinn",
        "diffn([{}, 1], [0, {}], [{}, 2], [1, {}])",
        lambda x, y, w, h: RELATIONS["linenc_diffn"]([x, 1], [0, y], [w, 2], [1, h], True),
    ),
    _global("iii", "circuit([{}, {}, {}])", lambda *xs: RELATIONS["linenc_circuit"](list(xs), 1)),
    _global("iii", "subcircuit([{}, {}, {}])", lambda *xs: RELATIONS["linenc_subcircuit"](list(xs), 1)),
    _global("iiii", "inverse([{}, {}], [{}, {}])", lambda *xs: xs in ((1, 2, 1, 2), (2, 1, 2, 1))),
    _global(
        "iikkkk",
        "table([{}, {}], [| {}, {} | {}, {} | 1, 1 |])",
        lambda x, y, a, b, c, d: (x, y) in ((a, b), (c, d), (1, 1)),
    ),
    _global(
        "iii",
        "regular([{}, {}, {}], 2, 2, [| 1, 2 | 1, 0 |], 1, 1..2)",
        lambda *xs: set(xs) <= {1, 2} and (2, 2) not in pairwise(xs),
    ),
    _global("iii", "value_precede(1, 2, [{}, {}, {}])", _precedes),
    _global("iiii", "nvalue({}, [{}, {}, {}])", lambda count, *xs: count == len(set(xs))),
    _global("iii", "among({}, [{}, {}], 1..2)", lambda count, *xs: count == sum(x in (1, 2) for x in xs)),
    _global("iiii", "lex_less([{}, {}], [{}, {}])", lambda *xs: xs[:2] < xs[2:]),
    _global(
        "iiii",
        "global_cardinality([{}, {}], [0, 1], [{}, {}])",
        lambda a, b, *counts: counts == ([a, b].count(0), [a, b].count(1)),
    ),
]

OPERATIONS = [*_NUMBERS, *_INTEGERS, *_FLOATS, *_BOOLEANS, *_SETS, *_OPTIONALS, *_CHOICES, *_GLOBALS]
