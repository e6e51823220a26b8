"""Carries out the orders of a comparison, but for those that its log has already."""

import json
import sys
import threading
from collections.abc import Generator
from contextlib import closing, suppress
from dataclasses import asdict
from functools import cache
from hashlib import sha256
from pathlib import Path
from queue import Empty, SimpleQueue

from fzn_linenc.compare.runs import Order, Performer, Run
from fzn_linenc.errors import LinencError
from fzn_linenc.flatzinc.model import plain_text


def fulfil(
    orders: list[Order], perform: Performer, folder: Path, jobs: int, cluster: str | None
) -> list[Run]:
    """A logged run counts only if its flags, its limit and the contents of its files are the same."""
    digest = cache(_digest)
    wanted = {(o.instance.name, o.solver): (o.command, o.limit, digest(*o.instance.files)) for o in orders}
    folder.mkdir(parents=True, exist_ok=True)
    log = folder / "runs.jsonl"
    done = {
        (run.instance, run.solver): run
        for run in _logged(log)
        if wanted.get((run.instance, run.solver)) == (run.command, run.limit, run.digest)
    }
    missing = [order for order in orders if (order.instance.name, order.solver) not in done]
    if cluster:
        from fzn_linenc.compare.cluster import on_cluster
    with closing(
        on_cluster(missing, perform, cluster) if cluster else _here(missing, perform, jobs)
    ) as results:
        for run in results:
            run.digest = wanted[run.instance, run.solver][-1]
            done[run.instance, run.solver] = run
            with log.open("a") as file:
                file.write("\n" + json.dumps(asdict(run)))
            line = f"[{len(done)}/{len(wanted)}] {run.instance} {run.solver}: {run.summary()}"
            print(plain_text(f"{line} ({run.message})" if run.message else line), file=sys.stderr)
    return list(done.values())


def _digest(*files: Path) -> str:
    for path in files:
        if not path.is_file():
            raise LinencError(f"{plain_text(str(path))}: there is no such file; check the path")
    return sha256(b"\0".join([path.read_bytes() for path in files])).hexdigest()[:16]


def _logged(log: Path) -> list[Run]:
    """A line that an interruption cut short is dropped."""
    runs = []
    for line in log.read_bytes().splitlines() if log.exists() else []:
        with suppress(ValueError, TypeError):
            runs.append(Run(**json.loads(line)))
    return runs


def _here(orders: list[Order], perform: Performer, jobs: int) -> Generator[Run, None, None]:
    """The threads are daemons, so that Ctrl-C need not wait for the runs that have begun."""
    waiting, finished = SimpleQueue[Order](), SimpleQueue[Run | BaseException]()

    def work() -> None:
        try:
            while True:
                finished.put(perform(waiting.get_nowait()))
        except Empty:
            pass
        except BaseException as error:
            finished.put(error)

    for order in orders:
        waiting.put(order)
    for _ in range(min(jobs, len(orders))):
        threading.Thread(target=work, daemon=True).start()
    for _ in orders:
        result = finished.get()
        if isinstance(result, BaseException):
            raise result
        yield result
