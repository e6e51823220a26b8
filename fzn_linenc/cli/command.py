"""Does what the command line asks, and turns any fault into one line."""

import os
import signal
import sys
from contextlib import suppress

from fzn_linenc.cli import arguments
from fzn_linenc.cli.printer import Printer, write
from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.options import OPTIONS, Options
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.supervisor import Supervisor

_STANDARD_INPUT = "standard input"


def perform(words: list[str] | None, started: float) -> int:
    try:
        given = arguments.parse(words)
        if given.register or given.unregister:
            from fzn_linenc.cli import registration

            write(registration.register() if given.register else registration.unregister())
        elif given.decode:
            _decode(given.decode, given.file)
        else:
            _solve(given.file, Options(**{name: getattr(given, name) for name in OPTIONS}), started)
    except LinencError as error:
        print(f"fzn-linenc: error: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would fail again as it exits
        if not isinstance(error, BrokenPipeError):
            print(f"fzn-linenc: error: {error.strerror}", file=sys.stderr)
        return 1
    return 0


def _solve(file: str, options: Options, started: float) -> None:
    printer = Printer()
    outcome = Outcome(options, printer, started)
    supervisor = Supervisor(outcome)
    for name in "SIGINT", "SIGTERM", "SIGBREAK":
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), supervisor.interrupt)
    # Only a regular file can be opened again by each worker.
    is_stream = file == "-" or (os.path.exists(file) and not os.path.isfile(file) and not os.path.isdir(file))
    with supervisor.run(
        _STANDARD_INPUT if file == "-" else file, (lambda: _read_stream(file)) if is_stream else None
    ):
        printer.finish(outcome)
    if outcome.error:
        raise LinencError(outcome.error)


def _read_stream(file: str) -> bytes:
    # Unbuffered, as Python cannot exit while a thread holds a buffer's lock.
    with (
        suppress(OSError),
        open(0 if file == "-" else file, "rb", buffering=0, closefd=file != "-") as stream,
    ):
        return stream.readall()
    return b""


def _decode(cnf: str, file: str) -> None:
    from fzn_linenc.export.decode import decode
    from fzn_linenc.flatzinc.source import read_file

    try:
        answer = _read_stream(file) if file == "-" else read_file(file)
    except InputError as error:
        raise LinencError(error.located(file)) from None
    write(decode(cnf, answer, _STANDARD_INPUT if file == "-" else file))
