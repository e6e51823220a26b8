"""What a search tells the outside world."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, Protocol

from fzn_linenc.flatzinc.model import OutputShape, Start
from fzn_linenc.flatzinc.units import Unit

Verdict = Literal["complete", "unsatisfiable", "unbounded", "open"]


class Started(NamedTuple):
    shapes: list[OutputShape]
    sense: int  # the objective is `sense * cost`; 0 for satisfaction
    unit: Unit | None = None  # of an objective that is a decimal
    goals: tuple[tuple[int, Unit | None], ...] = ()  # the sense and unit of each goal, in order
    ends_at_optimum: bool = False  # nothing follows the proof, so the supervisor may give the verdict
    start: Start | None = None
    is_diverse: bool = False  # different solutions are wanted


class Solution(NamedTuple):
    """A solution that has passed the checker."""

    row: list[int]  # the output values
    cost: int | None
    strategy: str
    values: list[int] | None = None  # of all the model's variables, when another worker may want them
    tie: bool = False  # found while listing the optimal solutions
    costs: tuple[int, ...] = ()  # of the goals, in order


class Shortlist(NamedTuple):
    """Solutions to show at the end, unless there is a better one by then, or a shortlist of lower rank."""

    solutions: list[Solution]  # the best comes last
    rank: tuple[int, ...]
    is_final: bool = False


class Bound(NamedTuple):
    """No solution costs less."""

    cost: int
    strategy: str


class Narrowed(NamedTuple):
    """Bounds on some of the model's variables, which hold in any solution better than the best."""

    bounds: dict[int, tuple[int, int]]


class Core(NamedTuple):
    """Assumptions that cannot all hold."""

    entries: list[str]


class Decided(NamedTuple):
    verdict: Verdict


class Statistics(NamedTuple):
    entries: dict[str, int | float | str]


class Comments(NamedTuple):
    """Lines to print at the end. They replace earlier ones on the same topic."""

    topic: str
    lines: list[str]
    data: dict[str, Any] | None = None  # the same for programs, as JSON holds it


class Note(NamedTuple):
    text: str
    is_warning: bool = False  # shown even without -v


Event = Started | Solution | Shortlist | Bound | Narrowed | Core | Decided | Statistics | Comments | Note


class Channel(Protocol):
    def send(self, event: Event) -> None: ...

    def receive(self) -> Sequence[Solution | Bound | Narrowed]:
        """What other workers have found since the last call."""
