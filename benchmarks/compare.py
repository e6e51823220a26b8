"""Runs solvers or settings over the generated families or a MiniZinc Challenge checkout.

    python -m benchmarks.compare --only league
    python -m benchmarks.compare --challenge ~/mzn-challenge --solver linenc --solver chuffed

Finished runs are kept in the results folder, so the same command resumes after an interruption.
"""

import argparse
import json
import re
import shlex
import sys
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path

from benchmarks import instances, runs, scores, tables
from benchmarks.cluster import Order, on_cluster
from benchmarks.runs import Run
from fzn_linenc import LinencError

SETTINGS = {
    "auto": "linenc --without relaxation,construct,subproblems,on-demand",
    **{
        name: f"linenc --encoder {name}"
        for name in ("mdd", "support", "adder", "bdd", "bdd-dec", "lcg", "ld-mdd", "ld-sn")
    },
    "sn": "linenc --encoder sn --objective-encoder sn-opt",
    "mdd-ungrouped": "linenc --encoder mdd --grouping off",
    "sn-ungrouped": "linenc --encoder sn --objective-encoder sn-opt --grouping off",
    "default": "linenc",
}


def parse(**defaults: object) -> argparse.Namespace:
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
    parser.set_defaults(**defaults)
    return parser.parse_args()


def named_command(text: str) -> tuple[str, list[str]]:
    name, command = match.groups() if (match := re.fullmatch(r"([\w.-]+)=(.*)", text)) else (text, text)
    return name, shlex.split(command)


def load(log: Path) -> list[Run]:
    """A line that an interruption cut short is dropped."""
    lines = log.read_text().splitlines() if log.exists() else []
    return [Run(**json.loads(line)) for line in lines if line.endswith("}")]


def compare(given: argparse.Namespace) -> scores.Table:
    solvers = dict(map(named_command, given.solver or map("=".join, SETTINGS.items())))
    orders = [
        (instance, solver, command, given.time)
        for instance in chosen_instances(given)
        for solver, command in solvers.items()
    ]
    table = scores.tabulate(fulfil(orders, given), list(solvers))
    present(table, list(solvers), given)
    return table


def chosen_instances(given: argparse.Namespace) -> list[instances.Instance]:
    given.out.mkdir(parents=True, exist_ok=True)
    if given.challenge:
        return matching(instances.from_challenge(given.challenge, given.list), given.only)
    return matching(generated_instances(given), given.only)


def generated_instances(given: argparse.Namespace) -> list[instances.Instance]:
    return instances.generated(given.out / "data", range(given.seed, given.seed + given.count))


def matching(found: list[instances.Instance], pattern: str) -> list[instances.Instance]:
    if chosen := [instance for instance in found if re.search(pattern, instance.name)]:
        return chosen
    raise FileNotFoundError("no instance was found")


def fulfil(orders: list[Order], given: argparse.Namespace) -> list[Run]:
    """The runs that are in the log already, and then the rest."""
    log = given.out / "runs.jsonl"
    wanted = {(instance.name, solver): (command, limit) for instance, solver, command, limit in orders}
    done = {
        (run.instance, run.solver): run
        for run in load(log)
        if wanted.get((run.instance, run.solver)) == (run.command, run.limit)
    }
    missing = [order for order in orders if (order[0].name, order[1]) not in done]
    with closing(
        on_cluster(missing, given.cluster) if given.cluster else _here(missing, given.jobs)
    ) as results:
        for run in results:
            done[run.instance, run.solver] = run
            with log.open("a") as file:
                file.write("\n" + json.dumps(asdict(run)))
            show_progress(f"[{len(done)}/{len(wanted)}]", run)
    return list(done.values())


def show_progress(count: str, run: Run) -> None:
    print(count, f"{run.instance} {run.solver}: {run.summary()}", file=sys.stderr)


def _here(orders: list[Order], jobs: int) -> Generator[Run, None, None]:
    pool = ThreadPoolExecutor(jobs)
    try:
        for future in as_completed([pool.submit(runs.perform, *order) for order in orders]):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def present(table: scores.Table, solvers: list[str], given: argparse.Namespace) -> None:
    report = tables.report(table, solvers)
    (given.out / "tables.md").write_text(report)
    print(report)
    if find_spec("matplotlib"):
        from benchmarks import plots

        plots.over_time(table, solvers, given.time, given.out / "over-time.png")
    else:
        print("For the plot, install matplotlib and run this again.", file=sys.stderr)
    refuse_wrong([run for row in table.values() for run in row.values()])


def refuse_wrong(finished: list[Run]) -> None:
    if any(run.is_wrong for run in finished):
        sys.exit("error: some answers were wrong")


def as_command(main: Callable[[], object]) -> None:
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command to resume.")
    except (OSError, LinencError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    as_command(lambda: compare(parse()))
