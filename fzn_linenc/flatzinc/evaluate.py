"""Checks solutions against the model as it was written.

Nothing here is shared with presolve or the encoders, so that a fault there cannot hide itself.
"""

import operator
from collections.abc import Callable
from itertools import compress, count
from typing import Any

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc.model import Constraint, Model, Variable

Ints = list[int]

_CONSTANT_ARRAYS = {"array_int_element": 1, "linenc_table": 1, "linenc_regular": 3}  # too long to copy


class Checker:
    """Checks a stream of solutions. After the first it looks only at what has changed."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._accepted: Ints = []
        self._readers: list[list[int]] = []

    def fault(self, values: Ints) -> str | None:
        """What `values`, indexed by variable number, violate, if anything."""
        variables, constraints = self._model.variables, self._model.constraints
        if self._accepted:
            changed = list(compress(count(1), map(operator.ne, values[1:], self._accepted[1:])))
            readers = self._readers or self._find_readers()
            constraints = [constraints[i] for i in {i for number in changed for i in readers[number]}]
            variables = [variables[number - 1] for number in changed]
        for variable in variables:
            if values[variable.number] not in variable.domain:
                return f"the domain of {variable.describe()}"
        for constraint in constraints:
            if not holds(constraint, values):
                return constraint.describe()
        if self._model.float_fault and (fault := self._model.float_fault(values)):
            return fault
        self._accepted = values[: len(self._model.variables) + 1]
        return None

    def _find_readers(self) -> list[list[int]]:
        self._readers = [[] for _ in self._accepted]
        for position, constraint in enumerate(self._model.constraints):
            for arg in constraint.args:
                for item in arg if type(arg) is list else (arg,):
                    if isinstance(item, Variable):
                        self._readers[item.number].append(position)
        return self._readers


def holds(constraint: Constraint, values: Ints) -> bool:
    args: list[Any] = []
    for position, arg in enumerate(constraint.args):
        if _CONSTANT_ARRAYS.get(constraint.name) == position:
            args.append(arg)
        elif type(arg) is list:
            args.append([values[item.number] if isinstance(item, Variable) else item for item in arg])
        else:
            args.append(values[arg.number] if isinstance(arg, Variable) else arg)
    if meaning := _MEANINGS.get(constraint.name):
        return bool(meaning(*args))
    truth = args.pop()
    return bool(_MEANINGS[constraint.name.removesuffix("_reif")](*args)) == bool(truth)


def _dot(weights: Ints, xs: Ints) -> int:
    return sum(map(operator.mul, weights, xs))


def _quotient(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _power(base: int, exponent: int, result: int) -> bool:
    if abs(base) == 1:
        return result == (base if exponent % 2 else 1)
    if exponent < 0:
        return base != 0 and result == 0
    return (base == 0 or exponent <= result.bit_length()) and bool(base**exponent == result)


def _element(index: int, array: Ints, result: int) -> bool:
    return 1 <= index <= len(array) and array[index - 1] == result


def _all_different(xs: Ints, exempt: Domain) -> bool:
    counted = [x for x in xs if x not in exempt]
    return len(set(counted)) == len(counted)


def _inverse(f: Ints, f_start: int, g: Ints, g_start: int) -> bool:
    return set(enumerate(f, f_start)) == {(i, j) for j, i in enumerate(g, g_start)}


def _table(xs: Ints, cells: Ints) -> bool:
    return any(cells[start : start + len(xs)] == xs for start in range(0, len(cells), len(xs)))


def _regular(xs: Ints, _: int, symbols: Domain, moves: Ints, state: int, accepting: Domain) -> bool:
    column = {symbol: position for position, symbol in enumerate(symbols)}
    for x in xs:
        state = moves[(state - 1) * len(column) + column[x]] if x in column else 0
        if not state:
            return False
    return state in accepting


def _mdd(xs: Ints, levels: Ints, tails: Ints, labels: list[Domain], heads: Ints) -> bool:
    reached = {1}
    for tail, label, head in sorted(zip(tails, labels, heads), key=lambda edge: levels[edge[0] - 1]):
        if tail in reached and xs[levels[tail - 1] - 1] in label:
            reached.add(head)
    return 0 in reached


def _subcircuit(successors: Ints, start: int) -> bool:
    if sorted(successors) != list(range(start, start + len(successors))):
        return False
    unvisited = {node: after for node, after in enumerate(successors, start) if node != after}
    node = next(iter(unvisited), None)
    while node in unvisited:
        node = unvisited.pop(node)
    return not unvisited


def _circuit(successors: Ints, start: int) -> bool:
    return _subcircuit(successors, start) and all(map(operator.ne, successors, count(start)))


def _cumulative(starts: Ints, durations: Ints, demands: Ints, capacity: int) -> bool:
    changes = [(s, r) for s, d, r in zip(starts, durations, demands) if d > 0]
    changes += [(s + d, -r) for s, d, r in zip(starts, durations, demands) if d > 0]
    load = 0
    for _, change in sorted(changes):
        load += change
        if load > capacity:
            return False
    return min([*durations, *demands, capacity]) >= 0


def _apart(origins: list[Ints], sizes: list[Ints], strict: bool) -> bool:
    boxes = [
        list(zip(corner, size)) for corner, size in zip(zip(*origins), zip(*sizes)) if strict or all(size)
    ]
    unended: list[list[tuple[int, int]]] = []  # in the first dimension, where the next box starts
    for box in sorted(boxes):
        unended = [other for other in unended if sum(other[0]) > box[0][0]]
        for other in unended:
            if not any(a + a_size <= b or b + b_size <= a for (a, a_size), (b, b_size) in zip(box, other)):
                return False
        unended.append(box)
    return True


_MEANINGS: dict[str, Callable[..., object]] = {
    **{f"int_{name}": getattr(operator, name) for name in ("eq", "ne", "le", "lt", "ge", "gt")},
    **{f"bool_{name}": getattr(operator, name) for name in ("eq", "ne", "le", "lt")},
    "bool2int": operator.eq,
    "bool_not": operator.ne,
    "bool_xor": operator.ne,
    "bool_and": lambda a, b, r: (a and b) == r,
    "bool_or": lambda a, b, r: (a or b) == r,
    "bool_clause": lambda positive, negative: any(positive) or not all(negative),
    "array_bool_and": lambda xs, r: all(xs) == r,
    "array_bool_or": lambda xs, r: any(xs) == r,
    "array_bool_xor": lambda xs: sum(xs) % 2,
    "int_lin_eq": lambda weights, xs, total: _dot(weights, xs) == total,
    "int_lin_ne": lambda weights, xs, total: _dot(weights, xs) != total,
    "int_lin_le": lambda weights, xs, total: _dot(weights, xs) <= total,
    "bool_lin_eq": lambda weights, xs, total: _dot(weights, xs) == total,
    "bool_lin_le": lambda weights, xs, total: _dot(weights, xs) <= total,
    "set_in": lambda x, members: x in members,
    "int_plus": lambda a, b, r: a + b == r,
    "int_times": lambda a, b, r: a * b == r,
    "int_div": lambda a, b, r: b != 0 and _quotient(a, b) == r,
    "int_mod": lambda a, b, r: b != 0 and a - b * _quotient(a, b) == r,
    "int_pow": _power,
    "int_pow_fixed": _power,
    "int_abs": lambda a, r: abs(a) == r,
    "int_min": lambda a, b, r: min(a, b) == r,
    "int_max": lambda a, b, r: max(a, b) == r,
    "array_int_minimum": lambda r, xs: min(xs) == r,
    "array_int_maximum": lambda r, xs: max(xs) == r,
    **{f"array_{items}_element": _element for items in ("int", "bool", "var_int", "var_bool")},
    "linenc_all_different": _all_different,
    "linenc_among": lambda xs, members, total: sum(x in members for x in xs) == total,
    "linenc_inverse": _inverse,
    "linenc_table": _table,
    "linenc_regular": _regular,
    "linenc_mdd": _mdd,
    "linenc_circuit": _circuit,
    "linenc_subcircuit": _subcircuit,
    "linenc_cumulative": _cumulative,
    "linenc_disjunctive": lambda s, d, strict: min(d, default=0) >= 0 and _apart([s], [d], strict),
    "linenc_diffn": lambda x, y, dx, dy, strict: _apart([x, y], [dx, dy], strict),
}
