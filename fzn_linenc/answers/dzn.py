"""The values that MiniZinc prints: numbers, names of enums, and arrays with or without their indices."""

import re
from math import prod
from typing import Any

from fzn_linenc.answers.grids import Axis, Grid, Scalar, from_nested
from fzn_linenc.errors import InputError

NAME = r"[^\W\d]\w*|'[^'\n]*'"
_INTEGER = r"[-+]?[0-9]{1,60}"
NUMBER = rf"{_INTEGER}(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?(?![0-9])"
_TOKEN = re.compile(rf'\s*({NUMBER}|{NAME}|"[^"\n]*"|\[\||\|\]|\.\.|<>|\S|$)')
_WORDS: dict[str, Scalar] = {"true": True, "false": False, "_": None, "<>": None}


def read_value(text: str) -> Grid:
    """`text` is what follows an equals sign. The value must end its line, or be followed by a semicolon."""
    reader = _Reader(text)
    grid = reader.value()
    if rest := re.match(r"[^\S\n]*([^;\s].*)", text[reader.position :]):
        raise InputError(f"its value is followed by {rest[1][:20]!r}")
    return grid


class _Reader:
    def __init__(self, text: str) -> None:
        self._text, self.position = text, 0

    def value(self) -> Grid:
        if self._accept("[|"):
            return self._table()
        if re.fullmatch(r"array[1-6]d", self._peek()):
            return self._reshaped()
        if self._accept("["):
            return self._list()
        return Grid([], [self._scalar()])

    def _list(self) -> Grid:
        indices: Axis = []
        items: list[Any] = []
        while not self._accept("]"):
            item = self._nested()
            if self._accept(":"):
                indices.append(_index(item))
                item = self._nested()
            items.append(item)
            if self._peek() != "]":
                self._expect(",")
        grid = from_nested(items)
        if len(indices) == 1 and isinstance(first := indices[0], int):  # as in [0: 7, 8, 9]
            indices = list(range(first, first + len(items)))
        return grid._replace(axes=[_axis(indices, len(items)), *grid.axes[1:]])

    def _nested(self) -> Any:
        if not self._accept("["):
            return self._scalar()
        items = []
        while not self._accept("]"):
            items.append(self._nested())
            if self._peek() != "]":
                self._expect(",")
        return items

    def _table(self) -> Grid:
        """A row may begin with its index, and a first row of nothing but indices names the columns."""
        row_indices: Axis = []
        column_indices: Axis = []
        rows = []
        while not self._accept("|]"):
            indices, row = self._row()
            if row:
                row_indices += indices
                rows.append(row)
            else:
                column_indices += indices
            self._accept("|")
        width = len(rows[0]) if rows else len(column_indices)
        return Grid([_axis(row_indices, len(rows)), _axis(column_indices, width)], from_nested(rows).cells)

    def _row(self) -> tuple[Axis, list[Scalar]]:
        indices: Axis = []
        row = []
        while self._peek() not in ("|", "|]"):
            item = self._scalar()
            if self._accept(":"):
                indices.append(_index(item))
                continue
            row.append(item)
            if self._peek() not in ("|", "|]"):
                self._expect(",")
        return indices, row

    def _reshaped(self) -> Grid:
        """An index set that is not a range of numbers has the size that the others leave it."""
        rank = int(self._next()[5])
        self._expect("(")
        texts = [""]
        while (token := self._next()) != "[":
            if not token:
                raise InputError("it is cut short")
            texts[-1:] = [texts[-1], ""] if token == "," else [texts[-1] + token]
        cells = self._list().cells
        self._expect(")")
        ends = [re.fullmatch(rf"({_INTEGER})\.\.({_INTEGER})", text) for text in texts[:-1]]
        sizes = [max(int(end[2]) - int(end[1]) + 1, 0) for end in ends if end]
        if not cells or len(ends) != rank or rank - len(sizes) > 1:
            return from_nested(cells)
        rest = len(cells) // (prod(sizes) or 1) if len(sizes) < rank else 1
        if prod(sizes) * rest != len(cells):
            raise InputError(f"its index sets do not match its {len(cells)} values")
        return Grid([[*range(int(end[1]), int(end[2]) + 1)] if end else [None] * rest for end in ends], cells)

    def _scalar(self) -> Scalar:
        token = self._next()
        if token in _WORDS:
            return _WORDS[token]
        if re.fullmatch(NUMBER, token):
            return int(token) if re.fullmatch(_INTEGER, token) else float(token)
        if not re.fullmatch(f'{NAME}|".+"', token):
            raise InputError(f"a value is expected in place of {token!r}" if token else "it is cut short")
        if not self._accept("("):
            return token.strip("'\"")
        if token != "to_enum":
            raise InputError(f"{token}(...) has no number in FlatZinc; print the value as an integer")
        self._next()
        self._expect(",")
        number = self._scalar()
        self._expect(")")
        return number

    def _peek(self) -> str:
        position, token = self.position, self._next()
        self.position = position
        return token

    def _next(self) -> str:
        """Empty at the end of the text."""
        token = _TOKEN.match(self._text, self.position)
        assert token
        self.position = token.end()
        return token[1]

    def _accept(self, token: str) -> bool:
        return self._peek() == token and bool(self._next())

    def _expect(self, token: str) -> None:
        if (found := self._next()) != token:
            raise InputError(f"{token!r} is expected in place of {found!r}" if found else "it is cut short")


def _index(item: Any) -> int | str:
    if not isinstance(item, int | str):
        raise InputError("an index must be an integer or a name")
    return item


def _axis(indices: Axis, size: int) -> Axis:
    if indices and len(indices) != size:
        raise InputError(f"it has {len(indices)} indices for {size} values")
    return indices or [None] * size
