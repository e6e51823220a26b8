"""Where a run's FlatZinc comes from."""

import os
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from fzn_linenc.errors import LinencError


class Input(NamedTuple):
    name: str  # for messages, and the path for workers to read if there is no `read`
    file: str | int | None  # its path or descriptor
    read: Callable[[], bytes] | None = None  # for what the workers cannot open themselves

    @classmethod
    def of_path(cls, path: str) -> "Input":
        """Names such as /dev/stdin mean something else to a worker, and a pipe can be read only once."""
        is_plain = os.path.isfile(path) and not os.path.abspath(path).startswith(("/dev/", "/proc/"))
        return cls(path, path, None if is_plain else partial(_read, path, path))

    @classmethod
    def of_argument(cls, word: str) -> "Input":
        return (
            cls("standard input", 0, partial(_read, 0, "standard input"))
            if word == "-"
            else cls.of_path(word)
        )

    def content(self) -> bytes:
        return self.read() if self.read else _read(self.name, self.name)


def stamp(path: str) -> tuple[int, int] | None:
    """It changes when the file does."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def _read(file: str | int, name: str) -> bytes:
    try:
        # Unbuffered, as Python cannot exit while a thread holds a buffer's lock.
        with open(file, "rb", buffering=0, closefd=isinstance(file, str)) as stream:
            return stream.readall()
    except OSError as error:
        raise LinencError(f"{name}: cannot read this file ({error.strerror}); check the path") from None
