"""OPB, the pseudo-Boolean competition's linear format. Long sums stay sums, for the solver to reason on."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from fzn_linenc.errors import InputError
from fzn_linenc.export.sums import Row
from fzn_linenc.export.variable_map import Value
from fzn_linenc.sat import dimacs
from fzn_linenc.sat.formula import Clause

_ROW = re.compile(r"((?:[-+]?\d+\s+x\d+\s+)+)>=\s*([-+]?\d+)\s*;")


def lines(
    clauses: Sequence[Clause],
    rows: Sequence[Row],
    variables: int,
    cost: Value | None,
    comments: Iterable[str],
) -> Iterator[str]:
    yield f"* #variable= {variables} #constraint= {len(clauses) + len(rows)}"
    yield from (f"* {comment}" for comment in comments)
    if cost:
        yield f"min: {_terms(Row.of(cost[1]))} ;"
    of_clauses = (Row.of([(1, literal) for literal in clause], 1) for clause in clauses)
    yield from (f"{_terms(row)} >= {row.least} ;" for row in chain(of_clauses, rows))


def rows(text: str) -> list[Row]:
    found = []
    for number, line in dimacs.numbered_lines(text):
        if match := _ROW.fullmatch(line):
            least, *numbers = dimacs.integers([match[2], *match[1].replace("x", "").split()], number)
            found.append(Row.of(zip(numbers[::2], numbers[1::2]), least))
        elif not line.startswith(("*", "min:")):
            raise InputError("expected a constraint such as `+1 x1 -2 x2 >= 0 ;`", number)
    return found


def _terms(row: Row) -> str:
    """The format has no empty sum."""
    return " ".join([f"{weight:+} x{variable}" for variable, weight in row.weights.items()]) or "+0 x1"
