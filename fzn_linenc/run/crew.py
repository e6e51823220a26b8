"""The workers of one run: their roles, what they hear of each other, and what follows when one is lost."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from fzn_linenc.options import Options
from fzn_linenc.run import portfolio
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.protocol import Died, Failed, Finished, Job, Joined, Lost, Shared, Worker, duties
from fzn_linenc.search.events import Comments, Decided, Event, Note, Statistics
from fzn_linenc.search.weights import EVEN


class Crew:
    """Gives out the roles, relays what is news, and replaces a worker that the run cannot do without."""

    def __init__(self, outcome: Outcome, options: Options) -> None:
        """`options` are the user's, with the exports' paths and the memory limit as workers must see them."""
        self.roles: dict[Worker, int] = {}  # of those at work: the row in the portfolio
        self.everyone: list[Worker] = []
        self.leader: Worker | None = None  # it writes the exports
        self._outcome, self._options = outcome, options
        self._taken: set[int] = set()  # roles that are being played, or were played out
        self._job: Job | None = None
        self._waiting: dict[Worker, Job] = {}  # for the input
        self._sharer: Worker | None = None  # it reads and presolves for those who wait
        self._speaker: Worker | None = None  # whose statistics and warnings are shown
        self._contributions = Counter[Worker]()
        self._may_replace = True
        self._has_finisher = False  # a worker has said all that can be said

    @property
    def is_over(self) -> bool:
        """A cluster that has no workers may yet get some."""
        return not self.roles and bool(self._taken)

    def enlist(self, workers: Sequence[Worker], job: Job) -> None:
        """The workers of this machine. The first reads for itself, so that nothing delays it."""
        self._job = job
        self.leader = workers[0] if workers else None
        self._sharer = workers[1] if len(workers) > 2 else None
        for worker in workers:
            self._employ(worker)

    def handle(self, worker: Worker, event: Any) -> None:
        match event:
            case Joined(address):
                self._employ(worker)
                self._outcome.take(Note(f"worker {self.roles[worker] + 1} runs at {address}"))
            case _ if worker not in self.roles:
                pass
            case Shared():
                self._brief_the_waiting(event)
            case Finished():
                self._dismiss(worker, is_finished=True)
                self._has_finisher = True
            case Failed(message):
                self._lose(worker, message)
            case Died(cause):
                self._bury(worker, f"a worker died ({cause})")
            case Lost(cause):
                self._taken.remove(self._dismiss(worker))
                self._warn(f"{cause}; {'the others go on' if self._taken else 'waiting for another'}")
            case _ if news := self.take(worker, event):
                self._contributions[worker] += 1
                self._pass_on(news, worker)

    def take(self, worker: Worker, event: Any) -> Event | None:
        """Return what is news to the others."""
        is_about_worker = (
            isinstance(event, Statistics)
            or (isinstance(event, Comments) and event.topic == "report")
            or (isinstance(event, Note) and event.is_warning)
        )
        return self._outcome.take(event) if worker is self._speaker or not is_about_worker else None

    def shed(self, megabytes: Mapping[Worker, int], reason: str) -> None:
        """Stop the worker that has found least for the memory that it holds."""

        def worth(worker: Worker) -> tuple[bool, float, int]:
            found = 1 + self._contributions[worker]
            return self._has_files(worker), found / max(megabytes[worker], 1), -self.roles[worker]

        self._dismiss(min(megabytes, key=worth))
        self._warn(f"one worker was {reason}; the others go on" if self.roles else reason)

    def _pass_on(self, news: Event, finder: Worker) -> None:
        """A solution and a bound may meet that come from different workers, both deep in a long call."""
        for worker in self.roles:
            if worker is not finder and worker not in self._waiting:
                worker.send(news)
        if len(self.everyone) > 1 and self._outcome.ends_at_optimum and self._outcome.bounds_meet:
            self._outcome.take(Decided("complete"))

    def _employ(self, worker: Worker, options: Options | None = None) -> None:
        """Give a worker the most useful role that is free."""
        role = self.roles[worker] = next(number for number in count() if number not in self._taken)
        self._taken.add(role)
        assert len(set(self.roles.values())) == len(self.roles), "no two workers have one role"
        self.everyone.append(worker)
        self._speaker = self._speaker or worker
        options, weights = (options, EVEN) if options else portfolio.role(self._options, role)
        assert self._job
        job = self._job._replace(options=options, weights=weights, is_leader=worker is self.leader)
        if self._sharer and worker not in (self.leader, self._sharer):
            self._waiting[worker] = job
        else:
            self._brief(worker, job)

    def _brief(self, worker: Worker, job: Job, shared: Shared | None = None) -> None:
        job = job._replace(news=self._outcome.news(), shares=worker is self._sharer)
        worker.send(job._replace(data=None, shared=shared) if shared else job)

    def _brief_the_waiting(self, shared: Shared | None) -> None:
        self._sharer = None
        while self._waiting:
            self._brief(*self._waiting.popitem(), shared)

    def _has_files(self, worker: Worker) -> bool:
        return worker is self.leader and bool(duties(self._options) - self._outcome.comments.keys())

    def _bury(self, worker: Worker, cause: str) -> None:
        """The first worker that the run cannot do without is replaced."""
        if not (self._may_replace and (len(self.roles) == 1 or self._has_files(worker))):
            self._lose(worker, cause, is_fault=True)
            return
        self._may_replace = False
        self._taken.remove(self._dismiss(worker))
        self._warn(f"{cause}; going on with the plainest settings")
        successor = worker.successor()
        self.leader = successor if worker is self.leader else self.leader
        self._employ(successor, portfolio.plainest(self._options))

    def _lose(self, worker: Worker, reason: str, is_fault: bool = False) -> None:
        """The others go on, unless this one had files to write. A refusal may only concern its role."""
        self._dismiss(worker)
        if self._has_files(worker) or not (self.roles or self._has_finisher):
            self._outcome.error = reason
        elif is_fault or "internal error" in reason:
            self._warn(f"{reason}; the others go on")
        else:
            self._outcome.take(Note(f"one worker has stopped: {reason}"))

    def _dismiss(self, worker: Worker, is_finished: bool = False) -> int:
        """Return its role."""
        worker.stop()
        role = self.roles.pop(worker)
        self._waiting.pop(worker, None)
        if worker is self._speaker and not is_finished:
            self._speaker = next(iter(self.roles), None)
        if worker is self._sharer:
            self._brief_the_waiting(None)
        return role

    def _warn(self, text: str) -> None:
        self._outcome.take(Note(text, is_warning=True))
