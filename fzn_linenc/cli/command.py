"""Does what the command line asks, and turns any fault into one line."""

import os
import signal
import sys
from typing import TextIO

from fzn_linenc.cli import arguments
from fzn_linenc.cli.printer import Printer, write
from fzn_linenc.cli.signals import Handler, on_stop
from fzn_linenc.errors import LinencError
from fzn_linenc.export.destinations import Destinations
from fzn_linenc.formats.endings import format_of
from fzn_linenc.options import Options
from fzn_linenc.run.inputs import Input
from fzn_linenc.run.launch import end_head_start
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.supervisor import Supervisor


def perform(words: list[str] | None, started: float, early_signals: list[int]) -> int:
    try:
        if sys.stdout is None:
            raise LinencError("standard output is closed")
        given = arguments.parse(words)
        if given.register or given.unregister:
            from fzn_linenc.cli import registration

            write(registration.register() if given.register else registration.unregister())
        elif given.decode:
            _stop_by(signal.SIG_DFL, early_signals)
            _decode(Input.of_argument(given.decode), Input.of_argument(given.files[0]))
        elif given.compare:
            from fzn_linenc.cli.comparison import compare

            end_head_start()  # or the first run would have an advantage
            _stop_by(signal.default_int_handler, early_signals)
            compare(given, arguments.options_of(given))
        else:
            return _solve(
                Input.of_argument(given.files[0]), arguments.options_of(given), started, early_signals
            )
    except LinencError as error:
        print(f"fzn-linenc: error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("fzn-linenc: error: interrupted; run the same command to resume", file=sys.stderr)
        return 1
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would fail again as it exits
        if not isinstance(error, BrokenPipeError):
            print(f"fzn-linenc: error: {error.strerror}", file=sys.stderr)
        return 1
    return 0


def _stop_by(handler: Handler, early_signals: list[int]) -> None:
    on_stop(handler)
    for number in early_signals:
        signal.raise_signal(number)


def _solve(source: Input, options: Options, started: float, early_signals: list[int]) -> int:
    if options.cluster and not options.verbose:
        from fzn_linenc.run.cluster.connection import quieten_dask

        quieten_dask()
    destinations = Destinations(options, source.file)
    stream = sys.stderr if destinations.takes_standard_output else sys.stdout
    printer = _printer(format_of(source.name, options.input_format), stream)
    outcome = Outcome(options, printer, started)
    supervisor = Supervisor(outcome, source, destinations)
    on_stop(supervisor.interrupt)
    if early_signals:
        supervisor.interrupt()
    with supervisor.run():
        printer.finish(outcome)
    if outcome.error:
        raise LinencError(outcome.error)
    return printer.exit_status(outcome)


def _printer(input_format: str, stream: TextIO) -> Printer:
    if input_format in ("opb", "wcnf"):
        from fzn_linenc.cli.competition import CompetitionPrinter

        return CompetitionPrinter(stream, in_bits=input_format == "wcnf")
    return Printer(stream, shows_objective=input_format != "fzn")


def _decode(export: Input, answer: Input) -> None:
    from fzn_linenc.export.decode import decode

    if export.file == answer.file == 0:
        raise LinencError("only one of the export and the answer can be standard input")
    write(decode(export.name, export.content(), answer.name, answer.content()))
