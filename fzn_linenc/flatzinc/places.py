"""Where in the MiniZinc model an item came from, by the `mzn_path` that `--keep-paths` adds.

A path is the compiler's call stack. Each frame is `file|line|column|last line|last column|what;`.
"""

import re
from typing import NamedTuple

_FRAME = re.compile(
    r';?([^|]*)\|(\d{1,9})\|(\d{1,9})\|(\d{1,9})\|(\d{1,9})\|((?:"(?:[^"\\]|\\.)*+"|[^;])*+);'
)
_LOOP = re.compile(r"(\w+|'[^']*')=(.*)", re.DOTALL)
_FORALL = re.compile(r"ca\|(\\\d+@)?forall")
_AND = "bin|'/\\'"

Loops = tuple[tuple[str, str], ...]  # each loop variable, with its value


class Span(NamedTuple):
    """A stretch of a source file. Lines and columns count from 1, and the last are included."""

    file: str
    line: int
    column: int
    last_line: int
    last_column: int

    def __str__(self) -> str:
        name = self.file.replace("\\", "/").rpartition("/")[2]
        return f"{name}:{self.line}"


class Place(NamedTuple):
    span: Span  # the whole item, or the part of a conjunction that starts a line of its own
    loops: Loops  # of the enclosing `forall`s, or of the array being declared
    declares: str  # the variable or array, if the item is a declaration
    own_cell: int | None  # in the path of a declared variable itself: its position from 1, or 0 if no array


def place_of(path: str) -> Place | None:
    frames = [(Span(file, *map(int, numbers)), what) for file, *numbers, what in _FRAME.findall(path)]
    if not frames or not frames[0][0].line:
        return None
    span, first = frames[0]
    declares = first[3:] if first.startswith("id|") else ""
    loops = []
    previous = ""
    for position, (inner, what) in enumerate(frames):
        if inner.file != span.file:
            break
        if previous == _AND and inner.line > span.line and not declares:
            span = inner
        if loop := _LOOP.fullmatch(what):
            loops.append((loop[1], loop[2]))
        elif what == "ac" and not (_FORALL.fullmatch(previous) or (declares and position <= 2)):
            break  # the loops of a sum or of a disjunction make one constraint, not many
        previous = what
    return Place(span, tuple(loops), declares, _own_cell([what for _, what in frames]) if declares else None)


def _own_cell(steps: list[str]) -> int | None:
    if steps[1:] == ["vd"]:
        return 0
    index = re.fullmatch(r"il\|(\d{1,18})", steps[-1]) if len(steps) == 2 else None
    return int(index[1]) + 1 if index else None
