"""Keeps child processes, and their children, from outliving their parents."""

import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

_PR_SET_PDEATHSIG = 1

# Its input closes however its parent ends. SIGTERM lets a launcher such as mpirun stop its remote children.
_GUARD = ["/bin/sh", "-c", "read -r nothing; kill -s TERM 0"]


def die_with_parent() -> None:
    """Only Linux offers this. Elsewhere a worker leaves when it next sees that its pipe has closed."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGTERM))


def kill(process: "subprocess.Popen[bytes]") -> None:
    """End a worker, and with it whatever it started through `child`."""
    if sys.platform == "win32" and process.poll() is None:
        with suppress(OSError):
            subprocess.run(["taskkill", "/f", "/t", "/pid", str(process.pid)], capture_output=True)
    process.kill()


@contextmanager
def child(command: Sequence[str], **streams: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """On POSIX the command joins the process group of a guard, which ends the whole group after the block."""
    if sys.platform == "win32":
        with subprocess.Popen(command, **streams) as process:
            yield process
        return
    with subprocess.Popen(_GUARD, stdin=subprocess.PIPE, process_group=0) as guard:
        yield subprocess.Popen(command, process_group=guard.pid, **streams)
