"""Each kind of constraint, over other variable numbers."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from fzn_linenc.problem import kinds

Names = Mapping[int, int]  # one to one, and for literals of either sign


def renamed(constraint: kinds.Constraint, names: Names) -> kinds.Constraint:
    return constraint.but(
        **{field: how(getattr(constraint, field), names) for field, how in FIELDS[type(constraint)].items()}
    )


def _one(variable: int, names: Names) -> int:
    return names[variable]


def _all(variables: Iterable[int], names: Names) -> tuple[int, ...]:
    return tuple([names[variable] for variable in variables])


def _keys(weights: Mapping[int, int], names: Names) -> Mapping[int, int]:
    return {names[variable]: weight for variable, weight in weights.items()}


def _cells(items: Mapping[int, int], names: Names) -> Mapping[int, int]:
    return {index: names[variable] for index, variable in items.items()}


def _groups(groups: Iterable[Iterable[int]], names: Names) -> tuple[tuple[int, ...], ...]:
    return tuple([_all(group, names) for group in groups])


# The fields that hold variables.
FIELDS: dict[type[kinds.Constraint], dict[str, Callable[[Any, Names], Any]]] = {
    kinds.Clause: {"literals": _all},
    kinds.Parity: {"literals": _all},
    kinds.Member: {"variable": _one},
    kinds.Linear: {"terms": _keys, "names": lambda variable, names: names.get(variable, 0)},
    kinds.Reified: {"literal": _one, "body": renamed},
    kinds.Sum: {"result": _one, "terms": _keys},
    kinds.Extremum: {"result": _one, "items": _all},
    kinds.Element: {"result": _one, "index": _one, "items": _cells},
    kinds.Lookup: {"result": _one, "index": _one},
    kinds.Choice: {"result": _one, "weights": _keys},
    kinds.Arithmetic: {"result": _one, "x": _one, "y": _one},
    kinds.AllDifferent: {"items": _all},
    kinds.Inverse: {"forward": _cells, "backward": _cells},
    kinds.SingleCycle: {"items": _all},
    kinds.Table: {"items": _all},
    kinds.Diagram: {"items": _all},
    kinds.Cumulative: {"tasks": _groups, "capacity": _one},
    kinds.NoOverlap: {"boxes": lambda boxes, names: [_groups(box, names) for box in boxes]},
}
