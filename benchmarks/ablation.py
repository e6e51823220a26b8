"""Leaves out each presolve pass and search ingredient in turn. It takes `compare`'s instances and options.

    python -m benchmarks.ablation --challenge ~/mzn-challenge --list benchmarks/tuning.txt --time 6

Runs repeat exactly, so a name is left out only where the full run used it, and only where that run found an
answer. Each instance is flattened once, outside the limit.
"""

import argparse
from functools import partial

from benchmarks import compare, measure
from fzn_linenc.compare import results, runner, scores, tables
from fzn_linenc.compare.performer import perform
from fzn_linenc.compare.runs import Instance, Order, Run
from fzn_linenc.options import PRESOLVE_PASSES, SEARCH_INGREDIENTS, Options

FULL = "full"
NAMES = (*PRESOLVE_PASSES, *SEARCH_INGREDIENTS)
SETTINGS = {FULL: Options(verbose=True), **{name: Options(without=name) for name in NAMES}}


def flattened(instance: Instance, given: argparse.Namespace) -> Instance:
    target = given.out / "flat" / f"{instance.name}.fzn"
    target.parent.mkdir(parents=True, exist_ok=True)
    return instance._replace(files=[measure.flatten(target, *instance.files)])


def fulfil(pairs: list[tuple[Instance, str]], given: argparse.Namespace) -> list[Run]:
    orders = [Order(instance, name, SETTINGS[name].flags(), given.time) for instance, name in pairs]
    return runner.fulfil(orders, partial(perform, SETTINGS), given.out, given.jobs, given.cluster)


def summary(table: scores.Table, name: str) -> list[str]:
    used = {instance: row for instance, row in table.items() if name in row}
    if not used:
        return [f"`{name}`", "0", "", "", ""]
    points = [scores.points(row[FULL], row[name]) for row in used.values()]
    share = tables.share_with_interval(used, FULL, name)
    return [f"`{name}`", str(len(used)), str(points.count(1)), str(points.count(0)), share]


def main() -> None:
    given = compare.parse(time=6)
    instances = {each.name: flattened(each, given) for each in compare.chosen_instances(given)}
    runs = fulfil([(instance, FULL) for instance in instances.values()], given)
    used = [(instances[run.instance], name) for run in runs if scores.is_answered(run) for name in run.used]
    runs += fulfil(used, given)
    table = {name: {run.solver: run for run in runs if run.instance == name} for name in instances}
    for row in table.values():
        scores.mark_refuted(row)
    head = ["Name", "Used on", "Wins", "Losses", "Share with it"]
    print(tables.markdown(head, [summary(table, name) for name in NAMES]))
    results.require_agreement(runs)


if __name__ == "__main__":
    compare.as_command(main)
