"""The figures of `-s`, and the kernel's line of `--report`."""

import time
from collections import Counter
from typing import TYPE_CHECKING

from fzn_linenc.search.events import Comments, Statistics
from fzn_linenc.search.task import Task

if TYPE_CHECKING:
    from fzn_linenc.search.session import Session

_KERNEL_COUNTS = ("Sums", "Constraints", "Variables", "Clauses")


def publish(task: Task, session: "Session | None") -> None:
    """Without a session, no formula is built at present."""
    tally = task.tally
    if task.options.report and tally.kernel and tally.kernel.settings.is_forced and not session:
        own = tally.kernel.statistics()
        share = f"{own['decomposedSums']} of {own['lazySums']} decomposed"
        line = f"Lazy in the search: the kernel's sums, by {task.options.encoder} ({share})."
        task.channel.send(Comments("report", [line]))
    if not task.options.statistics:
        return
    counters = Counter(tally.retired)
    counters.update(session.counters() if session else {})
    counters.update(tally.kernel.statistics() if tally.kernel else {})
    entries: dict[str, int | float | str] = {
        "initTime": round((tally.first_call or time.monotonic()) - tally.started, 3),
        "variables": len(task.model.variables),
        "nodes": counters["decisions"],
        "failures": counters["conflicts"],
        "restarts": counters["restarts"],
        "propagations": counters["propagations"],
        "satSolver": task.config.engine_name,
        "satVariables": session.formula.variables if session else 0,
        "satClauses": session.formula.clauses if session else 0,
    }
    entries |= {name: count for name, count in counters.items() if name.endswith(_KERNEL_COUNTS)}
    if session:
        usage, sums = session.encoding.linear.usage, session.encoding.linear.lazy_sums
        measures = {"Constraints": usage.uses, "Variables": usage.variables, "Clauses": usage.clauses}
        for encoder in sorted(usage.uses):
            entries |= {
                encoder.replace("-", "_") + name: counts[encoder] for name, counts in measures.items()
            }
        if sums:
            entries["lazySums"] = len(sums)
            entries["decomposedSums"] = sum([lazy.decomposed is not None for lazy in sums])
    task.channel.send(Statistics(entries))
