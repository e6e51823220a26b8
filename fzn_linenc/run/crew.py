"""The workers of one run: their roles, what they hear of each other, and what follows when one is lost."""

from collections import Counter
from collections.abc import Mapping
from itertools import count
from typing import Any

from fzn_linenc.options import Options
from fzn_linenc.run import portfolio
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.protocol import Died, Failed, Finished, Job, Worker
from fzn_linenc.search.events import Comments, Event, Note, Statistics


class Crew:
    def __init__(self, outcome: Outcome, options: Options) -> None:
        """`options` are the user's, with the exports' paths and the memory limit as workers must see them."""
        self.roles: dict[Worker, int] = {}  # of those at work: the row in the portfolio
        self.everyone: list[Worker] = []
        self.leader: Worker | None = None  # it writes the exports
        self._outcome, self._options = outcome, options
        self._job: Job | None = None
        self._waiting: dict[Worker, Options] = {}  # for the input
        self._speaker: Worker | None = None  # whose statistics are shown
        self._contributions = Counter[Worker]()
        self._may_replace = True

    def enlist(self, worker: Worker) -> None:
        """Give a worker the most useful role that is free."""
        role = next(number for number in count() if number not in self.roles.values())
        self.leader = self.leader or worker
        self._employ(worker, role, portfolio.role(self._options, role))

    def hand_out(self, job: Job) -> None:
        """The input has arrived."""
        self._job = job
        self._brief()

    def handle(self, worker: Worker, event: Any) -> None:
        if worker not in self.roles:
            return
        match event:
            case Finished():
                del self.roles[worker]
            case Failed(message):
                self._lose(worker, message)
            case Died(cause):
                self._bury(worker, f"a worker died ({cause})")
            case _ if news := self.take(worker, event):
                self._contributions[worker] += 1
                for other in self.roles.keys() - {worker, *self._waiting}:
                    other.send(news)

    def take(self, worker: Worker, event: Any) -> Event | None:
        """Return what is news to the others."""
        is_about_worker = isinstance(event, Statistics) or (
            isinstance(event, Comments) and event.topic == "report"
        )
        return self._outcome.take(event) if worker is self._speaker or not is_about_worker else None

    def shed(self, megabytes: Mapping[Worker, int], reason: str) -> None:
        """Stop the worker that has found least for the memory that it holds."""

        def worth(worker: Worker) -> tuple[bool, float, int]:
            found = 1 + self._contributions[worker]
            return self._has_files(worker), found / max(megabytes[worker], 1), -self.roles[worker]

        self._dismiss(min(megabytes, key=worth))
        self._warn(f"one worker was {reason}; the others go on" if self.roles else reason)

    def _employ(self, worker: Worker, role: int, options: Options) -> None:
        self.roles[worker], self._waiting[worker] = role, options
        self.everyone.append(worker)
        self._speaker = self._speaker or worker
        self._brief()

    def _brief(self) -> None:
        while self._job and self._waiting:
            worker, options = self._waiting.popitem()
            news = self._outcome.news()
            worker.send(self._job._replace(options=options, is_leader=worker is self.leader, news=news))

    def _has_files(self, worker: Worker) -> bool:
        return worker is self.leader and bool(self._options.exports.keys() - self._outcome.comments.keys())

    def _bury(self, worker: Worker, cause: str) -> None:
        """The first worker that the run cannot do without is replaced."""
        is_needed = len(self.roles) == 1 or self._has_files(worker)
        if not (is_needed and self._may_replace and (successor := worker.successor())):
            self._lose(worker, cause, is_fault=True)
            return
        role, self._may_replace = self.roles[worker], False
        self._dismiss(worker)
        self._warn(f"{cause}; going on with the plainest settings")
        self.leader = successor if worker is self.leader else self.leader
        self._employ(successor, role, portfolio.plainest(self._options))

    def _lose(self, worker: Worker, reason: str, is_fault: bool = False) -> None:
        """The others go on, unless this one had files to write. A refusal may only concern its role."""
        self._dismiss(worker)
        if self._has_files(worker) or not self.roles:
            self._outcome.error = reason
        elif is_fault or "internal error" in reason:
            self._warn(f"{reason}; the others go on")
        else:
            self._outcome.take(Note(f"one worker has stopped: {reason}"))

    def _dismiss(self, worker: Worker) -> None:
        worker.stop()
        del self.roles[worker]
        self._waiting.pop(worker, None)
        if worker is self._speaker:
            self._speaker = next(iter(self.roles), None)

    def _warn(self, text: str) -> None:
        self._outcome.take(Note(text, is_warning=True))
