"""Explanations conflict and are minimal, by brute force."""

import re
from itertools import product
from random import Random

import pytest

from fzn_linenc.explain.conflict import Conflict
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.options import Options
from fzn_linenc.thresholds import overridden
from tests.explain.support import Performance
from tests.fuzzing.random_models import RandomModel

VALUES = range(-1, 3)
NAMES = ["a", "b", "c", "d"]
ROWS = [dict(zip(NAMES, values)) for values in product(VALUES, repeat=len(NAMES))]

# None stands for no value, which makes the whole source constraint false.
FUNCTIONS = {
    "int_times({},{},{})": lambda x, y: x * y,
    "int_div({},{},{})": lambda x, y: int(x / y) if y else None,
    "int_mod({},{},{})": lambda x, y: x - y * int(x / y) if y else None,
    "int_max({},{},{})": max,
    "array_int_minimum({2},[{0},{1},1])": lambda x, y: min(x, y, 1),
    "int_eq({0},{2})": lambda x, _: x,
    "int_abs({0},{2})": lambda x, _: abs(x),
    "int_lin_eq([2,-1,-1],[{},{},{}],1)": lambda x, y: 2 * x - y - 1,
    "int_lin_eq([1,1,1],[{0},{2},{1}],2)": lambda x, y: 2 - x - y,
    "array_int_element({0},[4,-2,0],{2})": lambda x, _: {1: 4, 2: -2, 3: 0}.get(x),
    "array_var_int_element({0},[{1},2],{2})": lambda x, y: {1: y, 2: 2}.get(x),
}
RELATIONS = {
    "int_le({0},{1})": lambda x, y, _: x <= y,
    "int_ne({0},{1})": lambda x, y, _: x != y,
    "int_times({},{},{})": lambda x, y, z: x * y == z,
    "int_pow({},{},{})": lambda x, y, z: (x != 0 or y >= 0) and int(x**y) == z,
    "linenc_all_different([{},{},{}],1..0)": lambda *xs: len(set(xs)) == 3,
    "linenc_table([{0},{1}],[0,1,1,0,2,2,-1,1,1,1])": lambda x, y, _: (
        (x, y) in [(0, 1), (1, 0), (2, 2), (-1, 1), (1, 1)]
    ),
    "linenc_subcircuit([{},{},{}],0)": lambda *xs: sorted(xs) == [0, 1, 2],
    "linenc_cumulative([{},{},{}],[2,1,1],[1,1,2],2)": lambda x, y, z: z != y and z not in (x, x + 1),
}


class Compiled:
    """Nested expressions, one source constraint to a line, flattened as MiniZinc does."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.declarations = [f"var {VALUES[0]}..{VALUES[-1]}: {name};" for name in NAMES]
        self.constraints = []
        self.allowed = {line: self._statement(line) for line in range(1, 7)}

    def text(self):
        return "\n".join([*self.declarations, *self.constraints, "solve satisfy;\n"])

    def can_be_met(self, lines):
        return bool(set(range(len(ROWS))).intersection(*[self.allowed[line] for line in lines]))

    def _statement(self, line):
        self._path = f':: mzn_path("m.mzn|{line}|1|{line}|9|ca|p;")'
        if self.random.random() < 0.4:
            _, column = self._function(2, cut=True)
            return {row for row, value in enumerate(column) if value is not None}
        call, holds = self.random.choice([*RELATIONS.items()])
        names, columns = zip(*[self._expression(self.random.choice((0, 0, 1))) for _ in range(3)])
        self.constraints.append(f"constraint {call.format(*names)}{self._path};")
        return {row for row, xs in enumerate(zip(*columns)) if None not in xs and holds(*xs)}

    def _expression(self, depth):
        name = self.random.choice(NAMES)
        return self._function(depth) if depth else (name, [row[name] for row in ROWS])

    def _function(self, depth, cut=False):
        """With `cut`, a comparison of the result is hidden in its domain."""
        call, function = self.random.choice([*FUNCTIONS.items()])
        (x, xs), (y, ys) = [self._expression(self.random.randrange(depth)) for _ in range(2)]
        column = [None if None in pair else function(*pair) for pair in zip(xs, ys)]
        taken = sorted(set(column) - {None}) or [0]
        lo, hi = sorted(self.random.choices(taken, k=2)) if cut else (taken[0], taken[-1])
        name = f"X_INTRODUCED_{len(self.declarations)}_"
        self.declarations.append(f"var {lo}..{hi}: {name} ::var_is_introduced :: is_defined_var;")
        self.constraints.append(f"constraint {call.format(x, y, name)}{self._path};")
        return name, [value if value is not None and lo <= value <= hi else None for value in column]


@pytest.mark.parametrize(
    "limits",
    [{}, {"explanation_conflicts": 1}, {"explanation_clauses": 0}],
    ids=["engine", "impatient", "presolve"],
)
def test_source_constraints_with_helpers_and_globals(limits):
    sizes = []
    for seed in range(60):
        model = Compiled(seed)
        if not model.can_be_met(model.allowed):
            conflict = Conflict(read_model(model.text().encode()))
            with overridden(**limits):
                for _ in conflict.shrink(Options()):
                    lines = set(map(int, re.findall(r"m.mzn:(\d+)", str(conflict.account("")[0]))))
                    assert not model.can_be_met(lines), model.text()
            assert conflict.is_minimal
            assert all(model.can_be_met(lines - {line}) for line in lines), model.text()
            sizes.append(len(lines))
    assert len(sizes) > 30 and max(sizes) > 2


def test_every_builtin():
    explained = 0
    for seed in range(300):
        model = RandomModel(seed, most_constraints=9)
        if model.rows():
            continue
        explained += 1
        lines = Performance(model.text(), explain_unsat=True).comments["explanation"]
        first = read_model(model.text().encode()).constraints[0].line
        numbers = re.findall(r"FlatZinc line (\d+)", str(lines))
        conflict = [model.constraints[int(number) - first] for number in numbers]
        for left_out in range(len(conflict) + 1):
            model.constraints = conflict[:left_out] + conflict[left_out + 1 :]
            assert bool(model.rows()) == (left_out < len(conflict))
    assert explained > 40
