"""The plots. They need matplotlib, from the `plot` extra."""

from pathlib import Path

from matplotlib.figure import Figure

from fzn_linenc.compare import scores
from fzn_linenc.compare.scores import Table


def over_time(table: Table, solvers: list[str], limit: float, path: Path) -> None:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    quality, closed = figure.subplots(1, 2)
    times = [limit * step / 200 for step in range(201)]
    for solver in solvers:
        ends = [row[solver].closed for row in table.values() if scores.is_closed(row[solver])]
        quality.plot(times, [scores.quality(table, solver, time) for time in times], label=solver)
        closed.plot(times, [sum((end or 0) <= time for end in ends) for time in times])
    quality.set(xlabel="seconds", title="Quality of the best solution", ylim=(0, 1), xlim=(0, limit))
    closed.set(xlabel="seconds", title=f"Instances closed, of {len(table)}", xlim=(0, limit))
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path, dpi=100)
