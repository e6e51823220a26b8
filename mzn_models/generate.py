"""Writes seeded data for the models in this folder.

    python mzn_models/generate.py knapsack --seed 3 n=40 amax=32 > data.dzn

The first six families follow the experiments of Abío, Mayer-Eichberger and Stuckey. They are
stand-ins for the original data: PSPLIB, COLOR08, real leagues, the Pseudo-Boolean Competition and MIPLIB.
"""

import argparse
import inspect
from collections.abc import Callable
from itertools import combinations
from random import Random
from typing import Any

Data = dict[str, Any]
Row = tuple[dict[int, int], int]  # coefficients by column, and their upper bound


def knapsack(random: Random, n: int = 15, m: int = 20, d: int = 20, amax: int = 10) -> Data:
    """The paper gives no capacities. Here each is a random 30 to 70% of its row's greatest sum."""
    profit, *weight = [[random.randint(0, amax) for _ in range(n)] for _ in range(m + 1)]
    capacity = [int(d * sum(row) * random.uniform(0.3, 0.7)) for row in weight]
    return {"n": n, "m": m, "d": d, "profit": profit, "weight": weight, "capacity": capacity}


def rcpsp(random: Random, tasks: int = 60, resources: int = 4, capacity: int = 25) -> Data:
    """Durations and demands from 1 to 10, with up to three near successors, as in PSPLIB."""
    duration = [random.randint(1, 10) for _ in range(tasks)]
    demand = [[random.randint(1, 10) * (random.random() < 0.7) for _ in duration] for _ in range(resources)]
    near = [range(task + 1, min(task + tasks // 3, tasks) + 1) for task in range(1, tasks + 1)]
    return {
        "tasks": tasks,
        "resources": resources,
        "duration": duration,
        "demand": demand,
        "capacity": [random.randint(max(10, capacity - 5), max(10, capacity + 5)) for _ in demand],
        "successors": [set(random.sample(later, min(len(later), random.randint(1, 3)))) for later in near],
        "horizon": sum(duration),
    }


def colouring(random: Random, nodes: int = 60, colours: int = 7, density: int = 20, amax: int = 4) -> Data:
    """A hidden colouring keeps the graph colourable. `density` is the percentage of the edges it allows."""
    hidden = [random.randrange(colours) for _ in range(nodes)]
    allowed = [[a + 1, b + 1] for a, b in combinations(range(nodes), 2) if hidden[a] != hidden[b]]
    return {
        "nodes": nodes,
        "colours": colours,
        "weight": [random.randint(1, amax) for _ in hidden],
        "edge": sorted(random.sample(allowed, len(allowed) * density // 100)),
    }


def league(random: Random, teams: int = 12, wishes: int = 16, limit: int = 40) -> Data:
    def table(cell: Callable[[], int]) -> list[list[int]]:
        return [[cell() for _ in range(wishes)] for _ in range(teams)]

    return {
        "teams": teams,
        "gap": teams // 3,
        "limit": limit,
        "wishes": wishes,
        "wish_week": table(lambda: random.randint(1, 2 * (teams - 1))),
        "wish": table(lambda: random.choice((-1, -1, 0, 0, random.randint(1, teams)))),
        "weight": table(lambda: random.choice((1, 5, 10))),
    }


def pseudo_boolean(random: Random, n: int = 150, amax: int = 20) -> Data:
    """Many three-literal clauses and some weighted rows, all met by a hidden assignment."""
    hidden = [random.randint(0, 1) for _ in range(n)]
    rows: list[Row] = []
    while len(rows) < 3 * n:
        signs = {column: random.choice((-1, 1)) for column in random.sample(range(n), 3)}
        bound = sum(sign > 0 for sign in signs.values()) - 1
        rows += [(signs, bound)] if _activity(signs, hidden) <= bound else []
    rows += [_row_around(random, hidden, min(25, n), amax) for _ in range(n // 6)]
    return _program([1] * n, [random.randint(1, amax) for _ in hidden], rows)


def integer_program(random: Random, n: int = 50, d: int = 10, amax: int = 20) -> Data:
    """General integers, each with a fixed charge, under sparse rows that a hidden point meets."""
    hidden = [random.randint(0, d) for _ in range(n)]
    rows = [_row_around(random, hidden, min(8, n), amax) for _ in range(n)]
    rows += [({column: 1, n + column: -d}, 0) for column in range(n)]
    costs = [random.randint(1, 5) for _ in hidden] + [random.randint(5, amax + 5) for _ in hidden]
    return _program([d] * n + [1] * n, costs, rows)


def roster(random: Random, staff: int = 30, weeks: int = 4, shifts: int = 3, wishes: int = 8) -> Data:
    """The contracts about meet the need. `wishes` is their number for each person."""
    days, people = range(1, 7 * weeks + 1), range(1, staff + 1)
    contract = [weeks * random.choice((3, 4, 5, 5)) for _ in people]
    mean = sum(contract) / len(days) / shifts
    return {
        "staff": staff,
        "weeks": weeks,
        "shifts": shifts,
        "longest_run": 5,
        "need": [[round(mean * random.uniform(0.75, 1.25)) for _ in range(shifts)] for _ in days],
        "contract": contract,
        "wish": [
            [person, day, random.randint(1, shifts + 1), random.randint(1, 5)]
            for person in people
            for day in random.sample(days, min(wishes, len(days)))
        ],
    }


def timetable(random: Random, classes: int = 10, teachers: int = 16, days: int = 5, periods: int = 6) -> Data:
    """The lessons come from a hidden timetable, in which a tenth of the classes are free at any time."""
    week, staff = range(days * periods), range(1, teachers + 1)
    rooms = max(min(classes, teachers) * 9 // 10, 1)
    taught_by = {group: random.sample(staff, min(8, teachers)) for group in range(1, classes + 1)}
    lessons, idle = [], {teacher: set(week) for teacher in staff}
    for period in week:
        for group in random.sample(list(taught_by), rooms):
            if free := [teacher for teacher in taught_by[group] if period in idle[teacher]]:
                lessons.append((group, teacher := random.choice(free)))
                idle[teacher].remove(period)
    lessons.sort()
    return {
        "days": days,
        "periods": periods,
        "rooms": rooms,
        "lessons": len(lessons),
        "class": [group for group, _ in lessons],
        "teacher": [teacher for _, teacher in lessons],
        "away": [set(random.sample(sorted(free), len(free) // 3)) for free in idle.values()],
    }


def routing(random: Random, customers: int = 40, capacity: int = 60) -> Data:
    """The depot is in the middle, and there are vehicles to spare."""
    demand = [random.randint(1, min(20, capacity)) for _ in range(customers)]
    x, y = ([*[random.randint(0, 100) for _ in demand], 50] for _ in range(2))
    vehicles = sum(demand) * 6 // (5 * capacity) + 2
    return {
        "customers": customers,
        "vehicles": vehicles,
        "capacity": capacity,
        "demand": demand,
        "x": x,
        "y": y,
    }


def flexible_job_shop(random: Random, jobs: int = 10, steps: int = 5, machines: int = 6) -> Data:
    """Each step of a job suits up to three machines."""

    def durations() -> list[int]:
        able = random.sample(range(machines), random.randint(1, min(3, machines)))
        return [random.randint(5, 40) * (machine in able) for machine in range(machines)]

    job = [number for number in range(1, jobs + 1) for _ in range(steps)]
    return {"machines": machines, "operations": len(job), "job": job, "duration": [durations() for _ in job]}


def _activity(coefficients: dict[int, int], point: list[int]) -> int:
    return sum(coefficient * point[column] for column, coefficient in coefficients.items())


def _row_around(random: Random, point: list[int], width: int, amax: int) -> Row:
    """Mostly a covering row, so that it pulls against the costs."""
    columns = random.sample(range(len(point)), width)
    coefficients = {column: random.randint(1, amax) * random.choice((-1, -1, 1)) for column in columns}
    return coefficients, _activity(coefficients, point) + random.randint(0, 2 * amax)


def _program(most: list[int], cost: list[int], rows: list[Row]) -> Data:
    entries, columns, coefficients = [], [], []
    for row, _ in rows:
        entries.append(range(len(columns) + 1, len(columns) + len(row) + 1))
        columns += [column + 1 for column in row]
        coefficients += row.values()
    bounds = [bound for _, bound in rows]
    return {
        "most": most,
        "cost": cost,
        "bound": bounds,
        "entries": entries,
        "column": columns,
        "coefficient": coefficients,
    }


# Each family's generator and model.
FAMILIES: dict[str, tuple[Callable[..., Data], str]] = {
    "knapsack": (knapsack, "multi_knapsack.mzn"),
    "rcpsp": (rcpsp, "rcpsp.mzn"),
    "colouring": (colouring, "colouring.mzn"),
    "league": (league, "league.mzn"),
    "pseudo_boolean": (pseudo_boolean, "linear_program.mzn"),
    "integer_program": (integer_program, "linear_program.mzn"),
    "roster": (roster, "roster.mzn"),
    "timetable": (timetable, "timetable.mzn"),
    "routing": (routing, "routing.mzn"),
    "flexible_job_shop": (flexible_job_shop, "flexible_job_shop.mzn"),
}


def dzn(family: str, seed: int, **sizes: int) -> str:
    return as_dzn(FAMILIES[family][0](Random(seed), **sizes))


def as_dzn(data: Data) -> str:
    return "".join(f"{name} = {_literal(value)};\n" for name, value in data.items())


def _literal(value: Any) -> str:
    if isinstance(value, range):
        return f"{value.start}..{value.stop - 1}"
    if isinstance(value, set):
        return "{" + ", ".join(map(str, sorted(value))) + "}"
    if isinstance(value, list) and value and isinstance(value[0], list):
        return "[|" + "\n  |".join(", ".join(map(str, row)) for row in value) + "|]"
    return "[" + ", ".join(map(_literal, value)) + "]" if isinstance(value, list) else str(value)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("sizes", nargs="*", metavar="NAME=N", help="parameters of the generator")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_intermixed_args()
    _, *known = inspect.signature(FAMILIES[given.family][0]).parameters
    sizes = {}
    for word in given.sizes:
        name, _, number = word.partition("=")
        if name not in known or not number.isdecimal() or not int(number):
            parser.error(f"{word} must be NAME=N, with N above 0 and NAME one of {', '.join(known)}")
        sizes[name] = int(number)
    print(f"% {' '.join(['generate.py', given.family, '--seed', str(given.seed), *given.sizes])}")
    print(dzn(given.family, given.seed, **sizes), end="")


if __name__ == "__main__":
    main()
