"""Integer programs, with and without the relaxation, beside HiGHS alone. It takes `compare`'s options.

    python -m benchmarks.programs --jobs 2 --solver CP-SAT=cpsat.msc

Each `--solver` adds a column.
"""

import re
from pathlib import Path

from benchmarks import compare, highs, instances, scores, tables
from benchmarks.instances import Instance

CASES = Path(__file__).parent.parent / "tests" / "cases"
TEXTBOOK = [
    "transport",
    "assignment_by_lookup",
    "warehouses",
    "shift_cover",
    "tour",
    "bin_packing_total_weight",
]
GENERATED = ["knapsack", "knapsack-n80", "pseudo_boolean", "integer_program"]


def main() -> None:
    given = compare.parse(count=1, seed=101)
    generated = instances.generated(given.out / "data", range(given.seed, given.seed + given.count))
    programs = [Instance("textbook", name, [CASES / f"{name}.mzn"]) for name in TEXTBOOK]
    programs += [instance for instance in generated if instance.family in GENERATED]
    names = [program.name for program in programs if re.search(given.only, program.name)]
    solvers = {
        "linenc": ["linenc"],
        "No relaxation": ["linenc", "--without", "relaxation"],
        "HiGHS": [str(highs.configuration(given.out.resolve()))],
        **dict(map(compare.named_command, given.solver or [])),
    }
    orders = [(p, *solver, given.time) for p in programs if p.name in names for solver in solvers.items()]
    table = scores.tabulate(runs := compare.fulfil(orders, given), list(solvers))
    rows = [[f"`{name}`", *[table[name][solver].summary() for solver in solvers]] for name in names]
    print(tables.markdown(["Model", *solvers], rows))
    compare.refuse_wrong(runs)


if __name__ == "__main__":
    compare.as_command(main)
