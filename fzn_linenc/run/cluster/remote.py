"""The task that Dask runs. It keeps a worker process, as an engine would block Dask's own heartbeat."""

import pickle
import threading
import time
import zlib
from contextlib import closing, suppress
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from queue import Empty
from tempfile import TemporaryDirectory
from typing import Any

from fzn_linenc.errors import LinencError
from fzn_linenc.installation import VERSION
from fzn_linenc.run import memory
from fzn_linenc.run.process import Process
from fzn_linenc.run.protocol import Died, Failed, Finished, Inbox, Job, latest
from fzn_linenc.search.events import Bound, Note, Solution, Statistics

POLL_SECONDS = 0.05
_SLOWEST_POLL = 5  # times the quickest
_BACKLOG = 64  # batches on the scheduler; beyond this the workers wait for the supervisor
_LONGEST_BATCH = 1000


def _edition() -> str:
    """Verdicts are trusted, and two checkouts may share a version, so the code itself must be the same."""
    package = Path(__file__).parents[2]
    sources = sorted([path.read_text(encoding="utf-8") for path in package.rglob("*.py")])
    return f"{VERSION} ({sha256(''.join(sources).encode()).hexdigest()[:8]})"


EDITION = _edition()


def dask() -> Any:
    """Dask takes a second to import, which only the threads that talk to it should spend."""
    return import_module("distributed")


def pause(started: float) -> float:
    """Each look at a queue costs CPU time, and the longer a run has lasted, the less a delay matters."""
    return POLL_SECONDS * min(max(time.monotonic() - started, 1), _SLOWEST_POLL)


def pack(messages: object) -> bytes:
    return zlib.compress(pickle.dumps(messages), 1)


def unpack(batch: bytes) -> Any:
    return pickle.loads(zlib.decompress(batch))


def serve(packed_job: bytes, packed_model: bytes, number: int, events_queue: str, news_queue: str) -> None:
    """Run one worker until it ends, or until Dask no longer wants this task."""
    distributed, inbox = dask(), Inbox()
    host, client = distributed.get_worker(), distributed.get_client()
    task = host.state.tasks[host.get_current_task()]
    job: Job = unpack(packed_job)._replace(shared=unpack(packed_model))
    megabytes = job.options.memory_limit or _share_of(host)
    with TemporaryDirectory(prefix="linenc-", ignore_cleanup_errors=True) as folder:
        process = Process(inbox)
        process.send(job._replace(options=job.options.but(memory_limit=megabytes), scratch_folder=folder))
        relay = _Relay(process, inbox, number)
        # A call to a lost scheduler may never return, so this thread makes none.
        thread = threading.Thread(target=relay.run, args=(client, events_queue, news_queue), daemon=True)
        thread.start()
        try:
            while (
                thread.is_alive() and task.state == "executing" and host.status.name in ("running", "paused")
            ):
                if memory.resident([process.pid])[process.pid] > memory.MARGIN * megabytes:
                    process.stop()
                    warning = f"one worker was stopped at its memory limit of {megabytes} MB"
                    inbox.put((process, Note(warning, is_warning=True)))
                    inbox.put((process, Finished()))
                thread.join(max(memory.POLL_SECONDS, POLL_SECONDS))
        finally:
            relay.is_over = True
            process.stop()
            process.wait()
    if relay.fault:
        raise LinencError(repr(relay.fault))  # Dask cannot send every exception


def _share_of(host: Any) -> int:
    limit: int = host.memory_manager.memory_limit or memory.default_limit() << 20
    return max(limit // int(host.state.nthreads) >> 20, 1)


class _Relay:
    def __init__(self, process: Process, inbox: Inbox, number: int) -> None:
        self.is_over = False
        self.fault: Exception | None = None
        self._process, self._inbox, self._number = process, inbox, number

    def run(self, client: Any, events_queue: str, news_queue: str) -> None:
        queue = dask().Queue
        try:
            with closing(queue(events_queue, client)) as events, closing(queue(news_queue, client)) as news:
                started, next_look = time.monotonic(), 0.0
                while not self.is_over:
                    if time.monotonic() >= next_look:
                        self._fetch(news)
                        next_look = time.monotonic() + pause(started)
                    self._report(events)
                    time.sleep(POLL_SECONDS)
        except Exception as error:
            self.fault = error

    def _fetch(self, news: Any) -> None:
        for item in latest(
            [item for batch in news.get(batch=True) for item in unpack(batch)], Solution, Bound
        ):
            self._process.send(item)

    def _report(self, events: Any) -> None:
        if self._inbox.empty() or events.qsize() > _BACKLOG:
            return
        batch: list[Any] = []
        with suppress(Empty):
            while len(batch) < _LONGEST_BATCH:
                batch.append(self._inbox.get_nowait()[1])
        events.put((self._number, pack(latest(batch, Statistics))))
        self.is_over = self.is_over or any(isinstance(event, Died | Failed | Finished) for event in batch)
