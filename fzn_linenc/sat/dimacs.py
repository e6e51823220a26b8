"""The DIMACS formats for formulas and for solvers' answers."""

import re
from collections.abc import Iterable, Iterator, Sequence

from fzn_linenc.errors import InputError
from fzn_linenc.sat.formula import Clause

_VERDICTS = {
    **dict.fromkeys(["SATISFIABLE", "SAT"], "satisfiable"),
    **dict.fromkeys(["UNSATISFIABLE", "UNSAT"], "unsatisfiable"),
    **dict.fromkeys(["UNKNOWN", "INDET", "INDETERMINATE", "UNSUPPORTED"], "unknown"),
    "OPTIMUM FOUND": "optimal",
}


def formula_lines(clauses: Sequence[Clause], variables: int, comments: Iterable[str] = ()) -> Iterator[str]:
    yield from (f"c {comment}" for comment in comments)
    yield f"p cnf {variables} {len(clauses)}"
    yield from (f"{' '.join(map(str, clause))} 0" for clause in clauses)


def parse_formula(text: str) -> tuple[list[Clause], int, list[str]]:
    """The clauses, the number of variables and the comments."""
    clauses: list[Clause] = []
    comments: list[str] = []
    header: list[int] = []
    for number, line in numbered_lines(text):
        if line.startswith("c"):
            comments.append(line[1:].lstrip())
        elif line.startswith("p"):
            header = integers(line.split()[2:], number)
        else:
            clauses.append(parse_clause(line.split(), number))
    if len(header) != 2 or header[1] != len(clauses):
        raise InputError("the clauses do not match a `p cnf` header; the file may be cut short")
    return clauses, header[0], comments


def parse_clause(words: list[str], line: int) -> Clause:
    literals = integers(words, line)
    if literals[-1:] != [0]:
        raise InputError("this clause does not end in 0; the file may be cut short", line)
    return literals[:-1]


def parse_answer(text: str, in_bits: bool = False) -> tuple[str, set[int]]:
    """The verdict, or "" if there is none, and the literals of the last model.

    This reads the SAT, MaxSAT and pseudo-Boolean competitions' output, and MiniSat's result file.
    With `in_bits`, a `v` line of one word may have a 0 or a 1 for each variable.
    """
    verdict, is_bare = "", False
    literals: dict[int, int] = {}  # by variable, so that a later model replaces an earlier one
    for number, line in numbered_lines(text):
        words, found = line.split(), []
        if (phrase := " ".join(words[words[0] == "s" :])) in _VERDICTS:
            verdict, is_bare = _VERDICTS[phrase], words[0] != "s"
        elif in_bits and re.fullmatch(r"v\s+[01]+", line):
            found = [variable if bit == "1" else -variable for variable, bit in enumerate(words[1], 1)]
        elif words[0] == "v":
            found = integers([word.replace("x", "", 1) for word in words[1:]], number)
        elif is_bare and not line[0].isalpha():
            found = integers(words, number)
        literals.update(zip(map(abs, found), found))
    return verdict, set(literals.values()) - {0}


def checked_model(clauses: Iterable[Clause], variables: int, literals: set[int]) -> list[int]:
    """The true literal of variables 1, 2, ..., once they are seen to satisfy every clause."""
    model = [variable if variable in literals else -variable for variable in range(1, variables + 1)]
    if any(map(set(model).isdisjoint, clauses)):
        raise InputError("the assignment does not satisfy the formula")
    return model


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Those that are not blank, trimmed."""
    return ((number, line) for number, line in enumerate(map(str.strip, text.split("\n")), 1) if line)


def integers(words: list[str], line: int) -> list[int]:
    try:
        return list(map(int, words))
    except ValueError:
        raise InputError("expected only integers on this line", line) from None
