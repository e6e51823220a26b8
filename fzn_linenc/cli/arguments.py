"""The command line, built from the table of options."""

import argparse
import re
from typing import NoReturn

from fzn_linenc import kernel
from fzn_linenc.errors import LinencError
from fzn_linenc.installation import VERSION
from fzn_linenc.options import OPTIONS, Options

# As `minizinc` spells them.
_LONG_FORMS = {
    "-a": ["--all-solutions", "--all"],
    "-i": ["--intermediate", "--intermediate-solutions"],
    "-n": ["--num-solutions"],
    "-a-o": ["--all-optimal"],
    "-n-o": ["--num-optimal"],
    "-f": ["--free-search"],
    "-p": ["--parallel"],
    "-r": ["--random-seed"],
    "-s": ["--statistics"],
    "-t": ["--time-limit", "--solver-time-limit"],
    "-v": ["--verbose"],
}


class _Version(argparse.Action):
    """Programs read the version from standard output, so the rest goes to standard error."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(f"linenc {VERSION}", flush=True)
        parser.exit(
            message="with the compiled kernel\n" if kernel.is_compiled() else "without a compiled kernel\n"
        )


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise LinencError(f"{message}; see fzn-linenc --help")


def parse(words: list[str] | None) -> argparse.Namespace:
    parser = _Parser(
        prog="fzn-linenc",
        usage="fzn-linenc [options] FILE\n       fzn-linenc [options] --compare SETTING ... FILE ...",
        description="Solve a FlatZinc model by encoding it into SAT.",
        epilog="For a MiniZinc model, run `fzn-linenc --register` once,"
        " then `minizinc --solver linenc model.mzn`.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="FlatZinc, OPB, WCNF, MPS or LP, or - for standard input"
    )
    _add_options(parser, Options())
    _add_commands(parser)
    arguments, others = parser.parse_known_args(words)
    arguments.files += _without_flags(parser, others)
    is_minizinc = any(name.lower().endswith((".mzn", ".dzn")) for name in arguments.files)
    if is_minizinc and arguments.compare:
        raise LinencError(
            "--compare takes no MiniZinc: compile each model with `minizinc -c --solver linenc`"
        )
    if is_minizinc and arguments.files[1:]:
        raise LinencError(
            "fzn-linenc reads one FlatZinc file; run `minizinc --solver linenc model.mzn data.dzn`"
        )
    if arguments.files[1:] and not arguments.compare:
        parser.error(f"unrecognized arguments: {' '.join(arguments.files[1:])}")
    if not (arguments.files or arguments.register or arguments.unregister):
        parser.error("no input file")
    return arguments


def options_of(arguments: argparse.Namespace) -> Options:
    return Options(**{name: getattr(arguments, name) for name in OPTIONS})


def options_with(flags: list[str], base: Options) -> Options:
    parser = _Parser(add_help=False, allow_abbrev=False)
    _add_options(parser, base)
    arguments, others = parser.parse_known_args(flags)
    if _without_flags(parser, others):
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    return options_of(arguments)


def _add_options(parser: _Parser, defaults: Options) -> None:
    for name, option in OPTIONS.items():
        text = option.full_help.replace("%", "%%")
        flags = [option.flag, *_LONG_FORMS.get(option.flag, ())]
        if isinstance(option.default, bool):
            parser.add_argument(*flags, dest=name, action="store_true", help=text)
        else:
            metavar = "NAME" if option.choices else option.metavar
            parser.add_argument(*flags, dest=name, type=type(option.default), metavar=metavar, help=text)
    parser.set_defaults(**vars(defaults))


def _add_commands(parser: _Parser) -> None:
    group = parser.add_argument_group("other commands")
    add = group.add_mutually_exclusive_group().add_argument
    add("--register", action="store_true", help="make this installation known to MiniZinc")
    add("--unregister", action="store_true", help="undo --register")
    add("--decode", metavar="EXPORT", help="read FILE as another solver's answer for an exported formula")
    add("--version", action=_Version, nargs=0, help="print the version, and whether the kernel is compiled")
    add(
        "--compare",
        action="append",
        metavar="SETTING",
        help="run every FILE under each setting: encoders such as mdd,sn, or 'NAME=FLAGS'. Repeatable",
    )
    group.add_argument("--results", default="results", metavar="FOLDER", help="for --compare (%(default)s)")
    group.add_argument("--jobs", type=int, default=1, metavar="N", help="runs of --compare at a time (1)")


def _without_flags(parser: _Parser, unknown: list[str]) -> list[str]:
    """An unknown flag is blamed alone, as what follows it may only seem out of place."""
    for flag in [word.partition("=")[0] for word in unknown if word.startswith("-") and word != "-"]:
        from difflib import get_close_matches

        similar = get_close_matches(flag, re.findall(r"--[\w-]+", parser.format_help()), 1)
        parser.error(f"unknown option {flag}" + "".join([f" (did you mean {name}?)" for name in similar]))
    return unknown
