"""How much memory there is, and how much the workers hold."""

import os
import re
import subprocess
import sys
from collections.abc import Collection
from contextlib import suppress

# Reading /proc is nearly free. Elsewhere each look starts a process.
POLL_SECONDS = 0.02 if sys.platform == "linux" else 0.5
MARGIN = 0.9  # of a limit: the workers grow between two looks

# For each system's listing of processes: a pattern for the id and the kilobytes, which locales punctuate.
_TASKLIST = ("tasklist /fo csv /nh", r'(?m)^".*?","(\d+)",.*,"(.*)"\s*$')
_PS = ("ps -A -o pid= -o rss=", r"(?m)^\s*(\d+)\s+(\d+)")


def default_limit() -> int:
    """In MB."""
    if sys.platform == "win32":
        import ctypes

        kilobytes = ctypes.c_ulonglong()
        if ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes)):
            return kilobytes.value * 4 // 5 >> 10
    with suppress(AttributeError, ValueError, OSError):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 4 // 5 >> 20
    return 8192


def resident(pids: Collection[int]) -> dict[int, int]:
    """In MB, or 0 where the system does not say."""
    if sys.platform == "linux":
        return {pid: _from_proc(pid) for pid in pids}
    listed = _from_listing(*(_TASKLIST if sys.platform == "win32" else _PS))
    return {pid: listed.get(pid, 0) for pid in pids}


def _from_proc(pid: int) -> int:
    with suppress(OSError, ValueError, IndexError), open(f"/proc/{pid}/statm", encoding="ascii") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") >> 20
    return 0


def _from_listing(command: str, pattern: str) -> dict[int, int]:
    with suppress(OSError):
        text = subprocess.run(command.split(), capture_output=True, check=False).stdout.decode("latin-1")
        return {int(pid): int("0" + re.sub(r"\D", "", size)) >> 10 for pid, size in re.findall(pattern, text)}
    return {}
