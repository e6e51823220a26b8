"""What passes between the supervisor and a worker, besides the search's events."""

from queue import SimpleQueue
from typing import Any, NamedTuple, Protocol

from fzn_linenc.options import Options
from fzn_linenc.search.events import Bound, Narrowed, Solution

News = Solution | Bound | Narrowed


class Job(NamedTuple):
    name: str  # the path to read, or what to call `data` in messages
    data: bytes | None
    options: Options
    scratch_folder: str = ""
    is_leader: bool = False  # it writes the exports
    news: tuple[News, ...] = ()  # what the others found before it started


class Failed(NamedTuple):
    message: str


class Finished(NamedTuple):
    """The worker has nothing more to say."""


class Died(NamedTuple):
    """The worker has gone. This is its last event, whether it had finished or not."""

    cause: str


class Worker(Protocol):
    def send(self, message: object) -> None:
        """First the job, then news. This never waits."""

    def stop(self) -> None: ...

    def successor(self) -> "Worker | None":
        """A new worker in the place of this dead one, if that place is still there."""


Inbox = SimpleQueue[tuple[Worker | None, Any]]
