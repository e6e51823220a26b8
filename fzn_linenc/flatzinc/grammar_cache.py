"""Keeps Lark's tables, which take longer to build than a small model takes to solve.

Lark trusts whatever it finds in its cache. So a file here ends in a checksum, is used only if
that is right, and appears in one step.
"""

import os
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress

import lark

_CHECKSUM_BYTES = 4


class _Place(str):
    """Lark rejects tables that were saved under other options, and counts the text of the path as one."""

    def __str__(self) -> str:
        return ""


def cached_parser(grammar: str, build: Callable[[str | bool], lark.Lark]) -> lark.Lark:
    """`build` is given the value for Lark's `cache` option."""
    home = (
        os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    )
    # Installations that differ must not keep replacing each other's tables.
    edition = _checksum(f"{grammar}{lark.__version__}{sys.version_info[:2]}".encode()).hex()
    path = os.path.join(home, "linenc", f"grammar-{edition}.cache")
    with suppress(OSError):
        if _is_whole(path):
            return build(_Place(path))
    draft = f"{path}.{os.getpid()}"
    try:
        os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
        parser = build(_Place(draft))
        with open(draft, "r+b") as file:
            file.write(_checksum(file.read()))
        os.replace(draft, path)
    except OSError:
        with suppress(OSError):
            os.remove(draft)
        return build(False)
    return parser


def _is_whole(path: str) -> bool:
    with open(path, "rb") as file:
        data = file.read()
    tables = data[:-_CHECKSUM_BYTES]
    return bool(tables) and data.endswith(_checksum(tables))


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(_CHECKSUM_BYTES, "big")
