"""What a search tells the outside world."""

from typing import Literal, NamedTuple, Protocol

from fzn_linenc.flatzinc.model import OutputShape

Verdict = Literal["complete", "unsatisfiable", "open"]


class Started(NamedTuple):
    shapes: list[OutputShape]
    sense: int  # the objective is `sense * cost`; 0 for satisfaction


class Solution(NamedTuple):
    """A solution that has passed the checker."""

    row: list[int]  # the output values
    cost: int | None
    strategy: str
    values: list[int] | None = None  # of all the model's variables, when other workers want them
    tie: bool = False  # found while listing the optimal solutions


class Bound(NamedTuple):
    """No solution costs less."""

    cost: int
    strategy: str


class Decided(NamedTuple):
    verdict: Verdict


class Statistics(NamedTuple):
    entries: dict[str, int | float | str]


class Comments(NamedTuple):
    """Lines to print at the end. They replace earlier ones on the same topic."""

    topic: str
    lines: list[str]


class Note(NamedTuple):
    text: str
    is_warning: bool = False  # shown even without -v


Event = Started | Solution | Bound | Decided | Statistics | Comments | Note


class Channel(Protocol):
    def send(self, event: Event) -> None: ...

    def receive(self) -> list[Solution | Bound]:
        """What other workers have found since the last call."""
