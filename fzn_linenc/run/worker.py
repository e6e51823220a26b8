"""A worker process. Jobs and news arrive pickled on standard input, and events leave on standard output."""

import gc
import os
import pickle
import sys
import threading
import time
from collections import deque
from contextlib import suppress
from typing import BinaryIO, NoReturn

from fzn_linenc import lifetime
from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.flatzinc import source
from fzn_linenc.run.protocol import Failed, Finished, Job, News
from fzn_linenc.search.driver import WIDTHS, Search
from fzn_linenc.search.events import Channel, Comments, Decided, Event, Started
from fzn_linenc.search.task import Task


def perform(job: Job, channel: Channel) -> None:
    started = time.monotonic()
    options = job.options
    data = source.read_file(job.name) if job.data is None else job.data
    model = source.read_model(data, job.name, options.float_step)
    task = Task(model, options, channel, job.scratch_folder)
    task.started = started
    goals = tuple((goal.sense, goal.unit) for goal in model.goals)
    channel.send(Started(model.output_shapes, task.sense, model.objective_unit, goals))
    if options.exports and job.is_leader:
        from fzn_linenc.export.formula import FORMATS, export

        for name in filter(options.exports.__contains__, FORMATS):
            export(task, name, WIDTHS[2])
            channel.send(Comments(name, []))
    search = Search(task)
    if options.encode_only:
        search.encode_only()
        channel.send(Decided("open"))
        return
    verdict = search.run()
    channel.send(Decided(verdict))
    if options.explain_unsat and verdict == "unsatisfiable":
        from fzn_linenc.explain.conflict import explain

        channel.send(Comments("explanation", explain(task)))
    if options.proof and (verdict == "unsatisfiable" or (verdict == "complete" and task.sense)):
        from fzn_linenc.export.formula import prove

        if job.is_leader:
            prove(task, search.width, search.record.cost if verdict == "complete" else None)
            channel.send(Comments("proof", []))


class _Pipes:
    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self.news: deque[News] = deque()

    def send(self, event: Event | Failed | Finished) -> None:
        try:
            self._outgoing.write(pickle.dumps(event))
            self._outgoing.flush()
        except OSError:
            _leave()

    def receive(self) -> list[News]:
        return [self.news.popleft() for _ in range(len(self.news))]

    def listen(self) -> NoReturn:
        """The supervisor holds the other end for as long as it lives and wants this worker."""
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.news.append(pickle.load(self._incoming))
        _leave()


def _leave() -> NoReturn:
    os._exit(0)  # freeing a large formula piece by piece would take seconds


def main() -> NoReturn:
    lifetime.die_with_parent()
    gc.disable()  # the collector would rescan millions of live clauses and literals
    pipes = _Pipes(sys.stdin.buffer, os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)  # whatever an engine prints must stay out of the pipe
    try:
        job: Job = pickle.load(sys.stdin.buffer)
    except (EOFError, pickle.UnpicklingError):
        _leave()
    pipes.news += job.news
    threading.Thread(target=pipes.listen, daemon=True).start()
    try:
        perform(job, pipes)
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
