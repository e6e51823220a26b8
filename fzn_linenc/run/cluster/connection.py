"""One run's use of a cluster. A thread waits on Dask, and reports to the supervisor's inbox."""

import logging
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, closing
from importlib.util import find_spec
from typing import Any

from fzn_linenc.errors import LinencError
from fzn_linenc.run.cluster import remote
from fzn_linenc.run.cluster.hosts import Host, RemoteWorker
from fzn_linenc.run.process import Process
from fzn_linenc.run.protocol import Died, Failed, Inbox, Job, Joined, Judged, Shared, Worker
from fzn_linenc.search.events import Note

_CONNECT_SECONDS = 10
_CENSUS_SECONDS = 0.25
_PATIENCE_SECONDS = 5  # without a worker, before the user is told
_FAREWELL_SECONDS = 2
_BACKLOG = 1000  # events and batches that the supervisor or the referee has yet to see


class Cluster:
    def __init__(self, address: str, client: Any, most_workers: int, inbox: Inbox) -> None:
        """Without the caller's own `client`, this connects to `address`."""
        require_dask()
        self.referee = Process(inbox)
        self._address, self._client, self._most_workers, self._inbox = address, client, most_workers, inbox
        self._packed_model = b""
        self._hosts: list[Host] = []  # with those that have gone
        self._sent = self._judged = 0  # batches
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def hand_out(self, job: Job) -> None:
        self.referee.send(job._replace(shares=True, is_referee=True))

    def hear(self, event: Any) -> Iterator[tuple[Worker | None, Any]]:
        """Turn what the referee says into the workers' own events."""
        match event:
            case Shared():
                self._packed_model = remote.pack(event)
            case Judged(number, events):
                self._judged += 1
                [worker] = [worker for worker in self._everyone() if worker.number == number]
                yield from [(worker, event) for event in events]
            case Failed():
                yield None, event
            case Died(cause):
                yield None, Failed(f"the process that checks the cluster's solutions died ({cause})")

    def fault(self) -> str | None:
        """Dask knows of a lost scheduler at once, though its calls may go on waiting."""
        is_lost = self._client is not None and self._client.status != "running"
        return f"lost the Dask scheduler at {self._address}" if is_lost else None

    def stop(self) -> None:
        self._stopping.set()
        self.referee.stop()

    def wait(self) -> None:
        """If this gives up, the scheduler cancels the tasks when the client has gone."""
        if self._client is not None and not self.fault():
            self._thread.join(_FAREWELL_SECONDS)
        self.referee.wait()

    def unused(self) -> str | None:
        if self._client is None:
            return f"the run ended before the Dask scheduler at {self._address} had answered"
        return None if self._sent else f"the run ended before any Dask worker at {self._address} had begun"

    def _run(self) -> None:
        try:
            with ExitStack() as cleanup:
                if self._client is None:
                    self._client = cleanup.enter_context(closing(connect(self._address)))
                events = cleanup.enter_context(closing(remote.dask().Queue(client=self._client)))
                cleanup.callback(self._dismiss_all)
                self._relay(events)
        except LinencError as error:
            self._inbox.put((None, Failed(str(error))))
        except Exception as error:
            self._inbox.put(
                (None, Failed(self.fault() or f"the Dask cluster at {self._address} failed: {error!r}"))
            )

    def _relay(self, events: Any) -> None:
        next_census, started = 0.0, time.monotonic()
        while not self._stopping.wait(remote.pause(started) / 2):
            if self._packed_model and time.monotonic() >= next_census:
                self._count_hosts(events.name)
                next_census = time.monotonic() + _CENSUS_SECONDS
                if not self._present() and time.monotonic() > started + _PATIENCE_SECONDS:
                    self._warn(f"waiting for a Dask worker to join {self._address}")
            self._hire()
            if self._inbox.qsize() + _BACKLOG // 10 * (self._sent - self._judged) < _BACKLOG:
                self._collect(events)

    def _collect(self, events: Any) -> None:
        for number, batch in events.get(batch=True):
            self._sent += 1
            self.referee.send((number, batch))

    def _count_hosts(self, events_queue: str) -> None:
        threads: dict[str, int] = self._client.nthreads()
        for host in self._hosts:
            if host.address not in threads or (host.model and host.model.status != "finished"):
                host.is_gone = True
            for report in host.losses():
                self._inbox.put(report)
        for address in threads.keys() - {host.address for host in self._present()}:
            self._hosts.append(
                Host(self._client, address, threads[address], self._packed_model, events_queue)
            )
        present = self._present()
        refusals = [host.refusal for host in present if host.refusal]
        if refusals and len(refusals) == len(present):
            raise LinencError(refusals[0])
        if refusals and any(host.model for host in present):
            self._warn(f"{refusals[0]}; the others go on")

    def _hire(self) -> None:
        """Spread over the hosts, in case not every thread is wanted."""
        busy = sum([not worker.is_stopped for worker in self._everyone()])
        for host in self._present():
            if host.model and host.free_threads and busy < self._most_workers:
                host.free_threads, busy = host.free_threads - 1, busy + 1
                self._inbox.put((host.hire(), Joined(host.address)))

    def _present(self) -> list[Host]:
        return [host for host in self._hosts if not host.is_gone]

    def _everyone(self) -> list[RemoteWorker]:
        return [worker for host in self._hosts for worker in host.workers]

    def _dismiss_all(self) -> None:
        for worker in self._everyone():
            worker.stop()
        for worker in self._everyone():
            worker.writer.join(_FAREWELL_SECONDS)
        self._client.cancel([host.model for host in self._hosts if host.model])

    def _warn(self, text: str) -> None:
        self._inbox.put((None, Note(text, is_warning=True)))


def require_dask() -> None:
    if not find_spec("distributed"):
        raise LinencError("--cluster needs Dask: pip install 'fzn-linenc[cluster]'")


def quieten_dask() -> None:
    """For commands. Dask logs a traceback for each fault, which they report in a line of their own."""
    logging.disable()
    warnings.simplefilter("ignore")
    sys.unraisablehook = lambda _: None


def connect(address: str) -> Any:
    distributed = remote.dask()
    from dask import config, utils

    configured = utils.parse_timedelta(config.get("distributed.comm.timeouts.connect"))
    try:
        distributed.comm.get_address_host_port(address, strict=False)  # a client would not fail cleanly
        return distributed.Client(address, timeout=min(configured, _CONNECT_SECONDS), set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        cause = str(error.__cause__).rpartition(": ")[2] if error.__cause__ else str(error)
        cause = cause or "the connection was refused or not answered in time"  # a time-out has no text
        raise LinencError(f"cannot connect to a Dask scheduler at {address}: {cause}") from None
