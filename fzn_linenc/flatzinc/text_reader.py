"""Reads FlatZinc text with the Lark grammar, building the model as each item ends."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from fzn_linenc.domain import Domain
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.builder import LITERAL_BITS, Builder, Type, checked_integer, kept
from fzn_linenc.flatzinc.grammar_cache import cached_parser
from fzn_linenc.flatzinc.model import Annotation, FloatSet, Model, plain_text
from fzn_linenc.flatzinc.plain_lines import PlainLines
from fzn_linenc.installation import data_path

_SHORT_CUTS = ("PLAIN_LINES", "LONG_ARRAY")
_ESCAPES = {"n": "\n", "t": "\t"}


def read_text(text: str, *, short_cuts: bool = True) -> Model:
    """Without `short_cuts`, Lark sees every token. The result is the same, but slower."""
    items = _items(short_cuts)
    items.begin()
    items.parse(text)
    return items.builder.finish(text.rstrip("\n").count("\n") + 1)


class _Items(Transformer[Token, Any]):
    """One method for each rule of the grammar."""

    parser: Lark

    def begin(self) -> None:
        self.builder = Builder()
        self._plain = PlainLines(self.builder)
        self._lines_before = 0
        self._last_annotations: tuple[Annotation, ...] = ()

    def parse(self, text: str) -> None:
        try:
            self.parser.parse(text)
        except UnexpectedInput as error:
            fault = InputError(self._explain(error), error.line + self._lines_before, error.column)
            # An item is built only once the next token is known. Its own fault would come first.
            stopped: Any = error.interactive_parser
            if "$END" in stopped.choices():
                stopped.feed_eof()
            raise fault from None

    def plain_lines(self, children: list[Token]) -> None:
        [run] = children
        read = self._plain.read
        for line, text in enumerate(run[:-1].split("\n"), run.line or 1):
            try:
                if read(text, line):
                    continue
            except InputError:
                pass  # the full grammar fails in the same way, and knows the column
            self._lines_before = line - 1
            indent = (run.column or 1) - 1 if line == run.line else 0
            self.parse(" " * indent + text)
            self._plain.learn(self._last_annotations)
        self._lines_before = 0

    def declaration(self, children: list[Any]) -> None:
        (of, index_sets), name, annotations, *given = children
        self._last_annotations = kept(annotations)
        with self._at(name) as line:
            if index_sets is not None:
                first = index_sets[0]
                if len(index_sets) > 1 or not isinstance(first, Domain) or (first.size and first.lo != 1):
                    raise InputError(f"the index set of {name} must be 1..n")
                of = of._replace(length=first.size)
            self.builder.declare(str(name), of, self._last_annotations, given[0] if given else None, line)

    def constraint(self, children: list[Any]) -> None:
        name, args, annotations = children
        self._last_annotations = kept(annotations)
        with self._at(name) as line:
            self.builder.constrain(str(name), args, self._last_annotations, line)

    def solve(self, children: list[Any]) -> None:
        keyword, annotations, goal, *objective = children
        with self._at(keyword):
            self.builder.solve(goal.value, objective[0] if objective else None, annotations)

    def type(self, children: list[Any]) -> tuple[Type, Any]:
        index_sets, var, base = children
        if isinstance(base, Domain):
            return Type("int", bool(var), base), index_sets
        if isinstance(base, FloatSet):
            return Type("float", bool(var), floats=base), index_sets
        return Type(str(base), bool(var)), index_sets

    def integer(self, children: list[Token]) -> int:
        [token] = children
        with self._at(token):
            if len(token) > LITERAL_BITS:  # too long for int() to accept
                return checked_integer(1 << LITERAL_BITS)
            return checked_integer(int(token, 0 if "x" in token or "o" in token else 10))

    def access(self, children: list[Any]) -> Any:
        name, position = children
        array = self.builder.symbols.get(name)
        with self._at(name):
            if not isinstance(array, list) or not 1 <= position <= len(array):
                raise InputError(f"{name} has no item {position}")
            return array[position - 1]

    def name(self, children: list[Any]) -> Any:
        value = self.builder.symbols.get(children[0])
        return Annotation(str(children[0])) if value is None else value

    def long_array(self, children: list[Token]) -> list[Any]:
        items = children[0][1:-1].split(",")
        return [self.name([item]) if item.isidentifier() else _number(item) for item in items]

    def string(self, children: list[Token]) -> str:
        return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), children[0][1:-1])

    def set_literal(self, children: list[Any]) -> Any:
        if all(isinstance(item, int) for item in children):
            return Domain.of(children)
        return FloatSet(tuple([bound for item in children for bound in (item, item)]))

    def real(self, children: list[Token]) -> float:
        return float(children[0])

    def int_range(self, children: list[int]) -> Domain:
        return Domain.span(*children)

    def float_range(self, children: list[float]) -> FloatSet:
        return FloatSet(tuple(children))

    def set_type(self, _: list[Any]) -> str:
        return "set"

    def call(self, children: list[Any]) -> Annotation:
        return Annotation(str(children[0]), tuple(children[1]))

    def array(self, children: list[list[Any]]) -> list[Any]:
        return children[0]

    def expressions(self, children: list[Any]) -> list[Any]:
        return list(children)

    annotations = index_sets = expressions

    @contextmanager
    def _at(self, token: Token) -> Iterator[int]:
        line = (token.line or 0) + self._lines_before
        try:
            yield line
        except InputError as error:
            raise InputError(error.cause, line, token.column or 0) from None

    def _explain(self, error: UnexpectedInput) -> str:
        if isinstance(error, UnexpectedCharacters):
            return f"syntax error: unexpected character '{plain_text(error.char)}'; is this FlatZinc?"
        assert isinstance(error, UnexpectedToken)
        if error.token.type == "$END":
            return "syntax error: the file ends inside an item; it may be cut short"
        found = re.match(r"\w{1,40}|.", error.token, re.DOTALL)
        wanted = sorted({self._spelling(name) for name in error.accepts or () if name not in _SHORT_CUTS})
        return f"syntax error: found '{plain_text(found[0] if found else '')}', expected {', '.join(wanted)}"

    def _spelling(self, terminal: str) -> str:
        if terminal == "$END":
            return "the end of the file"
        pattern = self.parser.get_terminal(terminal).pattern
        return f"'{pattern.value}'" if pattern.type == "str" else terminal.lower()


def _number(text: str) -> int | float:
    return float(text) if "." in text or "e" in text else int(text)


def grammar(short_cuts: bool) -> str:
    with open(os.path.join(data_path("grammar"), "flatzinc.lark"), encoding="utf-8") as file:
        text = file.read()
    return text + "".join(f"\n%override {name}: /(?!){name}/" for name in _SHORT_CUTS if not short_cuts)


@cache
def _items(short_cuts: bool) -> _Items:
    items = _Items()
    text = grammar(short_cuts)

    def build(cache: str | bool) -> Lark:
        return Lark(text, parser="lalr", transformer=items, cache=cache)

    items.parser = cached_parser(text, build) if short_cuts else build(False)
    return items
