"""Notices a reader that cannot keep up with the solutions.

MiniZinc can take a second over the output of each solution. If every improvement were queued for it, the time
limit would come while it was still showing early ones.
"""

import os
import stat
import sys
from contextlib import suppress
from typing import TextIO

_PATIENCE_SECONDS = 0.25


class Backlog:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._last_empty = 0.0
        self._is_slow = False

    def is_long(self, now: float) -> bool:
        """A reader that has once been slow gets each solution only when it has taken the last."""
        if not self._unread_bytes():
            self._last_empty = now
            return False
        self._is_slow |= now - self._last_empty > _PATIENCE_SECONDS
        return self._is_slow

    def _unread_bytes(self) -> int:
        """Only Linux tells the writer of a pipe."""
        if sys.platform == "linux":
            import fcntl
            import termios

            with suppress(OSError, ValueError):
                if stat.S_ISFIFO(os.fstat(descriptor := self._stream.fileno()).st_mode):
                    return int.from_bytes(fcntl.ioctl(descriptor, termios.FIONREAD, bytes(4)), sys.byteorder)
        return 0
