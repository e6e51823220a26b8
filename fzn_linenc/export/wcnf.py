"""Weighted CNF, as the MaxSAT Evaluation has written it since 2022: no header, and `h` for a hard clause."""

from collections.abc import Iterable, Iterator, Sequence

from fzn_linenc.export.sums import Row
from fzn_linenc.export.variable_map import Value
from fzn_linenc.sat import dimacs
from fzn_linenc.sat.formula import Clause


def lines(hard: Sequence[Clause], cost: Value | None, comments: Iterable[str]) -> Iterator[str]:
    yield from (f"c {comment}" for comment in comments)
    # The soft clauses come first, so that a file which is cut short always lacks a hard one.
    for variable, weight in Row.of(cost[1] if cost else ()).weights.items():
        yield f"{abs(weight)} {-variable if weight > 0 else variable} 0"
    yield from (f"h {' '.join(map(str, clause))} 0" for clause in hard)


def hard_clauses(text: str) -> list[Clause]:
    found = [(number, line.split()) for number, line in dimacs.numbered_lines(text) if line.startswith("h")]
    return [dimacs.parse_clause(words[1:], number) for number, words in found]
