"""Integer programs, with and without the relaxation, beside HiGHS alone. It takes `compare`'s options.

    python -m benchmarks.programs --jobs 2 --solver CP-SAT=cpsat.msc

Each `--solver` adds a column.
"""

from pathlib import Path

from benchmarks import compare, highs
from fzn_linenc.compare import results, scores, tables
from fzn_linenc.compare.runs import Instance, Order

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
    textbook = [Instance("textbook", name, [CASES / f"{name}.mzn"]) for name in TEXTBOOK]
    generated = [each for each in compare.generated_instances(given) if each.family in GENERATED]
    programs = compare.matching(textbook + generated, given.only)
    solvers = {
        "linenc": ["linenc"],
        "No relaxation": ["linenc", "--without", "relaxation"],
        "HiGHS": [str(highs.configuration(given.out.resolve()))],
        **dict(map(compare.named_command, given.solver or [])),
    }
    orders = [Order(program, *solver, given.time) for program in programs for solver in solvers.items()]
    table = scores.tabulate(runs := compare.fulfil(orders, given), list(solvers))
    rows = [[f"`{p.name}`", *[table[p.name][solver].summary() for solver in solvers]] for p in programs]
    print(tables.markdown(["Model", *solvers], rows))
    results.require_agreement(runs)


if __name__ == "__main__":
    compare.as_command(main)
