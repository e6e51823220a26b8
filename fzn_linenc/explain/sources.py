"""The text of the MiniZinc files that paths name, where they can still be read."""

import os
import re
from collections.abc import Callable
from contextlib import suppress

from fzn_linenc.flatzinc.places import Span
from fzn_linenc.flatzinc.source import decode

_LARGEST_FILE = 1 << 22  # bytes
_LONGEST_EXCERPT = 64
_STRING_OR_COMMENT = r'(?s)("(?:[^"\\\n]|\\.)*+")|%[^\n]*|/\*.*?(?:\*/|\Z)'


class Sources:
    def __init__(self) -> None:
        self._texts: dict[str, str] = {}
        self._code: dict[str, list[str]] = {}

    def text(self, file: str) -> str:
        """Empty if unreadable. A FlatZinc file can name any path, so only models are opened."""
        if file not in self._texts:
            self._texts[file] = ""
            with suppress(OSError, ValueError):
                is_model = os.path.realpath(file).lower().endswith(".mzn") and os.path.isfile(file)
                if is_model and os.path.getsize(file) <= _LARGEST_FILE:
                    with open(file, "rb") as stream:
                        self._texts[file] = decode(stream.read())
        return self._texts[file]

    def code(self, file: str) -> list[str]:
        """The lines, with blanks in place of comments."""
        if file not in self._code:
            blanked = re.sub(_STRING_OR_COMMENT, lambda m: m[1] or re.sub(".", " ", m[0]), self.text(file))
            self._code[file] = blanked.split("\n")
        return self._code[file]

    def excerpt(self, span: Span) -> str:
        """The code of a span, on one short line."""
        text = re.sub(r' ?:: ?linenc_encoder ?\("[\w-]*"\)', "", self._stretch(span))
        return text if len(text) <= _LONGEST_EXCERPT else text[: _LONGEST_EXCERPT - 3].rstrip() + "..."

    def speller(self, span: Span, loop: str) -> Callable[[int], str]:
        """Paths give an enum's members as numbers. This names them, if the loop's file lists them."""
        generator = rf"\b{re.escape(loop)}(?: ?, ?\w+)* in (\w+ ?(?=[,)|\]]|where\b)|)"
        code = " ".join(" ".join(self.code(span.file)).split())
        # The loop may be in a predicate that the span calls. Then all loops of its name must agree.
        nearby = "" if re.search(r"\b(predicate|function)\b", code) else self._stretch(span)
        ranges = {name.strip() for name in re.findall(generator, nearby) or re.findall(generator, code)}
        members: dict[int, str] = {}
        if len(ranges) == 1 and "" not in ranges:
            declaration = rf"\benum\s+{ranges.pop()}\s*=\s*\{{([\w\s,]+)\}}\s*;"
            if listed := re.search(declaration, code):
                members = dict(enumerate(re.findall(r"\w+", listed[1]), 1))
        return lambda value: members.get(value, str(value))

    def _stretch(self, span: Span) -> str:
        lines = self.code(span.file)[span.line - 1 : span.last_line]
        if lines:
            lines[-1] = lines[-1][: span.last_column]
            lines[0] = lines[0][max(span.column - 1, 0) :]
        return " ".join(" ".join(lines).split())
