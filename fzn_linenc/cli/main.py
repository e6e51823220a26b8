"""The entry point. The command's modules load while a worker loads its own."""

import time

from fzn_linenc.run.launch import head_start


def main(words: list[str] | None = None) -> int:
    started = time.monotonic() - time.process_time()  # the interpreter's start counts too
    with head_start():
        from fzn_linenc.cli.command import perform

        return perform(words, started)
