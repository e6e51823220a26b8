"""Measures what passes between the supervisor and each worker, and what handling it costs.

    python -m benchmarks.traffic model.fzn ...

Sizes are those of the messages, without Dask's framing. Costs are in CPU time, so a busy machine will do.
"""

import gc
import pickle
import sys
import time
from pathlib import Path
from statistics import fmean
from typing import Any
from unittest.mock import patch

from fzn_linenc import solve
from fzn_linenc.options import Options
from fzn_linenc.run.cluster.referee import Referee
from fzn_linenc.run.cluster.remote import pack
from fzn_linenc.run.crew import Crew
from fzn_linenc.run.jobs import begin
from fzn_linenc.run.process import Process
from fzn_linenc.run.protocol import Job
from fzn_linenc.search.events import Solution

WORKERS, SECONDS = 2, 20
COLUMNS = [
    *["Model", "Variables", "Shared model, kB", "Messages up", "Messages down", "kB up", "kB down"],
    *["The same packed, kB", "Relay, ms", "Check, ms"],
]


class _Events(list[Any]):
    send = list.append


def measure(path: Path) -> list[object]:
    up, down = _recorded(path)
    task, _ = begin(Job(str(path), None, Options(), shares=True), events := _Events())
    solutions = [event for event in up if isinstance(event, Solution) and event.values][-20:]
    referee = Referee(task.model, task.options)
    batches = [pack([solution._replace(tie=True)]) for solution in solutions]  # so that none is skipped
    sizes = [sum([len(pickle.dumps(message)) for message in messages]) for messages in (up, down)]
    return [
        path.stem,
        len(task.model.variables),
        round(len(pack(events[-1])) / 1000),
        *[round(len(messages) / WORKERS) for messages in (up, down)],
        *[round(size / WORKERS / 1000) for size in (*sizes, sum([len(pack([m])) for m in up + down]))],
        _milliseconds(pickle.dumps, solutions),
        _milliseconds(lambda batch: list(referee.judge(0, batch)), batches),
    ]


def _recorded(path: Path) -> tuple[list[Any], list[Any]]:
    """The messages of a run, to and from the supervisor."""
    with (
        patch.object(Crew, "handle", autospec=True, side_effect=Crew.handle) as handle,
        patch.object(Process, "send", autospec=True, side_effect=Process.send) as send,
    ):
        solve(path, processes=WORKERS, time_limit=1000 * SECONDS, statistics=False)
    return [call.args[-1] for call in handle.call_args_list], [call.args[-1] for call in send.call_args_list]


def _milliseconds(action: Any, items: list[Any]) -> str:
    def cost(item: Any) -> float:
        started = time.process_time()
        action(item)
        return time.process_time() - started

    return f"{1000 * fmean(map(cost, items)):.2f}" if items else "-"


if __name__ == "__main__":
    gc.disable()  # as in a worker
    for row in [COLUMNS, ["---"] * len(COLUMNS), *map(measure, map(Path, sys.argv[1:]))]:
        print("|", " | ".join(map(str, row)), "|")
