"""How much memory there is, and how much the workers hold."""

import os
import subprocess
import sys
from contextlib import suppress

# Reading /proc is nearly free. Elsewhere each look starts a process.
POLL_SECONDS = 0.02 if sys.platform == "linux" else 0.5


def default_limit() -> int:
    """In MB."""
    with suppress(AttributeError, ValueError, OSError):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 4 // 5 >> 20
    return 8192


def resident(pid: int) -> int:
    """In MB, or 0 where the system does not say."""
    with suppress(OSError, ValueError, IndexError):
        if sys.platform == "linux":
            with open(f"/proc/{pid}/statm", encoding="ascii") as file:
                return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") >> 20
        if sys.platform == "win32":
            kilobytes = _output("tasklist", "/fi", f"pid eq {pid}", "/fo", "csv", "/nh").split('","')[4]
        else:
            kilobytes = _output("ps", "-o", "rss=", "-p", str(pid))
        return int("".join(filter(str.isdigit, kilobytes))) >> 10
    return 0


def _output(*command: str) -> str:
    return subprocess.run(command, capture_output=True, check=False).stdout.decode("latin-1")
