"""A worker process. Jobs and news arrive pickled on standard input, and events leave on standard output."""

import gc
import os
import pickle
import sys
import threading
from contextlib import suppress
from io import BufferedReader
from queue import Empty, SimpleQueue
from typing import Any, BinaryIO, NoReturn

from fzn_linenc import lifetime
from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.run.jobs import begin, perform
from fzn_linenc.run.protocol import Failed, Finished, Job, Judged, News

_LULL = 0.0005  # seconds without a message, after which the supervisor is taken to have no more


class _Pipes:
    def __init__(self, incoming: BufferedReader, outgoing: BinaryIO) -> None:
        self._source, self._outgoing = incoming, outgoing
        self._is_reading = False  # the listener is in the middle of a message
        self.incoming = SimpleQueue[Any]()

    def send(self, event: object) -> None:
        try:
            self._outgoing.write(pickle.dumps(event))
            self._outgoing.flush()
        except OSError:
            _leave()

    def receive(self) -> list[News]:
        """Engines hold the interpreter lock, so the listener gets little done unless this waits for it."""
        news = []
        while self._is_reading or not self.incoming.empty():
            with suppress(Empty):
                while True:
                    news.append(self.incoming.get(timeout=_LULL))
        return news

    def listen(self) -> NoReturn:
        """The supervisor holds the other end for as long as it lives and wants this worker."""
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while self._source.peek(1):
                self._is_reading = True
                self.incoming.put(pickle.load(self._source))
                self._is_reading = False
        _leave()


def _referee(job: Job, pipes: _Pipes) -> NoReturn:
    from fzn_linenc.run.cluster.referee import Referee

    task, _ = begin(job, pipes)
    referee = Referee(task.model, task.options)
    while True:
        number, batch = pipes.incoming.get()
        pipes.send(Judged(number, list(referee.judge(number, batch))))


def _leave() -> NoReturn:
    os._exit(0)  # freeing a large formula piece by piece would take seconds


def main() -> NoReturn:
    lifetime.die_with_parent()
    gc.disable()  # the collector would rescan millions of live clauses and literals
    incoming = os.fdopen(os.dup(0), "rb")
    pipes = _Pipes(incoming, os.fdopen(os.dup(1), "wb"))
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)  # on Windows, numpy's import hangs while a thread reads standard input
    os.dup2(2, 1)  # whatever an engine prints must stay out of the pipe
    try:
        job: Job = pickle.load(incoming)
    except (EOFError, pickle.UnpicklingError):
        _leave()
    for news in job.news:
        pipes.incoming.put(news)
    threading.Thread(target=pipes.listen, daemon=True).start()
    try:
        (_referee if job.is_referee else perform)(job, pipes)
        pipes.send(Finished())
    except InputError as error:
        pipes.send(Failed(error.located(job.name)))
    except LinencError as error:
        pipes.send(Failed(str(error)))
    except MemoryError:
        pipes.send(Failed("out of memory; try --encoder adder or --int-encoding log"))
    except Exception as error:
        if job.options.verbose:
            sys.excepthook(type(error), error, error.__traceback__)
        pipes.send(Failed(f"internal error: {error!r}; please report this model, with the output of -v"))
    _leave()
