"""Files that appear whole or not at all."""

import os
from collections.abc import Iterable
from contextlib import suppress

from fzn_linenc.errors import LinencError


def write_lines(path: str, lines: Iterable[str]) -> None:
    try:
        with open(_draft(path), "w", encoding="utf-8", newline="\n") as file:
            file.writelines(f"{line}\n" for line in lines)
        os.replace(_draft(path), os.path.realpath(path))
    except OSError as error:
        raise LinencError(f"cannot write {path}: {error.strerror}") from None
    finally:
        discard_draft(path)


def discard_draft(path: str) -> None:
    with suppress(OSError):
        os.remove(_draft(path))


def _draft(path: str) -> str:
    return f"{os.path.realpath(path)}.linenc-draft"
