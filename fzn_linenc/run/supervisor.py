"""Keeps the clock, the signals and the memory limit, none of which a busy engine can attend to."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from queue import Empty
from typing import Any

from fzn_linenc.errors import LinencError
from fzn_linenc.export.destinations import Delivered, Destinations
from fzn_linenc.run import memory, portfolio
from fzn_linenc.run.crew import Crew
from fzn_linenc.run.inputs import Input
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.process import Process
from fzn_linenc.run.protocol import Died, Failed, Finished, Inbox, Job, Worker
from fzn_linenc.search.events import Note

_MEMORY_MARGIN = 0.9  # of the limit: the workers grow between two looks
_VERDICTS = ("complete", "unsatisfiable")


class Supervisor:
    def __init__(self, outcome: Outcome, source: Input, destinations: Destinations) -> None:
        self._outcome, self._source, self._destinations = outcome, source, destinations
        self._options = outcome.options
        self._megabytes = self._options.memory_limit or memory.default_limit()
        self._inbox = Inbox()
        self._interrupted = False
        self._crew: Crew

    def interrupt(self, *_: object) -> None:
        """Safe to call from a signal handler."""
        self._interrupted = True
        self._inbox.put((None, None))

    @contextmanager
    def run(self) -> Iterator[None]:
        """Solve, and enter the block once the outcome is final. The workers are reaped after it."""
        with ExitStack() as cleanup:
            scratch_folder = ""
            if self._options.sat_command or self._destinations.streams:
                from tempfile import TemporaryDirectory

                scratch_folder = cleanup.enter_context(
                    TemporaryDirectory(prefix="linenc-", ignore_cleanup_errors=True)
                )
            paths = self._destinations.paths_for_workers(scratch_folder)
            options = self._options.but(memory_limit=self._megabytes, **paths)
            self._crew = Crew(self._outcome, options)
            cleanup.callback(self._reap)
            try:
                self._start(Job(self._source.name, None, options, scratch_folder))
                self._watch()
            finally:
                for worker in self._crew.everyone:
                    worker.stop()
            self._drain()
            yield

    def _start(self, job: Job) -> None:
        def read() -> None:  # in a thread, as the input may be slow to come
            try:
                self._inbox.put((None, job._replace(data=self._source.content())))
            except LinencError as error:
                self._inbox.put((None, Failed(str(error))))

        if self._source.read:
            threading.Thread(target=read, daemon=True).start()
        else:
            self._crew.hand_out(job)
        for _ in range(portfolio.size(self._options)):
            self._crew.enlist(Process(self._inbox))

    def _watch(self) -> None:
        outcome, limit = self._outcome, self._options.time_limit / 1000
        next_look = 0.0
        while not self._interrupted and not self._is_done():
            if outcome.elapsed >= next_look:
                self._check_memory()
                next_look = outcome.elapsed + memory.POLL_SECONDS
            if 0 < limit <= outcome.elapsed:
                return
            with suppress(Empty):
                wait = min(next_look, limit or next_look) - outcome.elapsed
                self._handle(*self._inbox.get(timeout=max(wait, 0)))
            self._deliver()

    def _handle(self, worker: Worker | None, event: Any) -> None:
        match event:
            case Job():
                self._crew.hand_out(event)
            case Failed(message) if worker is None:
                self._outcome.error = message
            case Delivered(name, fault):
                self._destinations.pending.discard(name)
                self._outcome.error = self._outcome.error or fault
            case _ if worker and (_is_result(event) or not self._interrupted):
                self._crew.handle(worker, event)

    def _deliver(self) -> None:
        """A proof's formula is written again at the verdict, so then the streams wait for the leader."""
        if not (self._options.proof and self._crew.leader in self._crew.roles):
            self._destinations.deliver(self._outcome.comments, lambda done: self._inbox.put((None, done)))

    def _is_done(self) -> bool:
        outcome, options, crew = self._outcome, self._options, self._crew
        if outcome.error or self._destinations.pending:
            return bool(outcome.error)
        is_explaining = options.explain_unsat and outcome.verdict == "unsatisfiable"
        if is_explaining and "explanation" not in outcome.comments:
            return not crew.roles
        unwritten = options.exports.keys() - outcome.comments.keys()
        is_over = outcome.has_enough or outcome.verdict in _VERDICTS
        is_writing = crew.leader in crew.roles and (
            unwritten - {"proof"} or (options.proof and outcome.verdict in _VERDICTS)
        )
        return not crew.roles or (is_over and not is_writing)

    def _check_memory(self) -> None:
        local = [worker for worker in self._crew.roles if isinstance(worker, Process)]
        sizes = memory.resident([worker.pid for worker in local])
        self._outcome.peak_megabytes = max(self._outcome.peak_megabytes, sum(sizes.values()))
        if sum(sizes.values()) > _MEMORY_MARGIN * self._megabytes:
            reason = f"stopped at the memory limit of {self._megabytes} MB"
            self._crew.shed({worker: sizes[worker.pid] for worker in local}, reason)

    def _processes(self) -> list[Process]:
        return [worker for worker in self._crew.everyone if isinstance(worker, Process)]

    def _drain(self) -> None:
        """Results that were on their way when the run stopped still count."""
        outcome = self._outcome
        for process in self._processes():
            process.flush()
        while not self._inbox.empty():
            worker, event = self._inbox.get()
            if worker and _is_result(event):
                self._crew.take(worker, event)
        outcome.close()
        if not outcome.error:
            for warning in self._destinations.unfinished(outcome.comments):
                outcome.take(Note(warning, is_warning=True))

    def _reap(self) -> None:
        for process in self._processes():
            process.wait()
        self._destinations.discard_drafts()


def _is_result(event: Any) -> bool:
    return not isinstance(event, Died | Failed | Finished)
