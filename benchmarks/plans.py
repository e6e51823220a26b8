"""Public routing and job shop instances, beside their best known costs. It takes `compare`'s options.

    python -m benchmarks.plans --routes Instances/CVRP --shops fjsp-instances --jobs 2

The folders are from PyVRP/Instances and SchedulingLab/fjsp-instances. It runs the ten smallest X instances
and Brandimarte's first ten, on the models of mzn_models/.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks import compare
from benchmarks.instances import MODELS
from fzn_linenc.compare import results, tables
from fzn_linenc.compare.runs import Instance, Order
from mzn_models import generate

_COUNT = 10
_SPARE_VEHICLES = 2  # beyond those of the best known solution

Known = tuple[str, generate.Data, int]  # a name, the data and the best known cost


def routes(folder: Path) -> Iterator[Known]:
    for path in sorted(folder.glob("X-n*.vrp"), key=lambda path: int(path.stem.split("-")[1][1:]))[:_COUNT]:
        head, places, demands, _ = re.split(r"\w+_SECTION", path.read_text())
        x, y = (list(map(int, places.split()[axis::3])) for axis in (1, 2))  # the depot is first
        best = path.with_suffix(".sol").read_text()
        data = {
            "customers": len(x) - 1,
            "vehicles": best.count("Route") + _SPARE_VEHICLES,
            "capacity": int(head.split()[-1]),
            "demand": list(map(int, demands.split()[3::2])),
            "x": [*x[1:], x[0]],
            "y": [*y[1:], y[0]],
        }
        yield path.stem, data, int(best.split()[-1])


def shops(folder: Path) -> Iterator[Known]:
    entries = json.loads((folder / "instances.json").read_text())
    for entry in [entry for entry in entries if entry["path"].startswith("brandimarte")][:_COUNT]:
        job, duration = [], []
        for number, line in enumerate((folder / entry["path"]).read_text().strip().splitlines()[1:]):
            words = map(int, line.split())
            for _ in range(next(words)):
                times = {next(words): next(words) for _ in range(next(words))}
                duration.append([times.get(machine, 0) for machine in range(entry["machines"])])
                job.append(number)
        data = {"machines": entry["machines"], "operations": len(job), "job": job, "duration": duration}
        yield entry["name"], data, entry["optimum"] or entry["bounds"]["upper"]


def main() -> None:
    given = compare.parse("--routes", "--shops")
    given.out.mkdir(parents=True, exist_ok=True)
    instances, best = [], {}
    for family, read, folder in (
        ("routing", routes, given.routes),
        ("flexible_job_shop", shops, given.shops),
    ):
        for name, data, best[name] in read(folder) if folder else ():
            (path := given.out / f"{name}.dzn").write_text(generate.as_dzn(data))
            instances.append(Instance(family, name, [MODELS / f"{family}.mzn", path]))
    solvers = dict(map(compare.named_command, given.solver or ["linenc"]))
    chosen = compare.matching(instances, given.only)
    runs = compare.fulfil(
        [Order(i, *solver, given.time) for i in chosen for solver in solvers.items()], given
    )
    rows = []
    for family, solver in dict.fromkeys((run.family, run.solver) for run in runs):
        own = [run for run in runs if (run.family, run.solver) == (family, solver)]
        gaps = [cost / best[run.instance] - 1 for run in own if (cost := run.cost_at())]
        figures = [f"{summary(gaps):.1%}" if gaps else "" for summary in (mean, max)]
        rows.append([family, solver, f"{len(gaps)} of {len(own)}", *figures])
    print(tables.markdown(["Model", "Solver", "Answered", "Mean excess", "Worst"], rows))
    results.require_agreement(runs)


if __name__ == "__main__":
    compare.as_command(main)
