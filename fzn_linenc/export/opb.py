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
    def all_rows() -> Iterator[Row]:
        return chain((Row.of([(1, literal) for literal in clause], 1) for clause in clauses), rows)

    objective = Row.of(cost[1] if cost else ())._replace(least=0)
    bits = max(map(_magnitude, chain([objective], all_rows()))).bit_length()
    # clasp refuses fields that it does not know, unless they stand in a comment of their own.
    yield f"* #variable= {variables} #constraint= {len(clauses) + len(rows)} * #equal= 0 intsize= {bits}"
    yield from (f"* {comment}" for comment in comments)
    if cost:
        yield f"min: {_terms(objective)} ;"
    yield from (f"{_terms(row)} >= {row.least} ;" for row in all_rows())


def rows(text: str) -> list[Row]:
    found = []
    for number, line in dimacs.numbered_lines(text):
        if match := _ROW.fullmatch(line):
            least, *numbers = dimacs.integers([match[2], *match[1].replace("x", "").split()], number)
            found.append(Row.of(zip(numbers[::2], numbers[1::2]), least))
        elif not line.startswith(("*", "min:")):
            raise InputError("expected a constraint such as `+1 x1 -2 x2 >= 0 ;`", number)
    return found


def _magnitude(row: Row) -> int:
    """The competition's `intsize` is the number of bits in the largest of these."""
    return sum(map(abs, row.weights.values())) + abs(row.least)


def _terms(row: Row) -> str:
    """The format has no empty sum."""
    return " ".join([f"{weight:+} x{variable}" for variable, weight in row.weights.items()]) or "+0 x1"
