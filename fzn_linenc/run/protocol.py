"""What passes between the supervisor and a worker, besides the search's events."""

from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from fzn_linenc.options import Options
from fzn_linenc.search.events import Bound, Narrowed, Solution
from fzn_linenc.search.weights import EVEN, Weights

if TYPE_CHECKING:
    from fzn_linenc.answers.start import SavedAnswer

News = Solution | Bound | Narrowed


class Shared(NamedTuple):
    """The model and its first presolve, pickled. Where they nest too deeply for that, the FlatZinc itself."""

    data: bytes
    is_prepared: bool


class Job(NamedTuple):
    name: str  # the path to read, or what to call `data` in messages
    data: bytes | None
    options: Options
    scratch_folder: str = ""
    is_leader: bool = False  # it writes the exports
    news: tuple[News, ...] = ()  # what the others found before it started
    stamp: tuple[int, int] | None = None  # of the file, when the run began
    shared: Shared | None = None  # in place of the input
    shares: bool = False  # it sends `Shared` for the others
    is_referee: bool = False  # it checks a cluster's solutions instead of searching
    weights: Weights = EVEN
    start: "SavedAnswer | None" = None


class Failed(NamedTuple):
    message: str


class Finished(NamedTuple):
    """The worker has nothing more to say."""


class Died(NamedTuple):
    """The worker has gone. This is its last event, whether it had finished or not."""

    cause: str


class Joined(NamedTuple):
    """A worker on a cluster is ready for a job."""

    address: str


class Lost(NamedTuple):
    """The worker's place on the cluster has gone."""

    cause: str


class Judged(NamedTuple):
    """The referee has seen these events of a remote worker."""

    number: int
    events: list[Any]


def duties(options: Options) -> set[str]:
    """The topics of the `Comments` with which the leader says that an export or the report is done."""
    sizes = ["sizes"] if options.report or options.report_file else []
    return {*options.exports.keys() - {"report_file"}, *sizes}


class Worker(Protocol):
    def send(self, message: object) -> None:
        """First the job, then news. This never waits."""

    def stop(self) -> None: ...

    def successor(self) -> "Worker":
        """A new worker in the place of this dead one."""


Inbox = SimpleQueue[tuple[Worker | None, Any]]


def latest(events: list[Any], *kinds: type) -> list[Any]:
    """Keep only the last event of each of these kinds, in the place of the first.

    So no event comes before a solution that it rests on.
    """
    last = {type(event): event for event in events if isinstance(event, kinds)}
    return [last.pop(type(e), e) for e in events if type(e) in last or not isinstance(e, kinds)]
