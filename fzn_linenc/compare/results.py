"""What a comparison leaves in its folder: tables, a CSV and a cactus plot."""

import csv
import io
import shlex
from html import escape
from pathlib import Path

from fzn_linenc.compare import scores, tables
from fzn_linenc.compare.runs import Run
from fzn_linenc.compare.scores import Table
from fzn_linenc.errors import LinencError
from fzn_linenc.explain.chart import HEIGHT, WIDTH, chart
from fzn_linenc.export.files import write_lines
from fzn_linenc.flatzinc.model import listed, plain_text

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("none", "6 3", "2 3")
_LEGEND_LINE = 18  # pixels


def write_results(table: Table, solvers: list[str], limit: float, folder: Path) -> str:
    """Return the tables."""
    report = tables.report(table, solvers)
    files = {
        "tables.md": report,
        "runs.csv": _csv(table, solvers),
        "cactus.svg": _cactus(table, solvers, limit),
    }
    for name, text in files.items():
        write_lines(str(folder / name), [text.removesuffix("\n")])
    return report


def require_agreement(runs: list[Run]) -> None:
    if wrong := [plain_text(f"{run.solver} on {run.instance}") for run in runs if run.is_wrong]:
        raise LinencError(f"a checked solution refutes the answer of {listed(wrong)}")


def _csv(table: Table, solvers: list[str]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(
        ["instance", "setting", "flags", "status", "objective", "bound", "first", "last", "closed"]
    )
    for run in [row[solver] for row in table.values() for solver in solvers]:
        names = map(_as_text, (run.instance, run.solver, shlex.join(run.command)))
        values = [
            None if cost is None or not run.sense else run.sense * cost for cost in (run.cost_at(), run.bound)
        ]
        times = [run.trace[0][0], run.trace[-1][0]] if run.trace else [None, None]
        writer.writerow([*names, _status(run), *values, *times, run.closed])
    return text.getvalue()


def _as_text(name: str) -> str:
    """A spreadsheet would run a cell that begins like a formula."""
    return "'" * name.lstrip().startswith(("=", "+", "-", "@")) + plain_text(name)


def _status(run: Run) -> str:
    if run.closed is None:
        return run.fault or ("satisfied" if run.trace else "unknown")
    return run.fault or ("unsatisfiable" if not run.trace else "optimal" if run.sense else "satisfied")


def _cactus(table: Table, solvers: list[str], limit: float) -> str:
    """How many instances each setting has closed, by the time that each run is allowed."""
    series, styles, legend = {}, [], []
    for number, solver in enumerate(solvers):
        times = sorted([row[solver].closed or 0 for row in table.values() if scores.is_closed(row[solver])])
        series[f"s{number}"] = [(min(time, limit), count) for count, time in enumerate([0.0, *times])]
        dashes, colour = divmod(number, len(_COLOURS))
        styles.append(
            f".s{number}{{stroke:{_COLOURS[colour]};stroke-dasharray:{_DASHES[dashes % len(_DASHES)]}}}"
        )
        y = HEIGHT + _LEGEND_LINE * (number + 1)
        label = escape(plain_text(f"{solver}: {len(times)} of {len(table)} closed"))
        legend.append(f'<path class="s{number}" d="M100 {y}h30"/><text x="138" y="{y}" dy="4">{label}</text>')
    height = HEIGHT + _LEGEND_LINE * (len(solvers) + 1)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}">'
        "<style>text{font:12px sans-serif}path{fill:none;stroke-width:2}.grid{stroke:#ddd;stroke-width:1}"
        f'{"".join(styles)}</style><rect width="100%" height="100%" fill="#fff"/>'
        f"{chart(series, limit, 'Instances closed within each time')}{''.join(legend)}</svg>"
    )
