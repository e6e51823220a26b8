"""`--compare`: from the command line to orders, and from their runs to an exit status."""

import argparse
import re
import shlex
from functools import partial
from pathlib import Path

from fzn_linenc.cli import arguments
from fzn_linenc.cli.printer import write
from fzn_linenc.compare.performer import perform
from fzn_linenc.compare.results import require_agreement, write_results
from fzn_linenc.compare.runner import fulfil
from fzn_linenc.compare.runs import Instance, Order
from fzn_linenc.compare.scores import tabulate
from fzn_linenc.errors import LinencError
from fzn_linenc.options import ENCODERS, MOST_WORKERS, OPTIONS, Options

_DEFAULT_SECONDS = 60


def compare(given: argparse.Namespace, common: Options) -> None:
    """`common` are the options for every run."""
    if not 1 <= given.jobs <= MOST_WORKERS:
        raise LinencError(f"--jobs must be from 1 to {MOST_WORKERS}, not {given.jobs}")
    settings = _settings(given.compare, common.but(time_limit=0, cluster=""))
    limit, folder = common.time_limit / 1000 or _DEFAULT_SECONDS, Path(given.results)
    instances = [
        Instance(Path(name).resolve().parent.name, name, [Path(name)]) for name in dict.fromkeys(given.files)
    ]
    orders = [
        Order(each, name, options.flags(), limit) for each in instances for name, options in settings.items()
    ]
    try:
        runs = fulfil(orders, partial(perform, settings), folder, given.jobs, common.cluster)
    except OSError as error:
        raise LinencError(f"cannot use {error.filename or folder}: {error.strerror}") from None
    table = tabulate(runs, list(settings))
    write(write_results(table, list(settings), limit, folder))
    require_agreement(runs)
    for row in table.values():
        if all(run.fault for run in row.values()):
            raise LinencError(next(iter(row.values())).message)


def _settings(texts: list[str], common: Options) -> dict[str, Options]:
    settings: dict[str, Options] = {}
    for name, flags in [pair for text in texts for pair in _named_flags(text)]:
        if name in settings:
            raise LinencError(f"--compare has two settings called {name!r}")
        settings[name] = options = arguments.options_with(flags, common)
        for unfit in [
            *options.exports,
            *[each for each in ("time_limit", "cluster", "diverse") if getattr(options, each)],
            *["changes"] * (options.changes != "none"),
        ]:
            raise LinencError(f"the runs of --compare cannot each have {OPTIONS[unfit].flag}")
    return settings


def _named_flags(text: str) -> list[tuple[str, list[str]]]:
    """A list of encoders, or `NAME=FLAGS`, or flags that are their own name."""
    if set(encoders := text.split(",")) <= set(ENCODERS):
        return [(encoder, ["--encoder", encoder]) for encoder in encoders]
    named = re.fullmatch(r"(\w[^=]*)=(.*)", text, re.DOTALL)
    if not named and not text.startswith("-"):
        raise LinencError(f"--compare takes NAME=FLAGS, or a list of encoders such as mdd,sn, not {text!r}")
    name, flags = named.groups() if named else (text, text)
    try:
        return [(name, shlex.split(flags))]
    except ValueError as error:
        raise LinencError(f"cannot read --compare {text!r}: {error}") from None
