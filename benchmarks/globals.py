"""Each global of mznlib/ beside the standard decomposition: python -m benchmarks.globals"""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import flatten, linenc
from fzn_linenc.compare.tables import markdown

_PRELUDE = """
include "globals.mzn";
array [1..30] of var 1..30: x;
function int: noise(int: i, int: most) = (i * i * 7919 + i * 104729) mod 10007 mod most + 1;
function array [int] of int: noises(int: n, int: most) = [noise(i + most, most) | i in 1..n];
"""
_OTHERS = "let { array [1..30] of var 1..30: y } in "
CONSTRAINTS = {
    "all_different": "all_different(x)",
    "alldifferent_except_0": "alldifferent_except_0([item - 1 | item in x])",
    "inverse": _OTHERS + "inverse(x, y)",
    "table": "let { array [int, int] of int: rows = array2d(1..400, 1..5, noises(2000, 30)) } in"
    " forall (i in 0..5) (table([x[4 * i + j] | j in 1..5], rows))",
    "regular": "regular(x, 12, 30, array2d(1..12, 1..30, [s - 1 | s in noises(360, 13)]), 1, 1..3)",
    "circuit": "circuit(x)",
    "subcircuit": "subcircuit(x)",
    "cumulative": "cumulative(x, noises(30, 6), noises(30, 5), 11)",
    "disjunctive": "disjunctive([3 * item | item in x], noises(30, 3))",
    "diffn": _OTHERS + "diffn(x, y, noises(30, 7), noises(30, 8))",
    "global_cardinality": "global_cardinality(x, [v | v in 1..10], noises(10, 3))",
    "among": "among(12, x, {2, 3, 5, 7, 11, 13})",
    "nvalue": "nvalue(7, x)",
    "value_precede": "value_precede(3, 4, x)",
    "sliding_sum": "sliding_sum(40, 50, 4, x)",
}


def main(folder: str) -> None:
    rows = []
    for name, constraint in CONSTRAINTS.items():
        model, cells = Path(folder, "model.mzn"), []
        model.write_text(f"{_PRELUDE}constraint {constraint};\n")
        for library in [], ["-G", "std"]:
            file = flatten(model.with_suffix(".fzn"), *library, model)
            clauses = int(linenc("--encode-only", file).statistics["satClauses"])
            cells += [f"{file.read_text().count('constraint '):,}", f"{clauses:,}"]
        rows.append([name, *cells])
    print(markdown(["Global", "FlatZinc constraints", "Clauses", "Standard: constraints", "Clauses"], rows))


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(scratch)
