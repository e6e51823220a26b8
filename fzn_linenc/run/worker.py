"""A worker process. Jobs and news arrive pickled on standard input, and events leave on standard output."""

import gc
import os
import pickle
import sys
import threading
import time
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO, NoReturn

from fzn_linenc import lifetime
from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.flatzinc import source
from fzn_linenc.flatzinc.model import Model
from fzn_linenc.run.protocol import Failed, Finished, Job, Judged, News, Shared
from fzn_linenc.search.driver import WIDTHS, Prepared, Search
from fzn_linenc.search.events import Comments, Decided, Started
from fzn_linenc.search.task import Task


def perform(job: Job, channel: "_Pipes") -> None:
    started = time.monotonic()
    options = job.options
    model, prepared = _read(job)
    task = Task(model, options, channel, job.scratch_folder)
    task.started = started
    goals = tuple((goal.sense, goal.unit) for goal in model.goals)
    channel.send(Started(model.output_shapes, task.sense, model.objective_unit, goals))
    search = Search(task, prepared)
    if job.shares:
        channel.send(_shared(job, model, search.prepare()))
    if options.exports and job.is_leader:
        from fzn_linenc.export.formula import FORMATS, export

        for name in filter(options.exports.__contains__, FORMATS):
            export(task, name, WIDTHS[2])
            channel.send(Comments(name, []))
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


def _referee(job: Job, pipes: "_Pipes") -> NoReturn:
    from fzn_linenc.run.cluster.referee import Referee

    model, _ = _read(job)
    pipes.send(_shared(job, model, Search(Task(model, job.options, pipes)).prepare()))
    referee = Referee(model, job.options)
    while True:
        number, batch = pipes.incoming.get()
        pipes.send(Judged(number, list(referee.judge(number, batch))))


def _read(job: Job) -> tuple[Model, Prepared | None]:
    if job.shared and job.shared.is_prepared:
        both: tuple[Model, Prepared] = pickle.loads(job.shared.data)
        return both
    return source.read_model(_text(job), job.name, job.options.float_step), None


def _text(job: Job) -> bytes:
    data = job.shared.data if job.shared else job.data
    return source.read_file(job.name) if data is None else data


def _shared(job: Job, model: Model, prepared: Prepared) -> Shared:
    try:
        return Shared(pickle.dumps((model, prepared)), is_prepared=True)
    except RecursionError:
        return Shared(_text(job), is_prepared=False)


class _Pipes:
    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self._source, self._outgoing = incoming, outgoing
        self.incoming = SimpleQueue[Any]()

    def send(self, event: object) -> None:
        try:
            self._outgoing.write(pickle.dumps(event))
            self._outgoing.flush()
        except OSError:
            _leave()

    def receive(self) -> list[News]:
        return [self.incoming.get() for _ in range(self.incoming.qsize())]

    def listen(self) -> NoReturn:
        """The supervisor holds the other end for as long as it lives and wants this worker."""
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.incoming.put(pickle.load(self._source))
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
