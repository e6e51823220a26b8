"""The paper's experiments on MIPLIB and on pseudo-Boolean competition instances, from folders of such files.

    python -m benchmarks.public --miplib FOLDER --pb FOLDER --jobs 2

Only the files that meet the paper's conditions are run. The others are listed with the reason.
"""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks import compare, highs, paper
from benchmarks.paper import Claim
from fzn_linenc import LinencError
from fzn_linenc.cli.arguments import options_with
from fzn_linenc.compare import performer, results, runner, scores, tables
from fzn_linenc.compare.runs import Instance, Order, Run
from fzn_linenc.flatzinc.source import decode
from fzn_linenc.formats import mps, opb
from fzn_linenc.formats.compression import expanded
from fzn_linenc.options import Options

SETTINGS = ("adder", "bdd-dec", "support", "sn", "mdd", "ld-sn", "ld-mdd", "lcg", "highs", "default")
_DUELS = [
    ("MDD beats Support", "mdd", "support"),
    ("MDD beats Adder", "mdd", "adder"),
    ("SN beats Adder", "sn", "adder"),
    ("LD-MDD beats MDD", "ld-mdd", "mdd"),
    ("LD-MDD beats LCG", "ld-mdd", "lcg"),
    ("LD-SN beats LCG", "ld-sn", "lcg"),
    ("MIP beats LD-MDD", "highs", "ld-mdd"),
]
_WIDEST, _LONGEST, _HEAVIEST, _MOST_ROWS = 100_000, 20_000, 4000, 100_000  # the paper's limits on MIPLIB


def _unfit_program(text: str) -> str | None:
    program = mps.parse(text)
    columns, rows = program.columns.values(), [row.terms for row in program.rows]
    weights = [weight for terms in (*rows, program.objective) for weight in terms.values()]
    faults = {
        "continuous columns": not all(column.is_integer for column in columns),
        "wide or unbounded columns": any(column.hi - column.lo > _WIDEST for column in columns),
        "fractional coefficients": any(weight.denominator > 1 for weight in weights),
        "large coefficients": any(abs(weight) > _HEAVIEST for terms in rows for weight in terms.values()),
        "long or many rows": len(rows) >= _MOST_ROWS or any(len(terms) > _LONGEST for terms in rows),
    }
    return next(filter(faults.__getitem__, faults), None)


def _unfit_formula(text: str) -> str | None:
    model = opb.parse(text)
    sums = [constraint.args[0] for constraint in model.constraints if constraint.name.startswith("bool_lin")]
    faults = {
        "no objective": model.goal == "satisfy",
        "products": any(constraint.name.endswith("_reif") for constraint in model.constraints),
        "only clauses and cardinality constraints": all(
            len({*map(abs, weights)} - {0}) < 2 for weights in sums
        ),
    }
    return next(filter(faults.__getitem__, faults), None)


class Family(NamedTuple):
    input_format: str
    unfit: Callable[[str], str | None]


FAMILIES = {"miplib": Family("mps", _unfit_program), "pb": Family("opb", _unfit_formula)}


def selected(name: str, folder: Path, only: str) -> list[Instance]:
    family, instances = FAMILIES[name], []
    endings = (f".{family.input_format}", ".gz", ".bz2", ".xz")
    files = [
        Instance(name, str(path.relative_to(folder)), [path])
        for path in sorted(folder.rglob("*"))
        if path.suffix in endings
    ]
    for instance in compare.matching(files, only):
        try:
            reason = family.unfit(decode(expanded(instance.files[0].read_bytes())))
        except LinencError as error:
            reason = str(error)
        if reason:
            print(f"{instance.name} is left out: {reason}", file=sys.stderr)
        else:
            instances.append(instance)
    return instances


def perform(order: Order) -> Run:
    options = options_with(order.command, Options(input_format=FAMILIES[order.instance.family].input_format))
    return (
        highs.perform(order, options)
        if order.solver == "highs"
        else performer.perform({order.solver: options}, order)
    )


def report(family: str, table: scores.Table) -> str:
    claims = [[text, *paper.verdict(table, Claim(text, family, *names))] for text, *names in _DUELS]
    rows = [[name, paper.figures(table, name)] for name in SETTINGS]
    return "\n".join(
        [
            f"## {family}: {len(table)} instances\n",
            tables.markdown(["Claim", "Share", "95% interval", "Verdict"], claims),
            tables.markdown(["", "Pseudo-harmonic distance; mean excess over the best cost; closed"], rows),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("--miplib", type=Path, metavar="FOLDER", help="MPS files, which may be compressed")
    add("--pb", type=Path, metavar="FOLDER", help="OPB files, which may be compressed")
    add("--only", default="", metavar="REGEX", help="only the files whose names match")
    add("--time", type=float, default=15, metavar="SECONDS", help="limit for each run (%(default)s)")
    add("--jobs", type=int, default=1, help="runs at a time (1)")
    add("--out", type=Path, default=Path("results"), metavar="FOLDER", help="for runs and tables")
    given = parser.parse_args()
    folders = {name: folder for name in FAMILIES if (folder := getattr(given, name))}
    if not folders:
        parser.error("give --miplib or --pb")
    orders = [
        Order(instance, name, compare.SETTINGS.get(name, name).split()[1:], given.time)
        for family, folder in folders.items()
        for instance in selected(family, folder, given.only)
        for name in SETTINGS
    ]
    runs = runner.fulfil(orders, perform, given.out, given.jobs, None)
    found = {
        family: scores.tabulate([run for run in runs if run.family == family], [*SETTINGS])
        for family in folders
    }
    text = "\n".join([report(family, table) for family, table in found.items() if table])
    (given.out / "claims.md").write_text(text)
    print(text)
    results.require_agreement(runs)


if __name__ == "__main__":
    compare.as_command(main)
