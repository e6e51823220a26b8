"""Leaves out each presolve pass and search ingredient in turn. It takes `compare`'s instances and options.

    python -m benchmarks.ablation --challenge ~/mzn-challenge --list benchmarks/tuning.txt --time 6

Runs repeat exactly, so a name is left out only where the full run used it, and only where that run found an
answer. Each instance is flattened once, outside the limit.
"""

import re
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks import compare, measure, runs, scores, tables
from benchmarks.instances import Instance
from benchmarks.runs import Run
from fzn_linenc.options import PRESOLVE_PASSES, SEARCH_INGREDIENTS

FULL = "full"


def ablate(instance: Instance, limit: float) -> dict[str, Run]:
    """The full run, and one without each name that it used."""
    sense = runs.sense_of(instance.files)
    with tempfile.TemporaryDirectory() as folder:
        flat = measure.flatten(Path(folder, "model.fzn"), *instance.files)

        def run(name: str) -> tuple[Run, list[str]]:
            flags = [] if name == FULL else ["--without", name]
            blank = Run(instance.family, instance.name, name, flags, limit, sense)
            return blank, _perform(blank, flat)

        full, used = run(FULL)
        row = {FULL: full, **{name: run(name)[0] for name in used if scores.is_answered(full)}}
    for number, each in enumerate(row.values(), 1):
        compare.show_progress(f"[{number}/{len(row)}]", each)
    return row


def _perform(run: Run, flat: Path) -> list[str]:
    """Fills in the run, and returns the names that it used. linenc's own checker has passed its solutions."""
    words = [measure.COMMAND, "-s", "-v", "-t", round(1000 * run.limit), *run.command, flat]
    started = time.monotonic()
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True)
    seconds, lines = round(time.monotonic() - started, 2), done.stdout.splitlines()
    if "----------" in lines:
        objective = re.findall(r"mzn-stat: objective=(-?\d+)", done.stdout) or [0]
        run.trace, run.checked = [(seconds, run.sense * int(objective[-1]))], True
    if {"==========", "=====UNSATISFIABLE====="} & set(lines) or (run.trace and not run.sense):
        run.closed = seconds
    run.fault = "error" if done.returncode else ""
    return ", ".join(re.findall(r"(?m)^ *[\d.]+  using (.*)", done.stderr)).replace(",", " ").split()


def summary(table: scores.Table, name: str) -> list[str]:
    used = {instance: row for instance, row in table.items() if name in row}
    if not used:
        return [f"`{name}`", "0", "", "", ""]
    points = [scores.points(row[FULL], row[name]) for row in used.values()]
    share = tables.share_with_interval(used, FULL, name)
    return [f"`{name}`", str(len(used)), str(points.count(1)), str(points.count(0)), share]


def main() -> None:
    given = compare.parse(time=6)
    instances = compare.chosen_instances(given)
    with ThreadPoolExecutor(given.jobs) as pool:
        rows = list(pool.map(partial(ablate, limit=given.time), instances))
    table = {instance.name: row for instance, row in zip(instances, rows)}
    for row in rows:
        scores.mark_refuted(row)
    head = ["Name", "Used on", "Wins", "Losses", "Share with it"]
    print(tables.markdown(head, [summary(table, name) for name in (*PRESOLVE_PASSES, *SEARCH_INGREDIENTS)]))
    compare.refuse_wrong([run for row in rows for run in row.values()])


if __name__ == "__main__":
    compare.as_command(main)
