"""How much memory there is, and how much the workers hold. Quick runs never import psutil."""

import os
from collections.abc import Collection
from contextlib import suppress

POLL_SECONDS = 0.02
GRACE_SECONDS = 0.5  # no run fills a machine this soon, so the default limit needs no earlier look
MARGIN = 0.9  # of a limit: the workers grow between two looks


def default_limit() -> int:
    """In MB."""
    try:
        total = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        import psutil

        total = psutil.virtual_memory().total
    return total * 4 // 5 >> 20


def resident(pids: Collection[int]) -> dict[int, int]:
    """In MB, or 0 for a process that has gone."""
    import psutil

    sizes = dict.fromkeys(pids, 0)
    for pid in pids:
        with suppress(psutil.Error):
            sizes[pid] = psutil.Process(pid).memory_info().rss >> 20
    return sizes
