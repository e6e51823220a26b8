"""What passes between the supervisor and a worker, besides the search's events."""

from typing import NamedTuple

from fzn_linenc.options import Options


class Job(NamedTuple):
    name: str  # the path to read, or what to call `data` in messages
    data: bytes | None
    options: Options
    scratch_folder: str
    is_leader: bool  # it writes the exports


class Failed(NamedTuple):
    message: str


class Finished(NamedTuple):
    """The worker has nothing more to say."""
