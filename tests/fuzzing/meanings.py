"""What each predicate means, written a second time so that linenc's own checker is tested too.

Letters give the arguments: i an integer, b a Boolean, k a constant, t a truth value, s a set,
f a float and c a float constant. A capital is an array of them. Floats are exact fractions.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations
from math import trunc
from typing import NamedTuple


def dot(weights, xs):
    return sum(map(operator.mul, weights, xs))


CONDITIONS = {
    **{f"int_{name}": ("ii", getattr(operator, name)) for name in ("eq", "ne", "le", "lt", "ge", "gt")},
    **{f"bool_{name}": ("bb", getattr(operator, name)) for name in ("eq", "ne", "le", "lt", "xor")},
    "int_lin_le": ("KIk", lambda w, x, c: dot(w, x) <= c),
    "int_lin_eq": ("KIk", lambda w, x, c: dot(w, x) == c),
    "int_lin_ne": ("KIk", lambda w, x, c: dot(w, x) != c),
    "bool_lin_le": ("KBk", lambda w, x, c: dot(w, x) <= c),
    "bool_lin_eq": ("KBi", lambda w, x, c: dot(w, x) == c),
    "bool_clause": ("BB", lambda yes, no: 1 in yes or 0 in no),
    "array_bool_xor": ("B", lambda xs: xs.count(1) % 2 == 1),
    "set_in": ("is", lambda x, members: x in members),
}


class Function(NamedTuple):
    inputs: str
    result: str
    compute: Callable  # None where it is undefined
    arrange: Callable = lambda result, *inputs: [*inputs, result]  # the predicate's arguments
    predicate: str = ""  # if that is not the function's name


def _quotient(a, b):
    return trunc(Fraction(a, b)) if b else None


def _power(a, b):
    return a**b if b >= 0 else _quotient(1, a**-b)


def _element(index, array):
    return array[index - 1] if 1 <= index <= len(array) else None


def _result_first(result, xs):
    return [result, xs]


FUNCTIONS = {
    **{f"{name}_reif": Function(letters, "b", holds) for name, (letters, holds) in CONDITIONS.items()},
    "int_plus": Function("ii", "i", operator.add),
    "int_times": Function("ii", "i", operator.mul),
    "int_div": Function("ii", "i", _quotient),
    "int_mod": Function("ii", "i", lambda a, b: a - b * _quotient(a, b) if b else None),
    "int_pow": Function("ii", "i", _power),
    "int_pow_fixed": Function("ik", "i", _power),
    "int_min": Function("ii", "i", min),
    "int_max": Function("ii", "i", max),
    "int_abs": Function("i", "i", abs),
    "bool2int": Function("b", "i", int),
    "bool_not": Function("b", "b", operator.not_),
    "bool_and": Function("bb", "b", operator.and_),
    "bool_or": Function("bb", "b", operator.or_),
    "array_bool_and": Function("B", "b", all),
    "array_bool_or": Function("B", "b", any),
    "array_int_minimum": Function("I", "i", min, _result_first),
    "array_int_maximum": Function("I", "i", max, _result_first),
    "array_int_element": Function("iK", "i", _element),
    "array_var_int_element": Function("iI", "i", _element),
    "array_bool_element": Function("iT", "b", _element),
    "array_var_bool_element": Function("iB", "b", _element),
}


def _as_relation(function):
    letters = "".join(function.arrange(function.result, *function.inputs))
    if function.arrange is _result_first:
        return letters, lambda result, *inputs: function.compute(*inputs) == result
    return letters, lambda *args: function.compute(*args[:-1]) == args[-1]


BUILTINS = CONDITIONS | {name: _as_relation(function) for name, function in FUNCTIONS.items()}


def _scaled_sum(weights, xs, constant, scale):
    quotient, remainder = divmod(dot(weights, xs) + constant, scale)
    return None if remainder else quotient


def _count(xs, members):
    return sum(x in members for x in xs)


_COMPARISONS = {name: getattr(operator, name) for name in ("eq", "ne", "le", "lt")}
FLOAT_CONDITIONS = {
    **{f"float_{name}": ("ff", holds) for name, holds in _COMPARISONS.items()},
    **{
        f"float_lin_{name}": ("CFc", lambda w, x, c, holds=holds: holds(dot(w, x), c))
        for name, holds in _COMPARISONS.items()
    },
}
FLOAT_FUNCTIONS = {
    **{f"{name}_reif": Function(letters, "b", holds) for name, (letters, holds) in FLOAT_CONDITIONS.items()},
    "int2float": Function("i", "f", Fraction),
    "float_plus": Function("ff", "f", operator.add),
    "float_times": Function("ff", "f", operator.mul),
    "float_div": Function("ff", "f", lambda a, b: a / b if b else None),
    "float_pow": Function("fc", "f", operator.pow),
    "float_min": Function("ff", "f", min),
    "float_max": Function("ff", "f", max),
    "float_abs": Function("f", "f", abs),
    "array_float_minimum": Function("F", "f", min, _result_first),
    "array_float_maximum": Function("F", "f", max, _result_first),
    "array_float_element": Function("iC", "f", _element),
    "array_var_float_element": Function("iF", "f", _element),
}
_FLOAT_RELATIONS = {
    **{name: holds for name, (_, holds) in FLOAT_CONDITIONS.items()},
    **{name: _as_relation(function)[1] for name, function in FLOAT_FUNCTIONS.items()},
    "float_in": lambda x, lo, hi: lo <= x <= hi,
    "float_dom": lambda x, ends: any(lo <= x <= hi for lo, hi in zip(ends[::2], ends[1::2])),
}

# The ways to give a new variable its value: the functions, and relations that are solved for one argument.
DEFINITIONS = {
    **FUNCTIONS,
    **FLOAT_FUNCTIONS,
    "sum": Function(
        "KIkk",
        "i",
        _scaled_sum,
        lambda result, weights, xs, constant, scale: [[*weights, -scale], [*xs, result], -constant],
        "int_lin_eq",
    ),
    "float_sum": Function(
        "CFc",
        "f",
        lambda weights, xs, constant: dot(weights, xs) + constant,
        lambda result, weights, xs, constant: [[*weights, Fraction(-1)], [*xs, result], -constant],
        "float_lin_eq",
    ),
    "bool_sum": Function("KB", "i", dot, predicate="bool_lin_eq"),
    "int_copy": Function("i", "i", int, predicate="int_eq"),
    "bool_copy": Function("b", "b", bool, predicate="bool_eq"),
    "count": Function("Is", "i", _count, predicate="linenc_among"),
}


def _inverse(f, f_first, g, g_first):
    return len(f) == len(g) and all(_element(j - g_first + 1, g) == i for i, j in enumerate(f, f_first))


def _table(xs, cells):
    return tuple(xs) in zip(*[cells[column :: len(xs)] for column in range(len(xs))])


def _regular(xs, _, symbols, moves, state, accepting):
    alphabet = sorted(symbols)
    for x in xs:
        if state == 0 or x not in symbols:
            return False
        state = moves[(state - 1) * len(alphabet) + alphabet.index(x)]
    return state != 0 and state in accepting


def _mdd(xs, _, tails, labels, heads):
    nodes = {1}
    for x in xs:
        nodes = {head for tail, label, head in zip(tails, labels, heads) if tail in nodes and x in label}
    return 0 in nodes


def _subcircuit(successors, first):
    moves = {node: after for node, after in enumerate(successors, first) if node != after}
    node, visited = min(moves, default=None), set()
    for _ in moves:
        node = moves.get(node)
        visited.add(node)
    return visited == set(moves) and node == min(moves, default=None)


def _circuit(successors, first):
    return all(node != after for node, after in enumerate(successors, first)) and _subcircuit(
        successors, first
    )


def peak(starts, durations, demands):
    """The largest load on a resource, which comes when some task starts."""
    tasks = list(zip(starts, durations, demands))
    return max([sum([r for s, d, r in tasks if s <= time < s + d]) for time in starts], default=0)


def _cumulative(starts, durations, demands, capacity):
    return min([0, *durations, *demands]) == 0 and peak(starts, durations, demands) <= capacity


def _disjunctive(starts, durations, strict):
    tasks = [(s, s + d) for s, d in zip(starts, durations) if d or strict]
    return min([0, *durations]) == 0 and not any(a < d and c < b for (a, b), (c, d) in combinations(tasks, 2))


def _diffn(xs, ys, widths, heights, strict):
    boxes = [(x, x + w, y, y + h) for x, y, w, h in zip(xs, ys, widths, heights) if (w and h) or strict]
    return not any(
        a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3] for a, b in combinations(boxes, 2)
    )


GLOBALS = {
    "linenc_all_different": lambda xs, exempt: all(xs.count(x) == 1 or x in exempt for x in xs),
    "linenc_among": lambda xs, members, total: _count(xs, members) == total,
    "linenc_inverse": _inverse,
    "linenc_table": _table,
    "linenc_regular": _regular,
    "linenc_mdd": _mdd,
    "linenc_circuit": _circuit,
    "linenc_subcircuit": _subcircuit,
    "linenc_cumulative": _cumulative,
    "linenc_disjunctive": _disjunctive,
    "linenc_diffn": _diffn,
}
RELATIONS = {name: holds for name, (_, holds) in BUILTINS.items()} | GLOBALS | _FLOAT_RELATIONS
