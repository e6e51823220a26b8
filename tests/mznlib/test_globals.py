"""The native globals on larger random arguments, against the standard decompositions under Gecode."""

import os
from itertools import pairwise
from random import Random

import pytest

from fzn_linenc.flatzinc.output import assignments
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.thresholds import overridden
from tests.support import Run, call, minizinc, solution_texts

SEEDS = 5 * int(os.environ.get("LINENC_SEEDS", 1))


class Writer:
    """Writes random arguments: offset arrays that mix new, repeated and fixed variables."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.declarations = []
        self.space = 1
        self.n = self.random.choice((2, 3, 3, 4)) if seed % SEEDS else 1
        self.first = self.random.choice((1, 1, 0, -2, 5))

    def var(self, lo, hi):
        random = self.random
        if random.random() < 0.15 or self.space * (hi - lo + 1) > 4000:
            return str(random.randint(lo, hi))
        same = [name for name, bounds, _ in self.declarations if bounds == (lo, hi)]
        if same and random.random() < 0.12:
            return random.choice(same)
        values = [value for value in range(lo, hi + 1) if random.random() < 0.9] or [lo]
        self.declarations.append((f"v{len(self.declarations)}", (lo, hi), values))
        self.space *= len(values)
        return self.declarations[-1][0]

    def array(self, items, first=None):
        first = self.first if first is None else first
        return f"array1d({first}..{first + len(items) - 1}, [{', '.join(map(str, items))}])"

    def vars(self, lo, hi, n=None, first=None):
        return self.array([self.var(lo, hi) for _ in range(self.n if n is None else n)], first)

    def ints(self, lo, hi, n=None, first=None):
        return self.array([self.int(lo, hi) for _ in range(self.n if n is None else n)], first)

    def int(self, lo, hi):
        return self.random.randint(lo, hi)

    def set(self, lo, hi):
        return f"{{{', '.join(str(value) for value in range(lo, hi + 1) if self.random.random() < 0.6)}}}"

    def flags(self):
        return self.array([f"{self.var(0, 1)} = 1" for _ in range(self.n)])

    def nodes(self, extra=0):
        return self.vars(self.first - extra, self.first + self.n - 1 + extra)

    def grid(self, rows, columns, cell):
        cells = ", ".join(str(cell()) for _ in range(_card(rows) * _card(columns)))
        return f"array2d({rows}, {columns}, [{cells}])"

    def table(self, xs, cell):
        rows = self.random.choice((1, 3, 8, 30, 120))
        return f"table({xs}, {self.grid(f'1..{rows}', f'{self.first}..{self.first + self.n - 1}', cell)})"

    def mdd(self):
        layers = [[1], [2, 3], [4, 5], [0]]
        edges = []
        for layer, below in pairwise(layers):
            for node in layer:
                values = self.random.sample(range(4), 4)
                edges += [
                    (node, set(values[2 * i : 2 * i + self.int(1, 2)]), head) for i, head in enumerate(below)
                ]
        tails, labels, heads = map(list, zip(*edges))
        return f"mdd({self.vars(0, 3, 3, 1)}, 5, [1, 2, 2, 3, 3], {len(edges)}, {tails}, {labels}, {heads})"


def _card(span):
    lo, hi = map(int, span.split(".."))
    return hi - lo + 1


GLOBALS = {
    "all_different": lambda w: f"all_different({w.vars(0, w.n - w.int(0, 1))})",
    "all_different wide": lambda w: f"all_different({w.vars(0, 200, 1)} ++ {w.vars(0, 3, 1)})",
    "alldifferent_except_0": lambda w: f"alldifferent_except_0({w.vars(0, w.n - 1)})",
    "alldifferent_except": lambda w: f"alldifferent_except({w.vars(0, 3)}, {w.set(0, 3)})",
    "inverse": lambda w: f"inverse({w.vars(3, 2 + w.n)}, {w.vars(w.first, w.first + w.n - 1, first=3)})",
    "table": lambda w: w.table(w.vars(0, 3), lambda: w.int(-1, 3)),
    "table of Booleans": lambda w: w.table(w.flags(), lambda: w.random.choice(("true", "false"))),
    "regular": lambda w: (
        f"regular({w.vars(0, 3)}, 3, 3, {w.grid('1..3', '1..3', lambda: w.int(0, 3))}, 1, {w.set(1, 3)})"
    ),
    "regular on a set": lambda w: (
        f"regular({w.vars(2, 5)}, 2, 3..5, {w.grid('1..2', '3..5', lambda: w.int(0, 2))}, 2, 1..2)"
    ),
    "mdd": Writer.mdd,
    "element": lambda w: f"{w.vars(0, 2)}[{w.var(w.first - 1, w.first + 3)}] = {w.var(0, 3)}",
    "element 2d": lambda w: (
        f"{w.grid('0..1', '2..4', lambda: w.var(0, 1))}[{w.var(0, 2)}, {w.var(2, 4)}] = {w.var(0, 1)}"
    ),
    "element 2d of constants": lambda w: (
        f"{w.grid('0..2', '2..4', lambda: w.int(0, 5))}[{w.var(0, 2)}, {w.var(1, 4)}] <= {w.var(0, 4)}"
    ),
    "circuit": lambda w: f"circuit({w.nodes(extra=w.int(0, 1))})",
    "subcircuit": lambda w: f"subcircuit({w.nodes()})",
    "cumulative": lambda w: f"cumulative({w.vars(0, 3)}, {w.vars(0, 2)}, {w.vars(0, 2)}, {w.var(1, 3)})",
    "cumulative by task": lambda w: (
        f"cumulative({w.array([f'30 * {w.var(0, 2)}' for _ in range(w.n)])},"
        f" {w.array([f'25 * {w.var(0, 2)}' for _ in range(w.n)])}, {w.vars(1, 2)}, {w.var(2, 3)})"
    ),
    "cumulative by task, optional": lambda w: (
        f"cumulative({w.array([f'30 * {w.var(0, 1)}' for _ in range(w.n)])}, {w.ints(20, 50)},"
        f" {w.array([f'{w.int(1, 2)} * {w.var(0, w.int(1, 2))}' for _ in range(w.n)])}, {w.var(1, 3)})"
    ),
    "disjunctive": lambda w: f"disjunctive({w.vars(0, 4)}, {w.vars(0, 2)})",
    "disjunctive_strict": lambda w: f"disjunctive_strict({w.vars(0, 4)}, {w.vars(0, 2)})",
    "diffn": lambda w: f"diffn({w.vars(0, 2)}, {w.vars(0, 1)}, {w.vars(0, 2)}, {w.vars(1, 2)})",
    "diffn tight": lambda w: (
        f"diffn({w.vars(0, 2, 5)}, {w.vars(0, 1, 5)}, {w.ints(1, 1, 5)}, {w.ints(1, 1, 5)})"
    ),
    "diffn_nonstrict": lambda w: (
        f"diffn_nonstrict({w.vars(0, 1)}, {w.vars(0, 1)}, {w.vars(0, 2)}, {w.ints(0, 2)})"
    ),
    "global_cardinality": lambda w: f"global_cardinality({w.vars(0, 2)}, [0, 2], {w.vars(0, 2, 2, 1)})",
    "global_cardinality with bounds": lambda w: (
        f"global_cardinality_low_up_closed({w.vars(0, 3)}, [0, 1, 3],"
        f" {w.ints(0, 1, 3, 1)}, {w.ints(1, 2, 3, 1)})"
    ),
    "count": lambda w: (
        f"count({w.vars(0, 2)}, {w.var(0, 2)}) {w.random.choice(('=', '<=', '>', '!='))} {w.var(0, 3)}"
    ),
    "count of a constant": lambda w: (
        f"count({w.vars(0, 2)}, 1) {w.random.choice(('=', '<=', '>', '!='))} {w.var(0, 3)}"
    ),
    "among": lambda w: f"among({w.var(0, 3)}, {w.vars(0, 3)}, {w.set(0, 4)})",
    "nvalue": lambda w: f"nvalue({w.var(0, 3)}, {w.vars(-1, 2)})",
    "bin_packing": lambda w: f"bin_packing({w.int(3, 5)}, {w.vars(1, 3)}, {w.ints(0, 3)})",
    "bin_packing_load": lambda w: f"bin_packing_load({w.vars(0, 5, 2, 1)}, {w.vars(1, 2)}, {w.ints(0, 3)})",
    "lex": lambda w: f"lex_less{w.random.choice(('', 'eq'))}({w.vars(0, 2)}, {w.vars(0, 2, w.int(1, 3))})",
    "value_precede": lambda w: f"value_precede({w.int(0, 1)}, {w.int(1, 2)}, {w.vars(0, 3)})",
    "value_precede_chain": lambda w: f"value_precede_chain([2, 0, 1], {w.vars(0, 3)})",
    "sliding_sum": lambda w: f"sliding_sum({w.int(0, 2)}, {w.int(2, 4)}, {w.int(1, 3)}, {w.vars(0, 2, 5)})",
    "minimum and maximum": lambda w: f"max({w.vars(-1, 2)}) - min({w.vars(-1, 2, 2)}) = {w.var(0, 3)}",
    "product": lambda w: f"{w.var(-30, 30)} * {w.var(-25, 35)} in {w.int(-90, 0)}..{w.int(0, 90)}",
    "division": lambda w: f"{w.var(-70, 70)} div {w.var(-12, 12)} = {w.int(-4, 4)}",
    "modulo": lambda w: f"{w.var(-70, 70)} mod {w.var(-12, 12)} = {w.int(-4, 4)}",
    "sets": lambda w: (
        f"let {{ var set of 0..3: s }} in card(s) = {w.var(0, 3)} /\\ {w.var(0, 4)} in s diff {w.set(0, 3)}"
    ),
}
# The standard library cannot reify these, or (sliding_sum) does it wrongly.
NOT_REIFIABLE = {
    *("circuit", "subcircuit", "regular", "regular on a set", "mdd", "sets", "table of Booleans"),
    *("value_precede", "value_precede_chain", "sliding_sum"),
}
EMPTY = [
    "all_different(none)",
    "alldifferent_except_0(none)",
    "inverse(none, none)",
    "cumulative(none, none, none, 0)",
    "disjunctive_strict(none, none)",
    "diffn(none, none, none, none)",
    "among(v0, none, {1})",
    "count(none, 1) = v0",
]


def compare(text, folder, **options):
    model, flat = folder / "model.mzn", folder / "model.fzn"
    model.write_text(f'include "globals.mzn";\n{text}\nsolve satisfy;\n')
    expected = call("minizinc", "--solver", "gecode", "-G", "std", "-a", model)
    assert expected.returncode == 0, expected.stderr + text
    compiled = minizinc("-c", "--no-output-ozn", model, "--fzn", flat)
    assert compiled.returncode == 0, compiled.stderr + text
    run = Run(flat.read_text(), all_solutions=True, **options)
    shapes = read_model(flat.read_bytes()).output_shapes
    found = [set(assignments(shapes, row).splitlines()) for row in run.rows]
    # The compiler leaves out of the FlatZinc the variables that it has fixed.
    names = {shape.name for shape in shapes}
    wanted = [
        {line for line in text.splitlines() if line.split()[0] in names}
        for text in solution_texts(expected.stdout)
    ]
    assert sorted(map(sorted, found)) == sorted(map(sorted, wanted)), text
    assert run.verdict != "open"


@pytest.mark.parametrize("name", GLOBALS)
def test_same_solutions_as_gecode(name, tmp_path):
    for seed in range(SEEDS):
        writer = Writer(seed + 1000 * SEEDS * len(name))
        constraint = GLOBALS[name](writer)
        lines = [f"var {set(values)}: {variable};" for variable, _, values in writer.declarations]
        if seed % 5 == 4 and name not in NOT_REIFIABLE:
            lines, constraint = [*lines, "var bool: holds;"], f"holds <-> ({constraint})"
        options = [{}, {}, {"int_encoding": "log"}, {"without": "propagate,simplify"}, {}][seed % 5]
        compare("\n".join([*lines, f"constraint {constraint};"]), tmp_path, **options)


def test_empty_arrays(tmp_path):
    constraints = "".join(f"constraint {constraint};\n" for constraint in EMPTY)
    compare(f"var 0..2: v0; var 0..2: v1; array [1..0] of var 0..1: none = [];\n{constraints}", tmp_path)


@pytest.mark.parametrize(("name", "count"), [("circuit", 24), ("subcircuit", 85)])
def test_circuits_too_large_for_vertex_elimination(name, count):
    text = "".join(f"var 1..5: x{i} :: output_var;\n" for i in range(5))
    with overridden(most_elimination_clauses=0):
        run = Run(f"{text}constraint linenc_{name}([x0,x1,x2,x3,x4],1);\nsolve satisfy;", all_solutions=True)
    assert len(set(run.rows)) == count
