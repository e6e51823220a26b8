"""Markdown tables."""

import re
from collections.abc import Callable, Iterable, Sequence
from statistics import mean

from fzn_linenc.compare import scores
from fzn_linenc.compare.runs import Run
from fzn_linenc.compare.scores import Table
from fzn_linenc.flatzinc.model import plain_text

_REST = "the best of the rest"


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in [header, ["---"] * len(header), *rows])


def _as_text(name: str) -> str:
    """The name of a file or a setting, which must start no cell, link or tag."""
    return re.sub(r"[\\|<\[*`&]", r"\\\g<0>", plain_text(name))


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return markdown(list(map(_as_text, header)), [[_as_text(str(cell)) for cell in row] for row in rows])


def share_with_interval(table: Table, solver: str, rival: str) -> str:
    low, high = scores.share_interval(table, solver, rival)
    return f"{scores.share(table, solver, rival):.0%} ({100 * low:.0f} to {100 * high:.0f})"


def report(table: Table, solvers: list[str]) -> str:
    sections = {
        "Totals, and each row's share of the Challenge points, where 50% is a tie": _totals(table, solvers),
        "Pseudo-harmonic distance, and mean seconds to close": _families(table, solvers),
        **({"Shares with their 95% intervals": _intervals(table, solvers)} if len(solvers) > 1 else {}),
        "Instances": _table(
            ["Instance", *solvers],
            [[instance, *[row[solver].summary() for solver in solvers]] for instance, row in table.items()],
        ),
    }
    return "\n".join(f"## {title}\n\n{body}" for title, body in sections.items())


def _totals(table: Table, solvers: list[str]) -> str:
    tests: dict[str, Callable[[Run], bool]] = {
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
    rivals = [f"vs {rival}" for rival in (*solvers, _REST)]
    return _table([f"{len(table)} instances", *tests, *rivals], rows)


def _against_the_rest(table: Table, solver: str, solvers: list[str]) -> str:
    return f"{scores.share(_with_rest(table, solver, solvers), solver, _REST):.0%}" if solvers[1:] else ""


def _with_rest(table: Table, solver: str, solvers: list[str]) -> Table:
    return scores.with_team(table, _REST, [rival for rival in solvers if rival != solver])


def _intervals(table: Table, solvers: list[str]) -> str:
    first, *rivals = solvers
    table = _with_rest(table, first, solvers)
    rows = [
        [rival, share_with_interval(table, first, rival), share_with_interval(table, rival, first)]
        for rival in (*rivals, _REST)
    ]
    return _table(["Rival", f"The share of {first}", "The rival's share"], rows)


def _families(table: Table, solvers: list[str]) -> str:
    families: dict[str, Table] = {}
    for instance, row in table.items():
        families.setdefault(row[solvers[0]].family, {})[instance] = row

    def cell(family: Table, solver: str) -> str:
        seconds = mean(scores.seconds_to_close(row[solver]) for row in family.values())
        return f"{scores.distance(family, solver):.3g} ({seconds:.1f} s)"

    rows = [[solver, *[cell(family, solver) for family in families.values()]] for solver in solvers]
    return _table(["", *families], rows)
