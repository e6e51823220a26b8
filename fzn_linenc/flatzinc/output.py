"""The text of solutions, verdicts and statistics."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from math import prod

from fzn_linenc.flatzinc.model import OutputShape

SEPARATOR = "----------\n"
COMPLETE = "==========\n"
UNSATISFIABLE = "=====UNSATISFIABLE=====\n"
UNKNOWN = "=====UNKNOWN=====\n"


def cells(shapes: Sequence[OutputShape], row: Sequence[int]) -> Iterator[tuple[OutputShape, list[int]]]:
    """Each output with its share of a flat row of values."""
    values = iter(row)
    for shape in shapes:
        yield shape, list(islice(values, prod(hi - lo + 1 for lo, hi in shape.index_sets or ())))


def assignments(shapes: Sequence[OutputShape], row: Sequence[int]) -> str:
    lines = []
    for shape, values in cells(shapes, row):
        text = ", ".join(map(("false", "true").__getitem__ if shape.is_bool else str, values))
        if shape.index_sets is not None:
            ranges = ", ".join(f"{lo}..{hi}" for lo, hi in shape.index_sets)
            text = f"array{len(shape.index_sets)}d({ranges}, [{text}])"
        lines.append(f"{shape.name} = {text};\n")
    return "".join(lines)


def statistics(entries: Mapping[str, int | float | str]) -> str:
    """String values are linenc's own words, never a model's, so quotes are all that they need."""
    lines = [
        f'%%%mzn-stat: {name}="{value}"\n' if isinstance(value, str) else f"%%%mzn-stat: {name}={value}\n"
        for name, value in entries.items()
    ]
    return "".join(lines) + "%%%mzn-stat-end\n"


def comments(lines: Sequence[str]) -> str:
    return "".join(f"% {line}\n" for line in lines)
