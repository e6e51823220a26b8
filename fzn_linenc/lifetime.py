"""Keeps child processes from outliving their parents."""

import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

_PR_SET_PDEATHSIG = 1
_children: set["subprocess.Popen[bytes]"] = set()


def _parent_death_request() -> Any:
    """On Linux, a call that has the kernel end the caller along with its parent."""
    if sys.platform != "linux":
        return None
    import ctypes

    # SIGTERM, unlike SIGKILL, lets a launcher such as mpirun stop its own children.
    return partial(ctypes.CDLL(None).prctl, _PR_SET_PDEATHSIG, int(signal.SIGTERM))


def die_with_parent() -> None:
    if request := _parent_death_request():
        request()


@contextmanager
def child(command: Sequence[str], **streams: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, preexec_fn=_parent_death_request(), **streams) as process:
        _children.add(process)
        try:
            yield process
        finally:
            _children.discard(process)
            process.terminate()


def stop_children() -> None:
    for process in list(_children):
        process.terminate()
