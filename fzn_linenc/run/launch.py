"""Starts workers' interpreters. It imports little, so that the first can start before anything else."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# `-P` keeps the user's folder off the path. The package's own folder is added last, for a bare checkout.
_BOOT = (
    "import gc, sys; gc.disable(); sys.path += sys.argv[1:]; from fzn_linenc.run.worker import main; main()"
)
_CREATE_NEW_PROCESS_GROUP = 0x200  # on Windows, this keeps Ctrl-C from the process
# An engine reads its memory at random, which is quicker in huge pages. Only glibc heeds these.
_ALLOCATOR = {"hugetlb": 1, "top_pad": 1 << 22, "mmap_threshold": 1 << 25, "trim_threshold": 1 << 26}

_waiting: list[subprocess.Popen[bytes]] = []


def launch() -> subprocess.Popen[bytes]:
    if _waiting:
        return _waiting.pop()
    home = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    words = ["-P", "-c", _BOOT, home]
    return _on_windows(words) if sys.platform == "win32" else _on_posix(words)


def _on_posix(words: list[str]) -> subprocess.Popen[bytes]:
    """Ctrl-C is for the supervisor. It stays blocked in the worker, where python-sat installs a handler."""
    tunables = ":".join([f"glibc.malloc.{name}={value}" for name, value in _ALLOCATOR.items()])
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        return subprocess.Popen(
            [sys.executable, *words],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"GLIBC_TUNABLES": tunables, **os.environ},
        )
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _on_windows(words: list[str]) -> subprocess.Popen[bytes]:
    """A virtual environment's python.exe only launches the real one, which is the one to measure and stop.

    So this starts the real one and names the environment to it, as `multiprocessing` does.
    """
    real = getattr(sys, "_base_executable", sys.executable)
    launcher = {} if real == sys.executable else {"__PYVENV_LAUNCHER__": sys.executable}
    return subprocess.Popen(
        [real, *words],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **launcher},
        creationflags=_CREATE_NEW_PROCESS_GROUP,
    )


@contextmanager
def head_start() -> Iterator[None]:
    """Have a worker load its modules during the block, for the next `launch` to take."""
    with suppress(OSError):  # the next `launch` reports it
        _waiting.append(launch())
    try:
        yield
    finally:
        end_head_start()


def end_head_start() -> None:
    while _waiting:
        with _waiting.pop() as unused:
            unused.kill()
