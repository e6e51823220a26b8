"""MPS, free or fixed. What solvers read in different ways, such as an entry given twice, is refused."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from math import inf

from fzn_linenc.errors import InputError
from fzn_linenc.formats.numbers import Limit, decimal, limit, quoted
from fzn_linenc.formats.program import Program, Row

_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))  # of the fixed form
_GAPS = ((0, 1), (3, 4), (12, 14), (22, 24), (36, 39), (47, 49))
_SECTIONS = ("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_UNSUPPORTED = ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS")
_SENSES = {"MIN": False, "MINIMIZE": False, "MAX": True, "MAXIMIZE": True}
# For each kind of bound: its lower and upper ends, where "value" is the line's and None leaves one alone.
_BOUNDS: dict[str, tuple[Limit | str | None, Limit | str | None]] = {
    **dict.fromkeys(("LO", "LI"), ("value", None)),
    **dict.fromkeys(("UP", "UI", "SC", "SI"), (None, "value")),
    "FX": ("value", "value"),
    "FR": (-inf, inf),
    "MI": (-inf, None),
    "PL": (None, inf),
    "BV": (Fraction(0), Fraction(1)),
}


def parse(text: str) -> Program:
    """The fixed form needs its own way only where a name holds a space."""
    try:
        return _Reader().read(text, _free_words)
    except InputError:
        with suppress(InputError):
            return _Reader().read(text, _fixed_words)
        raise


def _free_words(content: str) -> list[str]:
    return content.split()


def _fixed_words(content: str) -> list[str]:
    if any(content[start:stop].strip() for start, stop in _GAPS):
        raise InputError("this is not the fixed form")
    return [word for start, stop in _FIELDS if (word := content[start:stop].strip())]


class _Reader:
    def __init__(self) -> None:
        self._program = Program()
        self._line = 0
        self._rows: dict[str, Row] = {}
        self._kinds: dict[str, str] = {}  # of the rows: N, L, G or E
        self._objective = ""  # the name of its row
        self._is_integer = False  # between markers
        self._given: dict[str, dict[str, Limit]] = {"RHS": {}, "RANGES": {}, "lower": {}, "upper": {}}
        self._set_names: dict[str, str] = {}

    def read(self, text: str, words_of: Callable[[str], list[str]]) -> Program:
        section = ""
        for self._line, content in enumerate(text.split("\n"), 1):
            words = content.split()
            if not words or content.startswith("*"):
                continue
            first, is_indented = words[0].upper(), content[0].isspace()
            if first in _UNSUPPORTED and (len(words) == 1 or not is_indented):
                raise self._error(f"the section {first} is not supported: only linear programs are")
            takes_a_word = first in ("NAME", "OBJSENSE", "OBJNAME") and not self._rows
            if first in _SECTIONS and (len(words) == 1 or takes_a_word):
                section = first
                if section == "ENDATA":
                    return self._finished()
                if words[1:] and section != "NAME":
                    self._take(section, words[1:])
            else:
                self._take(section, words if section.startswith("OBJ") else words_of(content))
        raise self._error("the file ends without ENDATA; it may be cut short")

    def _take(self, section: str, words: list[str]) -> None:
        match section, words:
            case "OBJSENSE", [sense] if sense.upper() in _SENSES:
                self._program.is_maximised = _SENSES[sense.upper()]
            case "OBJNAME", [name]:
                self._objective = name
            case "ROWS", [kind, name, *rest] if kind.upper() in ("N", "L", "G", "E") and _is_remark(rest):
                self._declare_row(name, kind.upper())
            case "COLUMNS", [_, "'MARKER'", "'INTORG'" | "'INTEND'" as marker]:
                self._is_integer = marker == "'INTORG'"
            case "COLUMNS", [name, *entries]:
                self._program.column(name, self._line).is_integer |= self._is_integer
                for row, word in self._pairs(entries):
                    if name in row.terms:
                        raise self._error(f"{quoted(name)} is given twice for the row {quoted(row.name)}")
                    row.terms[name] = decimal(word, self._line)
            case "RHS" | "RANGES", [first, *rest]:
                is_named = first not in self._rows or (
                    len(words) % 2 == 1 and rest[:1] and rest[0] in self._rows
                )
                self._keep_to_one_set(section, first if is_named else "")
                for row, word in self._pairs(rest if is_named else words):
                    self._give(section, row.name, limit(word, self._line))
            case "BOUNDS", [kind, *rest] if kind.upper() in _BOUNDS and rest:
                self._bound(kind.upper(), rest)
            case _:
                wanted = f"a line of {section}" if section not in ("", "NAME") else "a section such as ROWS"
                raise self._error(f"expected {wanted}, not {quoted(' '.join(words))}")

    def _declare_row(self, name: str, kind: str) -> None:
        if name in self._rows:
            raise self._error(f"the row {quoted(name)} is declared twice")
        self._rows[name], self._kinds[name] = Row(name, self._line), kind
        if kind == "N":
            self._objective = self._objective or name

    def _pairs(self, words: list[str]) -> Iterator[tuple[Row, str]]:
        for position in range(0, max(len(words), 1), 2):
            rest = words[position:]
            if position and rest[0] not in self._rows and _is_remark(rest):
                return
            if len(rest) < 2:
                raise self._error("expected the name of a row and a number")
            if rest[0] not in self._rows:
                raise self._error(f"the row {quoted(rest[0])} is not declared in ROWS")
            yield self._rows[rest[0]], rest[1]

    def _bound(self, kind: str, words: list[str]) -> None:
        columns, needs_value = self._program.columns, "value" in _BOUNDS[kind]
        is_named = len(words) > 1 + needs_value and (words[1] in columns or words[0] not in columns)
        self._keep_to_one_set("BOUNDS", words[0] if is_named else "")
        name, *rest = words[is_named:]
        if name not in columns:
            raise self._error(f"the column {quoted(name)} is not in COLUMNS")
        if (needs_value and not rest) or not _is_remark(rest[1:]):
            raise self._error(f"expected one number after {quoted(name)}")
        for side, end in zip(("lower", "upper"), _BOUNDS[kind]):
            if end is not None:
                self._give(side, name, limit(rest[0], self._line) if isinstance(end, str) else end)
        columns[name].is_integer |= kind in ("LI", "UI", "SI", "BV")
        columns[name].may_be_zero |= kind in ("SC", "SI")

    def _give(self, what: str, name: str, value: Limit) -> None:
        if self._given[what].setdefault(name, value) != value:
            role = f"{what} bound" if what.islower() else f"entry in {what}"
            raise self._error(f"{quoted(name)} has another {role} already")

    def _keep_to_one_set(self, section: str, name: str) -> None:
        if name and self._set_names.setdefault(section, name) != name:
            raise self._error(f"{section} has a second set, {quoted(name)}; keep only one")

    def _finished(self) -> Program:
        program, sides = self._program, self._given["RHS"]
        for name, row in self._rows.items():
            if self._kinds[name] != "N":
                row.lo, row.hi = _ends(
                    self._kinds[name], sides.get(name, Fraction(0)), self._given["RANGES"].get(name)
                )
                program.rows.append(row)
        if self._objective:
            offset = sides.get(self._objective, Fraction(0))
            if self._objective not in self._rows or isinstance(offset, float):
                raise self._error(
                    f"the objective {quoted(self._objective)} needs a row, with a finite constant"
                )
            program.objective, program.offset = self._rows[self._objective].terms, -offset
        for name, column in program.columns.items():
            lo, hi = self._given["lower"].get(name), self._given["upper"].get(name)
            if lo is None and hi is not None and hi < 0:
                raise InputError(
                    f"{quoted(name)} has a negative upper bound; give it LO or MI too", column.line
                )
            unstated = Fraction(1) if column.is_integer and lo is None else inf
            column.lo, column.hi = lo or Fraction(0), unstated if hi is None else hi
        return program

    def _error(self, cause: str) -> InputError:
        return InputError(cause, self._line)


def _is_remark(words: list[str]) -> bool:
    return not words or words[0][0] in "$*"


def _ends(kind: str, side: Limit, width: Limit | None) -> tuple[Limit, Limit]:
    if width is None or isinstance(side, float):
        return -inf if kind == "L" else side, inf if kind == "G" else side
    goes_down = kind == "L" or (kind == "E" and width < 0)
    return (side - max(width, -width), side) if goes_down else (side, side + max(width, -width))
