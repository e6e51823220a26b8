"""Keeps the clock, the signals and the memory limit, none of which a busy engine can attend to."""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from queue import Empty
from typing import Any

from fzn_linenc.export.files import discard_draft
from fzn_linenc.run import memory
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.portfolio import worker_options
from fzn_linenc.run.process import Inbox, Worker
from fzn_linenc.run.protocol import Failed, Finished, Job
from fzn_linenc.search.events import Comments, Note, Statistics

_MEMORY_MARGIN = 0.9  # of the limit: the workers grow between two looks
_CHILD_GRACE = 0.05  # seconds


class Supervisor:
    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._options = outcome.options
        self._megabytes = self._options.memory_limit or memory.default_limit()
        self._inbox = Inbox()
        self._workers: list[Worker] = []
        self._active: list[Worker] = []
        self._speaker: Worker | None = None  # whose statistics are shown
        self._interrupted = False

    def interrupt(self, *_: object) -> None:
        """Safe to call from a signal handler."""
        self._interrupted = True
        self._inbox.put((None, None))

    @contextmanager
    def run(self, name: str, read_input: Callable[[], bytes] | None = None) -> Iterator[None]:
        """Solve, and enter the block once the outcome is final. The workers are reaped after it."""
        with ExitStack() as cleanup:
            scratch_folder = ""
            if self._options.sat_command:
                from tempfile import TemporaryDirectory

                scratch_folder = cleanup.enter_context(
                    TemporaryDirectory(prefix="linenc-", ignore_cleanup_errors=True)
                )
            cleanup.callback(self._reap)
            try:
                self._start(name, read_input, scratch_folder)
                self._watch()
            finally:
                for worker in self._workers:
                    worker.stop(_CHILD_GRACE if self._options.sat_command else 0)
            self._drain()
            yield

    def _start(self, name: str, read_input: Callable[[], bytes] | None, scratch_folder: str) -> None:
        roles = worker_options(self._options)
        for _ in roles:
            self._workers.append(Worker(self._inbox))
        self._active, self._speaker = list(self._workers), self._workers[0]

        def hand_out() -> None:
            data = read_input() if read_input else None
            for number, (worker, options) in enumerate(zip(self._workers, roles)):
                share = options.but(memory_limit=max(self._megabytes // len(roles), 1))
                worker.send(Job(name, data, share, scratch_folder, is_leader=number == 0))

        threading.Thread(target=hand_out, daemon=True).start()  # the input may be slow to come

    def _watch(self) -> None:
        outcome, limit = self._outcome, self._options.time_limit / 1000
        next_look = 0.0
        while self._active and not self._interrupted and not self._is_done():
            now = outcome.elapsed
            if 0 < limit <= now:
                return
            if now >= next_look:
                next_look = now + memory.POLL_SECONDS
                self._check_memory()
                continue
            with suppress(Empty):
                worker, event = self._inbox.get(timeout=min(next_look, limit or next_look) - now)
                if worker in self._active and not (self._interrupted and not _is_result(event)):
                    self._handle(worker, event)

    def _is_done(self) -> bool:
        outcome, options = self._outcome, self._options
        if options.dimacs and self._workers[0] in self._active and "dimacs" not in outcome.comments:
            return False
        if (
            outcome.verdict == "unsatisfiable"
            and options.explain_unsat
            and "explanation" not in outcome.comments
        ):
            return False
        if options.proof and outcome.verdict in ("complete", "unsatisfiable"):
            return self._workers[0] not in self._active
        return outcome.has_enough or outcome.verdict in ("complete", "unsatisfiable")

    def _handle(self, worker: Worker, event: Any) -> None:
        if isinstance(event, Finished):
            self._active.remove(worker)
        elif isinstance(event, Failed):
            self._lose(worker, event.message)
        elif event is None:
            self._lose(worker, f"a worker died (exit status {worker.wait()})")
        elif self._is_shown(worker, event) and self._outcome.take(event):
            for other in self._active:
                if other is not worker:
                    other.send(event)

    def _is_shown(self, worker: Worker, event: Any) -> bool:
        is_about_worker = isinstance(event, Statistics) or (
            isinstance(event, Comments) and event.topic == "report"
        )
        return worker is self._speaker or not is_about_worker

    def _lose(self, worker: Worker, reason: str, is_error: bool = True) -> None:
        """The others go on, unless this one had files to write."""
        self._active.remove(worker)
        worker.stop(0)
        if worker is self._workers[0] and self._options.dimacs and is_error:
            self._active.clear()
        if self._active:
            self._speaker = self._active[0]
            self._outcome.take(Note(f"one worker has stopped: {reason}", is_warning=False))
        elif is_error:
            self._outcome.error = reason
        else:
            self._outcome.take(Note(reason, is_warning=True))

    def _check_memory(self) -> None:
        sizes = {worker: memory.resident(worker.pid) for worker in self._active}
        self._outcome.peak_megabytes = max(self._outcome.peak_megabytes, sum(sizes.values()))
        if sum(sizes.values()) > _MEMORY_MARGIN * self._megabytes:
            largest = max(sizes, key=sizes.__getitem__)
            self._lose(largest, f"stopped at the memory limit of {self._megabytes} MB", is_error=False)

    def _drain(self) -> None:
        """Results that were on their way when the run stopped still count."""
        while not self._inbox.empty():
            worker, event = self._inbox.get()
            if worker and _is_result(event) and self._is_shown(worker, event):
                self._outcome.take(event)
        self._outcome.release()
        for topic, wanted in ("dimacs", self._options.dimacs), ("proof", self._options.proof):
            if wanted and topic not in self._outcome.comments and not self._outcome.error:
                self._outcome.take(
                    Note(f"{wanted} was not written: the run gave nothing to put in it", is_warning=True)
                )

    def _reap(self) -> None:
        for worker in self._workers:
            worker.wait()
        for path in filter(None, (self._options.dimacs, self._options.proof)):
            discard_draft(path)


def _is_result(event: Any) -> bool:
    return event is not None and not isinstance(event, Failed | Finished)
