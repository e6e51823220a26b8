"""The DIMACS formats for formulas and for solvers' answers."""

from collections.abc import Iterable, Iterator, Sequence

from fzn_linenc.errors import InputError
from fzn_linenc.sat.formula import Clause

_VERDICTS = {"SATISFIABLE": True, "SAT": True, "UNSATISFIABLE": False, "UNSAT": False}
_NO_VERDICT = ("UNKNOWN", "INDET", "INDETERMINATE")


def formula_lines(clauses: Sequence[Clause], variables: int, comments: Iterable[str] = ()) -> Iterator[str]:
    yield from (f"c {comment}" for comment in comments)
    yield f"p cnf {variables} {len(clauses)}"
    yield from (f"{' '.join(map(str, clause))} 0" for clause in clauses)


def parse_formula(text: str) -> tuple[list[Clause], int, list[str]]:
    """The clauses, the number of variables and the comments."""
    clauses: list[Clause] = []
    comments: list[str] = []
    header: list[int] = []
    for number, line in enumerate(text.splitlines(), 1):
        if line.startswith("c"):
            comments.append(line[2:])
        elif line.startswith("p cnf"):
            header = _integers(line.split()[2:], number)
        elif line.strip():
            clauses.append(_integers(line.split(), number)[:-1])
    if len(header) != 2 or header[1] != len(clauses):
        raise InputError("the clauses do not match a `p cnf` header; the file may be cut short")
    return clauses, header[0], comments


def parse_answer(text: str) -> tuple[bool | None, set[int]]:
    """The verdict and true literals, from competition output or from a MiniSat result file."""
    verdict: bool | None = None
    literals: set[int] = set()
    bare_model = False
    for number, line in enumerate(text.splitlines(), 1):
        words = line.split()
        match words:
            case ["s", word] | [word] if word in _VERDICTS or word in _NO_VERDICT:
                verdict, bare_model = _VERDICTS.get(word), len(words) == 1
            case ["v", *values]:
                literals.update(_integers(values, number))
            case [first, *_] if bare_model and first != "c":
                literals.update(_integers(words, number))
    return verdict, literals - {0}


def checked_model(clauses: Iterable[Clause], variables: int, literals: set[int]) -> list[int]:
    """The true literal of variables 1, 2, ..., once they are seen to satisfy every clause."""
    model = [variable if variable in literals else -variable for variable in range(1, variables + 1)]
    if any(map(set(model).isdisjoint, clauses)):
        raise InputError("the assignment does not satisfy the formula")
    return model


def _integers(words: list[str], line: int) -> list[int]:
    try:
        return list(map(int, words))
    except ValueError:
        raise InputError("expected only integers on this line", line) from None
