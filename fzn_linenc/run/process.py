"""A worker on this machine. Workers are new interpreters, so nothing depends on `fork`."""

import pickle
import signal
import threading
import time
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from fzn_linenc import lifetime
from fzn_linenc.run.launch import launch
from fzn_linenc.run.protocol import Died, Inbox, latest
from fzn_linenc.search.events import Bound, Solution

_BACKLOG = 1000  # events; beyond this a worker waits for its output to be printed


class Process:
    """The supervisor's end of one worker. Its methods never wait for the worker to read."""

    def __init__(self, inbox: Inbox) -> None:
        """Each event goes to `inbox`. Linux ends the process along with the thread that calls this."""
        self._process = launch()
        self._inbox = inbox
        self._outbox = SimpleQueue[Any]()
        self._stopping = False
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        # A worker inside the engine reads nothing, so writing has a thread of its own.
        threading.Thread(target=self._write, daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    def send(self, message: object) -> None:
        self._outbox.put(message)

    def stop(self) -> None:
        self._stopping = True
        lifetime.kill(self._process)
        self._outbox.put(None)

    def successor(self) -> "Process":
        return Process(self._inbox)

    def flush(self) -> None:
        """After `stop`, wait a moment for events that are still in the pipe."""
        self._reader.join(0.03)

    def wait(self) -> None:
        self._process.wait()

    def _read(self) -> None:
        assert self._process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                self._inbox.put((self, pickle.load(pipe)))
                while self._inbox.qsize() > _BACKLOG and not self._stopping:
                    time.sleep(0.005)
        if not self._stopping:
            self._inbox.put((self, Died(_ending(self._process.wait()))))

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:
            while True:
                waiting = [self._outbox.get() for _ in range(max(self._outbox.qsize(), 1))]
                for message in latest(waiting, Solution, Bound):
                    if message is None:
                        return
                    pipe.write(pickle.dumps(message))
                    pipe.flush()


def _ending(status: int) -> str:
    with suppress(ValueError):
        return f"signal {signal.Signals(-status).name}"
    return f"exit status {status}"
