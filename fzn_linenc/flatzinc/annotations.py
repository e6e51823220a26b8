"""What the solve item's annotations say about the search."""

from math import isfinite
from typing import Any, NamedTuple

from fzn_linenc.flatzinc.model import Annotation, FloatVariable, Model, Variable, plain_text

DIVERSITY = ("diversity_incremental", "diverse_pairwise", "diversity_aggregator", "diversity_combinator")

_SEQUENCES = ("seq_search", "warm_start_array")
_BRANCHINGS = ("int_search", "bool_search")
_PLAIN_RESTARTS = ("restart_constant", "restart_linear", "restart_luby")
# One of these is unused if linenc cannot follow it, or if its arguments make no sense.
_KNOWN = frozenset(
    [
        *(*_SEQUENCES, *_BRANCHINGS, *_PLAIN_RESTARTS, "restart_geometric", "restart_none"),
        *("relax_and_reconstruct", "warm_start", "float_search", "set_search", "priority_search"),
        "on_restart",
    ]
)


class Branching(NamedTuple):
    variables: list[Variable]
    variable_choice: str
    value_choice: str


class Reconstruction(NamedTuple):
    """`relax_and_reconstruct`: each variable keeps its value with a chance of `percent_kept`."""

    variables: list[Variable]
    percent_kept: int


class Restarts(NamedTuple):
    name: str  # the annotation's
    scale: int = 0
    base: float = 1.0

    def cutoff(self, run: int) -> int | None:
        """The failures that the run with this number, from 1, may have. None means any number."""
        match self.name:
            case "restart_constant":
                return self.scale
            case "restart_linear":
                return self.scale * run
            case "restart_luby":
                return self.scale * luby(run)
            case "restart_geometric":
                try:
                    return int(self.scale * self.base ** (run - 1))
                except OverflowError:
                    return None
        return None


class SearchHints:
    def __init__(self) -> None:
        self.branchings: list[Branching] = []
        self.warm_start: dict[Variable, int] = {}
        self.reconstruction: Reconstruction | None = None
        self.restarts: Restarts | None = None
        self.unused: list[str] = []  # annotations that linenc knows but never follows, each once
        self.ignored: list[str] = []  # annotations that it does not know


def search_hints(model: Model) -> SearchHints:
    hints = SearchHints()
    pending = list(reversed(model.search))
    while pending:
        name, args = pending.pop()
        match args:
            case [list(parts)] if name in _SEQUENCES:
                pending += [part for part in reversed(parts) if isinstance(part, Annotation)]
            case [list(items), Annotation(choice), Annotation(value), *_] if name in _BRANCHINGS:
                hints.branchings.append(Branching(_variables(items), plain_text(choice), plain_text(value)))
            case [list(items), _, Annotation() as choice, Annotation() as value, *_] if (
                name == "float_search"
            ):
                pending.append(Annotation("int_search", (items, choice, value)))
            case [list(items), list(values)] if name.startswith("warm_start"):
                _start_from(hints, items, values)
            case [list(items), int(percent), *start] if (
                name == "relax_and_reconstruct" and 0 <= percent <= 100 and not hints.reconstruction
            ):
                hints.reconstruction = Reconstruction(_variables(items), percent)
                if start and isinstance(start[0], list):
                    _start_from(hints, items, start[0])
            case _ if not hints.restarts and (restarts := _restarts(name, args)):
                hints.restarts = restarts
            case _ if name not in DIVERSITY:
                names = hints.unused if name in _KNOWN else hints.ignored
                if plain_text(name) not in names:
                    names.append(plain_text(name))
    return hints


def _variables(items: list[Any]) -> list[Variable]:
    return [item for item in items if isinstance(item, Variable)]


def _start_from(hints: SearchHints, items: list[Any], values: list[Any]) -> None:
    for item, value in zip(items, values):
        if isinstance(item, FloatVariable):
            if isinstance(value, int | float) and isfinite(count := value * item.unit[1] / item.unit[0]):
                hints.warm_start.setdefault(item, round(count))
        elif isinstance(item, Variable) and isinstance(value, int):
            hints.warm_start.setdefault(item, int(value))


def _restarts(name: str, args: tuple[Any, ...]) -> Restarts | None:
    match args:
        case [] if name == "restart_none":
            return Restarts(name)
        case [int(scale)] if name in _PLAIN_RESTARTS and scale > 0:
            return Restarts(name, scale)
        case [float(base) | int(base), int(scale)] if name == "restart_geometric" and base >= 1 <= scale:
            return Restarts(name, scale, float(base))
    return None


def luby(position: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, ..."""
    while position & (position + 1):
        position -= (1 << position.bit_length() - 1) - 1
    return (position + 1) // 2
