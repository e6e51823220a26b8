"""CPLEX's LP format, for linear programs with integer, binary and semi-continuous variables."""

import re
from fractions import Fraction
from math import inf
from typing import NamedTuple

from fzn_linenc.errors import InputError
from fzn_linenc.formats.numbers import Limit, decimal, limit, quoted
from fzn_linenc.formats.program import Column, Program, Row, Terms

_TOKEN = re.compile(
    r"(?P<number>([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?)|(?P<relation>[<>]=?|=[<>=]?)|(?P<sign>[-+])"
    r"|(?P<name>(subject\s+to|such\s+that|semi-continuous)\b|([^\W\d]|[!\"#$%&()?@`'{}|~])[^-\s+*^<>=:]*)"
    r"|(?P<other>\S)",
    re.IGNORECASE,
)
_SECTIONS = {
    keyword: section
    for section, keywords in {
        "min": "minimize,minimise,minimum,min",
        "max": "maximize,maximise,maximum,max",
        "rows": "subject to,such that,st,s.t.,st.",
        "bounds": "bounds,bound",
        "integers": "generals,general,gen,integers,integer",
        "binaries": "binaries,binary,bin",
        "semi": "semi-continuous,semis,semi",
        "sos": "sos",
        "end": "end",
    }.items()
    for keyword in keywords.split(",")
}


class _Token(NamedTuple):
    kind: str  # a group of `_TOKEN`, or "" at the end
    text: str
    line: int
    column: int


def parse(text: str) -> Program:
    return _Reader(text).read()


class _Reader:
    def __init__(self, text: str) -> None:
        lines = [content.partition("\\")[0] for content in text.split("\n")]
        self._tokens = [
            _Token(found.lastgroup or "", found[0], line, found.start() + 1)
            for line, content in enumerate(lines, 1)
            for found in _TOKEN.finditer(content)
        ]
        self._tokens += [_Token("", "", len(lines), 0)] * 3
        self._position = 0
        self._program = Program()

    def read(self) -> Program:
        program, binaries = self._program, []
        if self._section() not in ("min", "max"):
            raise self._expected("Minimize or Maximize")
        program.is_maximised = _SECTIONS[self._next().text.lower()] == "max"
        if self._label() is not None or not self._section():
            program.objective, program.offset = self._sum()
        while self._peek().kind and (section := self._section()) != "end":
            if section in ("", "min", "max"):
                raise self._expected("a sign, or a section such as Subject To")
            self._next()
            while self._peek().kind and not self._section():
                match section:
                    case "rows":
                        self._row()
                    case "bounds":
                        self._bound()
                    case "integers":
                        self._column().is_integer = True
                    case "binaries":
                        binaries.append(self._column())
                    case "semi":
                        self._column().may_be_zero = True
                    case _:
                        raise InputError("special ordered sets are not supported", self._peek().line)
        if not self._next().kind:
            program.warnings.append("the file ends without End; it may be cut short")
        elif self._peek().kind:
            raise self._expected("nothing after End")
        for column in binaries:
            column.lo, column.hi, column.is_integer = (
                max(column.lo, Fraction(0)),
                min(column.hi, Fraction(1)),
                True,
            )
        return program

    def _row(self) -> None:
        line = self._peek().line
        row = Row(self._label() or "", line)
        left = self._left_limit()
        row.terms, constant = self._sum()
        sides = (
            left if left and self._peek().kind != "relation" else [*left, (self._relation(), self._limit())]
        )
        for relation, value in sides:
            _confine(row, relation, value if isinstance(value, float) else value - constant)
        self._program.rows.append(row)
        self._end_statement()

    def _bound(self) -> None:
        left = self._left_limit()
        column = self._column()
        if not left and self._peek().text.lower() == "free":
            self._next()
            column.lo, column.hi = -inf, inf
        else:
            is_done = left and self._peek().kind != "relation"
            for relation, value in left if is_done else [*left, (self._relation(), self._limit())]:
                _confine(column, relation, value)
        self._end_statement()

    def _end_statement(self) -> None:
        """Or a variable on the right side would be taken for the start of the next."""
        is_on_same_line = self._peek().kind and self._peek().line == self._peek(-1).line
        if is_on_same_line and not self._section() and self._peek(1).text != ":":
            raise self._expected("the end of the line, as the right side is one number")

    def _sum(self) -> tuple[Terms, Fraction]:
        """Its terms and its constant. It may be empty."""
        terms, constant, start = Terms(), Fraction(0), self._position
        while self._peek().kind == "sign" or (self._position == start and self._begins_sum()):
            weight = Fraction(self._sign())
            if self._peek().kind == "number":
                weight *= decimal(self._peek().text, self._next().line)
                if self._peek().kind != "name" or self._is_new_section():
                    constant += weight
                    continue
            name = self._peek().text
            self._column()
            terms[name] = terms.get(name, 0) + weight
        return terms, constant

    def _begins_sum(self) -> bool:
        return self._peek().kind in ("number", "name") and not self._is_new_section()

    def _is_new_section(self) -> bool:
        """Within a sum, a keyword is a variable unless it begins its line."""
        return bool(self._section()) and self._peek().line != self._peek(-1).line

    def _left_limit(self) -> list[tuple[str, Limit]]:
        """As in `2 <= x`, if there is one. It is turned round, to `>= 2`."""
        ahead = int(self._peek().kind == "sign")
        is_limit = self._peek(ahead).kind == "number" or self._peek(ahead).text.lower() in ("inf", "infinity")
        if not is_limit or self._peek(ahead + 1).kind != "relation":
            return []
        value = self._limit()
        return [({"<": ">", ">": "<", "=": "="}[self._relation()], value)]

    def _relation(self) -> str:
        if self._peek().kind != "relation":
            raise self._expected("a sign, <=, >= or =")
        return self._next().text.strip("=") or "="

    def _limit(self) -> Limit:
        return self._sign() * limit(self._peek().text, self._next().line)

    def _sign(self) -> int:
        sign = 1
        while self._peek().kind == "sign":
            sign = -sign if self._next().text == "-" else sign
        return sign

    def _column(self) -> Column:
        if self._peek().kind != "name":
            raise self._expected("a variable")
        return self._program.column(self._peek().text, self._next().line)

    def _label(self) -> str | None:
        if self._peek(1).text != ":":
            return None
        self._position += 2
        return self._peek(-2).text

    def _section(self) -> str:
        """The one that the next token begins, if any. A keyword can also name a row, or a variable."""
        token = self._peek()
        if token.kind != "name" or self._peek(1).text == ":":
            return ""
        is_variable = token.text in self._program.columns and token.column > 1
        return "" if is_variable else _SECTIONS.get(" ".join(token.text.lower().split()), "")

    def _peek(self, ahead: int = 0) -> _Token:
        return self._tokens[self._position + ahead]

    def _next(self) -> _Token:
        token = self._peek()
        self._position += bool(token.kind)
        return token

    def _expected(self, what: str) -> InputError:
        _, text, line, column = self._peek()
        if text in ("[", "^", "*"):
            return InputError("products are not supported; write a linear term as `2 x`", line, column)
        return InputError(
            f"expected {what}, not {quoted(text) if text else 'the end of the file'}", line, column
        )


def _confine(what: Row | Column, relation: str, value: Limit) -> None:
    if relation != "<":
        what.lo = value
    if relation != ">":
        what.hi = value
