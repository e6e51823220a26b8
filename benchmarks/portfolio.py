"""Runs each of the first 16 workers alone, and simulates portfolios of them. It takes `compare`'s options.

    python -m benchmarks.portfolio --challenge ~/mzn-challenge --list benchmarks/tuning.txt

A simulated portfolio has the best of its members' answers at each time. It leaves out what workers gain from
each other, and what they lose by sharing a machine.
"""

import shlex

from benchmarks import compare
from fzn_linenc.compare import scores
from fzn_linenc.options import Options
from fzn_linenc.run import portfolio

SIZES = (2, 4, 8, 16)


def commands() -> dict[str, str]:
    """For each worker's name, what follows `minizinc --solver`."""
    names = [name.replace(" ", "-") for name in portfolio.ROLES]
    names += [f"neighbourhoods-{number}" for number in range(1, SIZES[-1])]
    roles = [portfolio.role(Options(processes=SIZES[-1]), number) for number in range(SIZES[-1])]
    return {
        name: shlex.join(["linenc", *role.but(processes=1, memory_limit=0).flags()])
        for name, role in zip(names, roles)
    }


def share(table: scores.Table, members: list[str], rival: str) -> float:
    return scores.share(scores.with_team(table, "team", members), "team", rival)


def by_gain(table: scores.Table, names: list[str]) -> list[str]:
    """After the first, each is the one that wins most against the portfolio of those before it."""
    order = names[:1]
    while rest := [name for name in names if name not in order]:
        so_far = scores.with_team(table, "so far", order)
        order.append(max(rest, key=lambda name: share(so_far, [*order, name], "so far")))
    return order


def main() -> None:
    given, names = compare.parse(), list(commands())
    given.solver = [f"{name}={command}" for name, command in commands().items()]
    table = compare.compare(given)
    print("Simulated share of the points against the first worker alone:")
    for size in SIZES:
        print(f"  {size} workers: {share(table, names[:size], names[0]):.0%}")
    print("By marginal gain:", ", ".join(by_gain(table, names)))


if __name__ == "__main__":
    compare.as_command(main)
