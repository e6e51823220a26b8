"""The supervisor's handle on one worker. Workers are new interpreters, so nothing depends on `fork`."""

import pickle
import threading
import time
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from fzn_linenc.run.launch import launch

_BACKLOG = 1000  # events; beyond this a worker waits for its output to be printed

Inbox = SimpleQueue[tuple["Worker | None", Any]]


class Worker:
    def __init__(self, inbox: Inbox) -> None:
        """Each event goes to `inbox`, and None after the last."""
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

    def stop(self, grace: float) -> None:
        """Let the worker stop its own children for `grace` seconds, then kill it."""
        self._stopping = True
        self._outbox.put(None)
        if grace:
            self._reader.join(grace)
        self._process.kill()
        self._reader.join(0.03)  # for events that are still in the pipe

    def wait(self) -> int:
        return self._process.wait()

    def _read(self) -> None:
        assert self._process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                self._inbox.put((self, pickle.load(pipe)))
                while self._inbox.qsize() > _BACKLOG and not self._stopping:
                    time.sleep(0.005)
        self._inbox.put((self, None))

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as pipe:
            while (message := self._outbox.get()) is not None:
                pipe.write(pickle.dumps(message))
                pipe.flush()
