"""Starts workers' interpreters. It imports little, so that the first can start before anything else."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# `-P` keeps the user's folder off the path. The package's own folder is added last, for a bare checkout.
_BOOT = (
    "import gc, signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); gc.disable();"
    "sys.path += sys.argv[1:]; from fzn_linenc.run.worker import main; main()"
)

_waiting: list[subprocess.Popen[bytes]] = []


def launch() -> subprocess.Popen[bytes]:
    if _waiting:
        return _waiting.pop()
    home = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    command = [sys.executable, "-P", "-c", _BOOT, home]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


@contextmanager
def head_start() -> Iterator[None]:
    """Have a worker load its modules during the block, for the next `launch` to take."""
    with suppress(OSError):  # the next `launch` reports it
        _waiting.append(launch())
    try:
        yield
    finally:
        while _waiting:
            with _waiting.pop() as unused:
                unused.kill()
