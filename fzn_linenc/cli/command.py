"""Does what the command line asks, and turns any fault into one line."""

import os
import signal
import sys
from contextlib import suppress

from fzn_linenc.cli import arguments
from fzn_linenc.cli.printer import Printer, write
from fzn_linenc.cli.signals import on_stop
from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.export.destinations import Destinations
from fzn_linenc.options import OPTIONS, Options
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.supervisor import Supervisor

_STANDARD_INPUT = "standard input"


def perform(words: list[str] | None, started: float, early_signals: list[int]) -> int:
    try:
        if sys.stdout is None:
            raise LinencError("standard output is closed")
        given = arguments.parse(words)
        if given.register or given.unregister:
            from fzn_linenc.cli import registration

            write(registration.register() if given.register else registration.unregister())
        elif given.decode:
            on_stop(signal.SIG_DFL)
            for number in early_signals:
                signal.raise_signal(number)
            _decode(given.decode, given.file)
        else:
            options = Options(**{name: getattr(given, name) for name in OPTIONS})
            _solve(given.file, options, started, early_signals)
    except LinencError as error:
        print(f"fzn-linenc: error: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would fail again as it exits
        if not isinstance(error, BrokenPipeError):
            print(f"fzn-linenc: error: {error.strerror}", file=sys.stderr)
        return 1
    return 0


def _solve(file: str, options: Options, started: float, early_signals: list[int]) -> None:
    destinations = Destinations(options, 0 if file == "-" else file)
    printer = Printer(sys.stderr if destinations.takes_standard_output else sys.stdout)
    outcome = Outcome(options, printer, started)
    supervisor = Supervisor(outcome, destinations)
    on_stop(supervisor.interrupt)
    if early_signals:
        supervisor.interrupt()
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


def _decode(export: str, file: str) -> None:
    from fzn_linenc.export.decode import decode

    if export == file == "-":
        raise LinencError("only one of the export and the answer can be standard input")
    write(decode(*_named_content(export), *_named_content(file)))


def _named_content(file: str) -> tuple[str, bytes]:
    from fzn_linenc.flatzinc.source import read_file

    try:
        return (_STANDARD_INPUT, _read_stream(file)) if file == "-" else (file, read_file(file))
    except InputError as error:
        raise LinencError(error.located(file)) from None
