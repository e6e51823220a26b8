"""Runs solvers or settings over the generated families or a MiniZinc Challenge checkout.

    python -m benchmarks.compare --only league
    python -m benchmarks.compare --challenge ~/mzn-challenge --solver linenc --solver chuffed

This is `fzn-linenc --compare` with each run made through MiniZinc. Finished runs are kept
in the results folder, so the same command resumes after an interruption.
"""

import argparse
import re
import shlex
import sys
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from benchmarks import instances, through_minizinc
from fzn_linenc import LinencError
from fzn_linenc.compare import results, runner, scores
from fzn_linenc.compare.runs import Instance, Order, Run

SETTINGS = {
    "auto": "linenc --without kernel,relaxation,on-demand",
    **{
        name: f"linenc --encoder {name}"
        for name in ("mdd", "support", "adder", "bdd", "bdd-dec", "lcg", "ld-mdd", "ld-sn")
    },
    "sn": "linenc --encoder sn --objective-encoder sn-opt",
    "mdd-ungrouped": "linenc --encoder mdd --grouping off",
    "sn-ungrouped": "linenc --encoder sn --objective-encoder sn-opt --grouping off",
    "default": "linenc",
}


def parse(*folders: str, **defaults: object) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("--solver", action="append", metavar="[NAME=]'ID FLAGS'", help="repeatable; default: the encoders")
    add("--challenge", type=Path, metavar="FOLDER", help="a checkout of MiniZinc/mzn-challenge")
    add("--list", type=Path, metavar="FILE", help="the data files to take from the checkout")
    add("--count", type=int, default=3, help="instances of each generated family (%(default)s)")
    add("--seed", type=int, default=1, help="of the first of them (%(default)s)")
    add("--only", default="", metavar="REGEX", help="only the instances whose names match")
    add("--time", type=float, default=20, metavar="SECONDS", help="limit for each run (%(default)s)")
    add("--jobs", type=int, default=1, help="runs at a time (1)")
    add("--cluster", metavar="ADDRESS", help="a Dask scheduler, whose threads each take one run at a time")
    add("--out", type=Path, default=Path("results"), metavar="FOLDER", help="for runs, tables and plots")
    for flag in folders:
        add(flag, type=Path, metavar="FOLDER")
    parser.set_defaults(**defaults)
    return parser.parse_args()


def named_command(text: str) -> tuple[str, list[str]]:
    name, command = match.groups() if (match := re.fullmatch(r"([\w.-]+)=(.*)", text)) else (text, text)
    return name, shlex.split(command)


def compare(given: argparse.Namespace) -> scores.Table:
    solvers = dict(map(named_command, given.solver or map("=".join, SETTINGS.items())))
    orders = [
        Order(instance, solver, command, given.time)
        for instance in chosen_instances(given)
        for solver, command in solvers.items()
    ]
    table = scores.tabulate(fulfil(orders, given), list(solvers))
    present(table, list(solvers), given)
    return table


def chosen_instances(given: argparse.Namespace) -> list[Instance]:
    given.out.mkdir(parents=True, exist_ok=True)
    if given.challenge:
        return matching(instances.from_challenge(given.challenge, given.list), given.only)
    seeds = range(given.seed, given.seed + given.count)
    return matching(instances.generated(given.out / "data", seeds), given.only)


def matching(found: list[Instance], pattern: str) -> list[Instance]:
    if chosen := [instance for instance in found if re.search(pattern, instance.name)]:
        return chosen
    raise FileNotFoundError("no instance was found")


def fulfil(orders: list[Order], given: argparse.Namespace) -> list[Run]:
    if given.cluster and find_spec("cloudpickle"):
        import cloudpickle

        cloudpickle.register_pickle_by_value(through_minizinc)  # which is not installed with linenc
    return runner.fulfil(orders, through_minizinc.perform, given.out, given.jobs, given.cluster)


def present(table: scores.Table, solvers: list[str], given: argparse.Namespace) -> None:
    print(results.write_results(table, solvers, given.time, given.out))
    results.require_agreement([run for row in table.values() for run in row.values()])


def as_command(main: Callable[[], object]) -> None:
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command to resume.")
    except (OSError, LinencError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    as_command(lambda: compare(parse()))
