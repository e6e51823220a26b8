"""The numbers of enums' members. FlatZinc has lost their names, so they come from MiniZinc's own files."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from fzn_linenc.answers.dzn import NAME
from fzn_linenc.answers.saved import without_comments

_DECLARATION = re.compile(rf"\benum\s+({NAME})")
_LISTS = r"\{[^{}]*\}(?:\s*\+\+\s*\{[^{}]*\})*"


def numbers_of_members(texts: Sequence[str]) -> dict[str, int]:
    """Of each enum that the texts declare and list by name. No two enums of a model share a member."""
    texts = list(map(without_comments, texts))
    enums = dict.fromkeys([name for text in texts for name in _DECLARATION.findall(text)])
    listed = [members for text in texts for members in _listings(text, list(enums))]
    return {name: number for members in listed for number, name in enumerate(members, 1)}


def _listings(text: str, enums: list[str]) -> Iterator[list[str]]:
    for enum in enums:
        if found := re.search(rf"(?<!\w){re.escape(enum)}\s*=\s*({_LISTS})\s*(;|\Z)", text):
            yield [name.strip("'") for name in re.findall(NAME, found[1])]
        elif found := re.search(rf'"{re.escape(enum)}"\s*:\s*(\{{\s*"set"\s*:\s*)?', text):
            with suppress(ValueError, TypeError, KeyError):
                members = json.JSONDecoder().raw_decode(text, found.end())[0]
                names = [m if type(m) is str else None if "c" in m else m["e"] for m in members]
                if all(type(name) is str for name in names):
                    yield list(map(str, names))
