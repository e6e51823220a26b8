"""The text of solutions, verdicts and statistics."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from math import prod

from fzn_linenc.flatzinc.model import OutputShape
from fzn_linenc.flatzinc.units import shown

SEPARATOR = "----------\n"
COMPLETE = "==========\n"
UNSATISFIABLE = "=====UNSATISFIABLE=====\n"
UNBOUNDED = "=====UNBOUNDED=====\n"
UNKNOWN = "=====UNKNOWN=====\n"


def cells(shapes: Sequence[OutputShape], row: Sequence[int]) -> Iterator[tuple[OutputShape, list[int]]]:
    """Each output with its share of a flat row of values."""
    rest = iter(row)
    for shape in shapes:
        yield shape, list(islice(rest, prod(hi - lo + 1 for lo, hi in shape.index_sets or ())))


def values(shape: OutputShape, counts: Sequence[int]) -> list[bool | int | float]:
    """An output's cells as Python values."""
    if shape.units is not None:
        return list(map(shown, counts, shape.units))
    return list(map(bool if shape.is_bool else int, counts))


def assignments(shapes: Sequence[OutputShape], row: Sequence[int]) -> str:
    lines = []
    for shape, counts in cells(shapes, row):
        if shape.is_bool:
            text = ", ".join(map(("false", "true").__getitem__, counts))
        else:
            text = ", ".join(map(str, values(shape, counts) if shape.units else counts))
        if shape.index_sets is not None:
            ranges = ", ".join(f"{lo}..{hi}" for lo, hi in shape.index_sets)
            text = f"array{len(shape.index_sets)}d({ranges}, [{text}])"
        lines.append(f"{shape.name} = {text};\n")
    return "".join(lines)


def statistics(entries: Mapping[str, int | float | str]) -> str:
    """String values are linenc's own words or escaped already, so quotes are all that they need."""
    lines = [
        f'%%%mzn-stat: {name}="{value}"\n' if isinstance(value, str) else f"%%%mzn-stat: {name}={value}\n"
        for name, value in entries.items()
    ]
    return "".join(lines) + "%%%mzn-stat-end\n"


def core(entries: Sequence[str]) -> str:
    return f"%%%mzn-core: [{', '.join(entries)}]\n"


def comments(lines: Sequence[str]) -> str:
    return "".join(f"% {line}\n" for line in lines)
