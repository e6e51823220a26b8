"""The entry point. The command's modules load while a worker loads its own."""

import os
import sys
import time

from fzn_linenc.cli.signals import on_stop


def main(words: list[str] | None = None) -> int:
    started = time.monotonic() - time.process_time()  # the interpreter's start counts too
    early_signals: list[int] = []  # those that come before there is a run to stop
    on_stop(lambda number, _: early_signals.append(number))
    _fill_closed_streams()

    from fzn_linenc.run.launch import head_start

    with head_start():
        from fzn_linenc.cli.command import perform

        return perform(words, started, early_signals)


def _fill_closed_streams() -> None:
    """Or a worker's pipe would get the number of a standard stream, and messages would go astray."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    sys.stderr = sys.stderr or os.fdopen(2, "w")
