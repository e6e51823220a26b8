"""Keeps the clock, the signals and the memory limit, none of which a busy engine can attend to."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from queue import Empty
from typing import TYPE_CHECKING, Any

from fzn_linenc.errors import LinencError
from fzn_linenc.export.destinations import Delivered, Destinations
from fzn_linenc.run import memory, portfolio
from fzn_linenc.run.crew import Crew
from fzn_linenc.run.inputs import Input, stamp
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.process import Process
from fzn_linenc.run.protocol import Died, Failed, Finished, Inbox, Job, Joined, Lost, Shared, Worker, duties
from fzn_linenc.search.events import Note

if TYPE_CHECKING:
    from fzn_linenc.run.cluster.connection import Cluster

_VERDICTS = ("complete", "unsatisfiable", "unbounded")


class Supervisor:
    """Starts the workers, feeds their events to the `Crew`, and decides when the run is over."""

    def __init__(
        self, outcome: Outcome, source: Input, destinations: Destinations, client: Any = None
    ) -> None:
        """`client` is the caller's own connection to the cluster that the options name."""
        self._outcome, self._source, self._destinations = outcome, source, destinations
        self._options = outcome.options
        self._megabytes = self._options.memory_limit or memory.default_limit()
        self._inbox = Inbox()
        self._is_ending = False
        self._client = client
        self._cluster: Cluster | None = None
        self._crew: Crew

    def interrupt(self, *_: object) -> None:
        """Safe to call from a signal handler."""
        self._is_ending = True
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
            limit = {} if self._options.cluster else {"memory_limit": self._megabytes}
            options = self._options.but(**paths, **limit)
            self._crew = Crew(self._outcome, options)
            cleanup.callback(self._reap)
            try:
                self._start(Job(self._source.name, None, options, scratch_folder))
                self._watch()
            finally:
                for worker in self._crew.everyone:
                    worker.stop()
                if self._cluster:
                    self._cluster.stop()
            self._drain()
            yield

    def _start(self, job: Job) -> None:
        def read() -> None:  # in a thread, as the input may be slow to come
            try:
                self._inbox.put((None, _with_start(job)._replace(data=self._source.content())))
            except LinencError as error:
                self._inbox.put((None, Failed(str(error))))

        if self._options.cluster and not self._options.encode_only:
            from fzn_linenc.run.cluster.connection import Cluster

            most = portfolio.size(self._options) - bool(duties(self._options))
            self._cluster = Cluster(self._options.cluster, self._client, most, self._inbox)
        if self._source.read or self._options.start:
            threading.Thread(target=read, daemon=True).start()
        else:
            self._hand_out(job._replace(stamp=stamp(job.name)))

    def _hand_out(self, job: Job) -> None:
        """A cluster needs no shared files, so there the exports get a worker on this machine."""
        local = bool(duties(self._options)) if self._cluster else portfolio.size(self._options)
        self._crew.enlist([Process(self._inbox) for _ in range(local)], job)
        if self._cluster:
            self._cluster.hand_out(job)

    def _watch(self) -> None:
        outcome, limit = self._outcome, self._options.time_limit / 1000
        next_look = 0.0 if self._options.memory_limit or self._options.statistics else memory.GRACE_SECONDS
        while not self._is_ending and not self._is_done():
            if outcome.elapsed >= next_look:
                self._check_memory()
                outcome.error = self._cluster.fault() if self._cluster else None
                next_look = outcome.elapsed + memory.POLL_SECONDS
            if 0 < limit <= outcome.elapsed:
                return
            with suppress(Empty):
                wait = min(next_look, limit or next_look) - outcome.elapsed
                self._handle(*self._inbox.get(timeout=max(wait, 0)))
            self._deliver()
            outcome.show_latest()

    def _handle(self, worker: Worker | None, event: Any) -> None:
        match event:
            case _ if self._cluster and worker is self._cluster.referee:
                for origin, judged in self._cluster.hear(event):
                    self._handle(origin, judged)
            case _ if self._is_ending and not _is_result(event):
                pass
            case Job():
                self._hand_out(event)
            case Failed(message) if worker is None:
                self._outcome.error = message
            case Note() if worker is None:
                self._outcome.take(event)
            case Delivered(name, fault):
                self._destinations.pending.discard(name)
                self._outcome.error = self._outcome.error or fault
            case _ if worker and self._is_ending:
                self._crew.take(worker, event)
            case _ if worker:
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
            return crew.is_over
        unwritten = duties(options) - outcome.comments.keys()
        is_over = outcome.has_enough or outcome.verdict in _VERDICTS or self._is_good_enough()
        is_writing = crew.leader in crew.roles and (
            unwritten - {"proof"} or (options.proof and outcome.verdict in _VERDICTS)
        )
        return crew.is_over or (is_over and not is_writing)

    def _is_good_enough(self) -> bool:
        outcome = self._outcome
        if self._options.stopping_rules and not outcome.stopped_by:
            from fzn_linenc.run.stopping import reason_to_stop

            outcome.stopped_by = reason_to_stop(outcome)
        return bool(outcome.stopped_by)

    def _check_memory(self) -> None:
        local = [worker for worker in self._crew.roles if isinstance(worker, Process)]
        sizes = memory.resident(
            [p.pid for p in [*local, *([self._cluster.referee] if self._cluster else [])]]
        )
        self._outcome.peak_megabytes = max(self._outcome.peak_megabytes, sum(sizes.values()))
        if sum(sizes.values()) > memory.MARGIN * self._megabytes:
            reason = f"stopped at the memory limit of {self._megabytes} MB"
            if local:
                self._crew.shed({worker: sizes[worker.pid] for worker in local}, reason)
            else:
                self._outcome.take(Note(reason, is_warning=True))
                self.interrupt()

    def _processes(self) -> list[Process]:
        return [worker for worker in self._crew.everyone if isinstance(worker, Process)]

    def _drain(self) -> None:
        """Results that were on their way when the run stopped still count."""
        outcome, self._is_ending = self._outcome, True
        for process in self._processes():
            process.flush()
        while not self._inbox.empty():
            self._handle(*self._inbox.get())
        outcome.close()
        self._write_report()
        if not outcome.error:
            unused = self._cluster and not outcome.verdict and not outcome.best and self._cluster.unused()
            for warning in [*self._destinations.unfinished(outcome.comments), *([unused] if unused else [])]:
                outcome.take(Note(warning, is_warning=True))

    def _write_report(self) -> None:
        """No worker can, as it ends with the history of the run."""
        outcome, file = self._outcome, self._options.report_file
        if file and outcome.sizes:
            from fzn_linenc.explain.report_file import report_text
            from fzn_linenc.export.files import write_lines

            try:
                write_lines(file, [report_text(file, outcome.sizes, outcome.summary())])
                outcome.comments["report_file"] = []
            except LinencError as error:
                outcome.error = outcome.error or str(error)

    def _reap(self) -> None:
        for process in self._processes():
            process.wait()
        if self._cluster:
            self._cluster.wait()
        self._destinations.discard_drafts()


def _with_start(job: Job) -> Job:
    if not job.options.start:
        return job
    from fzn_linenc.run.earlier import saved_answer

    return job._replace(start=saved_answer(job.options.start))


def _is_result(event: Any) -> bool:
    return not isinstance(event, Job | Joined | Shared | Died | Lost | Failed | Finished)
