"""The supervisor's handles on Dask's workers, here called hosts, and on the tasks that they run."""

import pkgutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from itertools import count
from queue import Empty, SimpleQueue
from typing import Any

from fzn_linenc.run.cluster import remote
from fzn_linenc.run.protocol import Failed, Lost, latest
from fzn_linenc.search.events import Bound, Solution

_numbers = count()


class Host:
    def __init__(
        self, client: Any, address: str, threads: int, packed_model: bytes, events_queue: str
    ) -> None:
        self.client, self.address, self.events_queue = client, address, events_queue
        self.free_threads = threads
        self.model: Any = None  # its copy, once it is ready for work
        self.refusal = ""  # why it cannot take part
        self.is_gone = False
        self.workers: list[RemoteWorker] = []
        # A host that is dying may take long to answer, and must not hold up the others.
        threading.Thread(target=self._admit, args=(packed_model,), daemon=True).start()

    def hire(self) -> "RemoteWorker":
        self.workers.append(worker := RemoteWorker(self))
        return worker

    def losses(self) -> Iterator[tuple["RemoteWorker", Lost | Failed]]:
        """The workers that have ended without a word."""
        for worker in [worker for worker in self.workers if not worker.is_stopped]:
            if self.is_gone:
                yield worker, Lost(f"lost the Dask worker at {self.address}")
            elif worker.task and worker.task.status == "error":
                yield worker, Failed(f"internal error at {self.address}: {worker.task.exception()}")

    def _admit(self, packed_model: bytes) -> None:
        def send_model() -> None:
            [self.model] = self.client.scatter(
                [packed_model], workers=[self.address], hash=False, direct=False
            )

        self.attempt(self._compare_editions)
        if not self.refusal and not self.is_gone:
            self.attempt(send_model)

    def _compare_editions(self) -> None:
        """The function comes from the standard library, as the host may lack linenc."""
        name, where = f"{remote.__name__}:EDITION", [self.address]
        theirs = self.client.run(pkgutil.resolve_name, name, workers=where, on_error="return")[self.address]
        if isinstance(theirs, OSError):
            raise theirs
        if theirs != remote.EDITION:
            found = f"linenc {theirs}" if isinstance(theirs, str) else "no linenc, or an older one"
            self.refusal = f"the Dask worker at {self.address} has {found}; install {remote.EDITION} there"

    def attempt(self, call: Callable[[], None]) -> None:
        try:
            call()
        except Exception:  # Dask has no one class for a peer that has gone
            self.is_gone = True


class RemoteWorker:
    def __init__(self, host: Host) -> None:
        self.number = next(_numbers)
        self.is_stopped = False
        self.task: Any = None
        self._host = host
        self._outbox = SimpleQueue[Any]()
        self.writer = threading.Thread(target=host.attempt, args=(self._write,), daemon=True)
        self.writer.start()

    def send(self, message: object) -> None:
        self._outbox.put(message)

    def stop(self) -> None:
        self.is_stopped = True
        self._outbox.put(None)

    def successor(self) -> "RemoteWorker":
        return self._host.hire()

    def _write(self) -> None:
        host, job = self._host, self._outbox.get()
        if job is None:
            return
        with closing(remote.dask().Queue(client=host.client)) as news:
            arguments = remote.pack(job), host.model, self.number, host.events_queue, news.name
            key = f"linenc-{news.name}"
            self.task = host.client.submit(remote.serve, *arguments, key=key, workers=[host.address])
            try:
                while (batch := self._next_batch()) and not self.is_stopped:
                    news.put(remote.pack(latest(batch, Solution, Bound)))
                    time.sleep(remote.POLL_SECONDS)
            finally:
                self.task.cancel()

    def _next_batch(self) -> list[Any]:
        batch = [self._outbox.get()]
        with suppress(Empty):
            while True:
                batch.append(self._outbox.get_nowait())
        return batch
