"""Where the exports go. A file is replaced whole, a stream is fed from a copy, and no input is touched."""

import os
import re
import stat
import threading
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from fzn_linenc.errors import LinencError
from fzn_linenc.export.files import discard_draft
from fzn_linenc.options import OPTIONS, Options

_STANDARD_STREAMS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
_DESCRIPTOR = r"/(?:dev|proc/self)/fd/(\d{1,9})"
# MiniZinc does not say which files it read, so any that it could have read are kept.
_INPUT_SUFFIXES = (".mzn", ".dzn", ".fzn", ".json", ".ozn", ".mzc", ".mpc")
_OWN_OPENING = rb'\Z|c linenc |\* #variable|\{\s*"linenc'


class Delivered(NamedTuple):
    name: str
    fault: str | None


class Destinations:
    def __init__(self, options: Options, source: str | int | None) -> None:
        """`source` is the input's path or descriptor."""
        self._paths = options.exports
        self.streams: dict[str, str | int] = {}  # for each option's name, a path or a descriptor
        self.pending: set[str] = set()  # the streams that are being fed
        self._copies: dict[str, str] = {}
        claimed: dict[object, str] = {}
        for name, path in self._paths.items():
            flag, stream = OPTIONS[name].flag, _stream(path)
            target = path if stream is None else stream
            _check(flag, path, target, source)
            if stream is not None and name == "report_file":
                raise LinencError(f"{flag} needs an ordinary file, unlike {path}")
            if stream is not None:
                self.streams[name] = stream
            place = target if isinstance(target, int) else _identity(target) or os.path.realpath(target)
            if claimed.setdefault(place, flag) != flag and path != os.devnull:
                raise LinencError(f"{claimed[place]} and {flag} both name {path}; each needs its own file")

    @property
    def takes_standard_output(self) -> bool:
        return 1 in self.streams.values()

    def paths_for_workers(self, scratch_folder: str) -> dict[str, str]:
        """A worker has none of the caller's descriptors, so it writes a copy for each stream."""
        self._copies = {name: os.path.join(scratch_folder, name) for name in self.streams}
        return self._paths | self._copies

    def deliver(self, written: Collection[str], report: Callable[[Delivered], None]) -> None:
        """Start to feed each stream whose copy is written. A reader may be slow, or never come."""
        for name in [name for name in self._copies if name in written]:
            self.pending.add(name)
            arguments = name, self._copies.pop(name), report
            threading.Thread(target=self._feed, args=arguments, daemon=True).start()

    def unfinished(self, written: Collection[str]) -> Iterator[str]:
        for name, path in self._paths.items():
            if name not in written:
                reason = "no formula was refuted" if name == "proof" else "the run gave nothing to put in it"
                yield f"{path} was not written: {reason}"
            elif name in self.pending or name in self._copies:
                yield f"{path} is incomplete: the run ended before all of it was read"

    def discard_drafts(self) -> None:
        for name in self._paths.keys() - self.streams.keys():
            discard_draft(self._paths[name])

    def _feed(self, name: str, copy: str, report: Callable[[Delivered], None]) -> None:
        target, fault = self.streams[name], None
        try:
            # Unbuffered, as Python cannot exit while a thread holds a buffer's lock.
            with open(copy, "rb", 0) as file, open(target, "wb", 0, closefd=isinstance(target, str)) as out:
                while piece := file.read(1 << 16):
                    while piece:
                        piece = piece[out.write(piece) :]
        except OSError as error:
            fault = f"cannot write {self._paths[name]}: {error.strerror}"
        report(Delivered(name, fault))


def _stream(path: str) -> str | int | None:
    """The descriptor, pipe or device that `path` stands for. None for an ordinary file."""
    if path in _STANDARD_STREAMS:
        return _STANDARD_STREAMS[path]
    if match := re.fullmatch(_DESCRIPTOR, os.path.abspath(path)):
        return int(match[1])
    for descriptor in 1, 2:
        if _identity(path) and _identity(path) == _identity(descriptor):
            return descriptor
    return path if os.path.exists(path) and not os.path.isfile(path) else None


def _identity(file: str | int | None) -> tuple[int, int] | None:
    """The same for every name of a file or pipe. None for a device, which many may share."""
    try:
        status = None if file is None else os.stat(file)
    except (OSError, ValueError):
        return None
    return (
        (status.st_dev, status.st_ino)
        if status and status.st_ino and not stat.S_ISCHR(status.st_mode)
        else None
    )


def _check(flag: str, path: str, target: str | int, source: str | int | None) -> None:
    """Faults are found before the search, not after it."""
    if _identity(target) and _identity(target) == _identity(source):
        raise LinencError(f"{flag} {path} would overwrite the input; name another file")
    if isinstance(target, int):
        try:
            os.fstat(target)
        except OSError:
            raise LinencError(f"cannot write {path}: it is not open") from None
        return
    real = os.path.realpath(path)
    if any(name.lower().endswith(_INPUT_SUFFIXES) for name in (path, real)) and _is_foreign(real):
        raise LinencError(f"{flag} {path} would overwrite a model or its data; name another file")
    if os.path.isdir(real):
        raise LinencError(f"cannot write {path}: it is a folder")
    if not os.path.exists(path) and not os.path.isdir(os.path.dirname(real)):
        raise LinencError(f"cannot write {path}: there is no such folder")


def _is_foreign(path: str) -> bool:
    """Whether this is a file with something in it other than an earlier export."""
    try:
        if not os.path.isfile(path):
            return False
        with open(path, "rb") as file:
            return not re.match(_OWN_OPENING, file.read(100))
    except OSError:
        return True
