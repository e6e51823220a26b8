"""Measures what a Dask cluster costs beside the search: a run's start, and each call on a queue.

    python -m benchmarks.overheads tcp://127.0.0.1:8786

The scheduler needs a worker, and no other work: all of its CPU time is put down to the calls.
"""

import argparse
import time
from collections.abc import Callable
from contextlib import closing
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.measure import COMMAND, seconds_in_turns, trivial
from fzn_linenc.run.cluster.remote import dask, pack
from fzn_linenc.search.events import Bound


def call_milliseconds(client: Any, call: Callable[[], object], repeats: int) -> tuple[float, float]:
    """The mean CPU time of the caller and of the scheduler."""
    ours, theirs = time.process_time(), client.run_on_scheduler(time.process_time)
    for _ in range(repeats):
        call()
    ours, theirs = time.process_time() - ours, client.run_on_scheduler(time.process_time) - theirs
    return 1000 * ours / repeats, 1000 * theirs / repeats


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("address", help="of a Dask scheduler")
    parser.add_argument("--starts", type=int, default=11, help="runs of each kind (%(default)s)")
    parser.add_argument("--calls", type=int, default=3000, help="calls of each kind (%(default)s)")
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        alone = COMMAND, trivial(folder)
        starts = seconds_in_turns(alone, (*alone, "--cluster", arguments.address), rounds=arguments.starts)
    for name, times in zip(("One process", "The cluster"), starts):
        print(f"{name}: {median(times):.2f} s for a trivial file")
    with dask().Client(arguments.address) as client, closing(dask().Queue(client=client)) as queue:
        batch = pack([Bound(0, "core")])
        calls = {"get": lambda: queue.get(batch=True), "qsize": queue.qsize, "put": lambda: queue.put(batch)}
        for name, call in calls.items():
            ours, theirs = call_milliseconds(client, call, arguments.calls)
            print(f"{name}: {ours:.2f} ms for the caller, {theirs:.2f} ms for the scheduler")


if __name__ == "__main__":
    main()
