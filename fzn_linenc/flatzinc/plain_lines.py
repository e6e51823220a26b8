"""The fast route: splits items of the forms that MiniZinc writes, one to a line.

It only ever accepts. A line that it does not recognise goes to the full grammar, which
reads it or explains the error.
"""

import re
from typing import Any

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc.builder import Builder, Type
from fzn_linenc.flatzinc.model import Annotation, FloatSet
from fzn_linenc.flatzinc.signatures import ACCEPTED

_NAME = r"[A-Za-z_][A-Za-z0-9_]*+"
_VARIABLE = re.compile(rf"var ([^:]++): ({_NAME})", re.ASCII)
_VARIABLE_NOTES = re.compile(r'(?:[^=";]++|"[^"]*+")*+;')
_DEFINES = re.compile(rf" ?:: defines_var\({_NAME}\)", re.ASCII)
_ARRAY = re.compile(
    rf"array \[1\.\.(\d{{1,18}})\] of (var )?(int|bool|float): ({_NAME})([^=]*)= (\[[^]]*+\]);", re.ASCII
)
_ARGUMENT = re.compile(r"\[[^]]*+\]|\{[^}]*+\}|[^,]++")
_INTEGER = re.compile(r"-?[0-9]{1,30}")
_FLOAT = re.compile(r"-?[0-9]++(?=[.e])(?:\.[0-9]++)?(?:e[-+]?[0-9]++)?")
# These differ from line to line, so they are cut off before the other annotations are looked up.
_OWN_NOTES = re.compile(
    rf'((?:[^":]++|"[^"\\]*+"|:(?!: mzn_path\(|: defines_var\())*+)'
    rf'((?::: mzn_path\("(?:[^"\\]++|\\[\\"])*+"\)|:: defines_var\({_NAME}\))++)',
    re.ASCII,
)
_PATH = re.compile(r'"((?:[^"\\]++|\\.)*+)"')
_ESCAPE = re.compile(r"\\(.)")
_PREDICATES = {name: name for name in ACCEPTED}  # all constraints share these strings
_BARE_TYPES = {base: Type(base, True) for base in ("bool", "int", "float")}


class _Values(dict[str, Any]):
    """The value of each piece of text seen so far. Other text raises KeyError."""

    def __init__(self, symbols: dict[str, Any]) -> None:
        self.symbols = symbols

    def __missing__(self, text: str) -> Any:
        if text in self.symbols:
            value = self.symbols[text]
        elif text[:1] == "[" and text[-1] == "]" and text.count("[") == 1:
            return list(map(self.__getitem__, text[1:-1].split(","))) if len(text) > 2 else []
        elif text[:1] == "{" and text[-1] == "}":
            value = Domain.of(map(_integer, text[1:-1].split(",")))
        elif ".." in text:
            lo, _, hi = text.partition("..")
            is_float = _FLOAT.fullmatch(lo) and _FLOAT.fullmatch(hi)
            value = FloatSet((float(lo), float(hi))) if is_float else Domain.span(_integer(lo), _integer(hi))
        elif _FLOAT.fullmatch(text):
            value = float(text)
        else:
            value = _integer(text)
        self[text] = value
        return value


def _integer(text: str) -> int:
    if not _INTEGER.fullmatch(text):
        raise KeyError(text)
    return int(text)


class PlainLines:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._values = _Values(builder.symbols)
        self._value = self._values.__getitem__
        self._types = dict(_BARE_TYPES)
        # What the text before and after the name has meant, for variables that are not printed.
        self._unseen: dict[tuple[str, str], tuple[Type, tuple[Annotation, ...]]] = {}
        # The full grammar reads each distinct annotation text once.
        self._annotations: dict[str, tuple[Annotation, ...]] = {"": (), " ": ()}
        self._unknown_annotations: str | None = None
        self._paths_cut = 0

    def read(self, text: str, line: int) -> bool:
        """Add the item on this line, or return False having added nothing."""
        self._unknown_annotations = None
        try:
            if text.startswith("constraint "):
                name, _, rest = text[len("constraint ") :].partition("(")
                args, _, notes = rest.partition(")")
                if notes == ";":
                    annotations: tuple[Annotation, ...] = ()
                else:
                    annotations = self._constraint_notes(notes)
                self._builder.constrain(_PREDICATES[name], self._arguments(args), annotations, line)
            elif match := _VARIABLE.match(text):
                domain, name = match.groups()
                notes = text[match.end() :]
                if plain := self._unseen.get((domain, notes)):
                    self._values[name] = self._builder.declare_unseen(name, *plain)
                else:
                    self._variable(domain, name, notes, line)
            elif match := _ARRAY.fullmatch(text):
                length, var, base, name, notes, items = match.groups()
                of = Type(base, bool(var), length=int(length))
                self._builder.declare(name, of, self._known(notes), self._values[items], line)
            else:
                return False
        except KeyError:
            return False
        return True

    def learn(self, annotations: tuple[Annotation, ...]) -> None:
        """Note what the full grammar made of the annotations on the line just declined."""
        if self._unknown_annotations is not None and ";" not in self._unknown_annotations:
            shared = len(annotations) - self._paths_cut
            self._annotations[self._unknown_annotations] = annotations[:shared]

    def _constraint_notes(self, notes: str) -> tuple[Annotation, ...]:
        if not notes.endswith(";"):
            raise KeyError(notes)
        defines = _DEFINES.match(notes)
        return self._known(notes[defines.end() if defines else 0 : -1])

    def _variable(self, domain: str, name: str, notes: str, line: int) -> None:
        if not _VARIABLE_NOTES.fullmatch(notes):
            raise KeyError(notes)
        of, annotations = self._types.get(domain) or self._new_type(domain), self._known(notes[:-1])
        self._builder.declare(name, of, annotations, None, line)
        self._values[name] = self._builder.symbols[name]
        if of.base != "float" and "output_" not in notes and "mzn_path" not in notes:
            self._unseen[domain, notes] = of, annotations

    def _known(self, notes: str) -> tuple[Annotation, ...]:
        if notes in self._annotations:
            return self._annotations[notes]
        paths = []
        if match := _OWN_NOTES.fullmatch(notes):
            notes = match[1]
            paths = [Annotation("mzn_path", (_ESCAPE.sub(r"\1", path),)) for path in _PATH.findall(match[2])]
        if notes not in self._annotations:
            self._unknown_annotations, self._paths_cut = notes, len(paths)
        return (*self._annotations[notes], *paths) if paths else self._annotations[notes]

    def _arguments(self, text: str) -> list[Any]:
        value = self._value
        if "{" in text:
            pieces = _ARGUMENT.findall(text)
            if ",".join(pieces) != text:
                raise KeyError(text)
            return list(map(value, pieces))
        if "[" not in text:
            return list(map(value, text.split(",")))
        first, *parts = f",{text}".split(",[")
        args = list(map(value, first[1:].split(","))) if first else []
        for part in parts:
            items, closed, rest = part.partition("]")
            if not closed or (rest and rest[0] != ","):
                raise KeyError(text)
            args.append(list(map(value, items.split(","))) if items else [])
            if rest:
                args += map(value, rest[1:].split(","))
        return args

    def _new_type(self, text: str) -> Type:
        domain = self._values[text]
        if not isinstance(domain, Domain | FloatSet) or text in self._builder.symbols:
            raise KeyError(text)
        of = Type("int", True, domain) if isinstance(domain, Domain) else Type("float", True, floats=domain)
        self._types[text] = of
        return of
