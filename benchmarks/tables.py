"""Markdown tables."""

from collections.abc import Iterable, Sequence
from statistics import mean

from benchmarks import scores
from benchmarks.scores import Table


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in [header, ["---"] * len(header), *rows])


def report(table: Table, solvers: list[str]) -> str:
    sections = {
        "Totals, and each row's share of the Challenge points, where 50% is a tie": _totals(table, solvers),
        "Pseudo-harmonic distance, and mean seconds to close": _families(table, solvers),
        "Instances": markdown(
            ["Instance", *solvers],
            [[instance, *[row[solver].summary() for solver in solvers]] for instance, row in table.items()],
        ),
    }
    return "\n".join(f"## {title}\n\n{body}" for title, body in sections.items())


def _totals(table: Table, solvers: list[str]) -> str:
    tests = {
        "Answered": scores.is_answered,
        "Closed": scores.is_closed,
        "Wrong": lambda run: run.is_wrong,
        "Errors": lambda run: run.fault == "error",
        "Unchecked": lambda run: bool(run.trace) and not run.checked,
    }
    rows = [
        [
            solver,
            *[sum(test(row[solver]) for row in table.values()) for test in tests.values()],
            *["" if rival == solver else f"{scores.share(table, solver, rival):.0%}" for rival in solvers],
            _against_the_rest(table, solver, solvers),
        ]
        for solver in solvers
    ]
    rivals = [f"vs {rival}" for rival in (*solvers, "the best of the rest")]
    return markdown([f"{len(table)} instances", *tests, *rivals], rows)


def _against_the_rest(table: Table, solver: str, solvers: list[str]) -> str:
    rest = [rival for rival in solvers if rival != solver]
    return f"{scores.share(scores.with_team(table, '', rest), solver, ''):.0%}" if rest else ""


def _families(table: Table, solvers: list[str]) -> str:
    families: dict[str, Table] = {}
    for instance, row in table.items():
        families.setdefault(row[solvers[0]].family, {})[instance] = row

    def cell(family: Table, solver: str) -> str:
        seconds = mean(scores.seconds_to_close(row[solver]) for row in family.values())
        return f"{scores.distance(family, solver):.3g} ({seconds:.1f} s)"

    rows = [[solver, *[cell(family, solver) for family in families.values()]] for solver in solvers]
    return markdown(["", *families], rows)
