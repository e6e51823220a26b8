"""The command line, built from the table of options."""

import argparse
import re
from typing import NoReturn

from fzn_linenc.errors import LinencError
from fzn_linenc.installation import VERSION
from fzn_linenc.options import OPTIONS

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


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise LinencError(f"{message}; see fzn-linenc --help")


def parse(words: list[str] | None) -> argparse.Namespace:
    parser = _Parser(
        prog="fzn-linenc",
        usage="fzn-linenc [options] FILE",
        description="Solve a FlatZinc model by encoding it into SAT.",
        epilog="For a MiniZinc model, run `fzn-linenc --register` once,"
        " then `minizinc --solver linenc model.mzn`.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="FlatZinc, OPB, WCNF, MPS or LP, or - for standard input"
    )
    for name, option in OPTIONS.items():
        text = option.full_help.replace("%", "%%")
        flags = [option.flag, *_LONG_FORMS.get(option.flag, ())]
        if isinstance(option.default, bool):
            parser.add_argument(*flags, dest=name, action="store_true", help=text)
        else:
            metavar = "NAME" if option.choices else option.metavar
            parser.add_argument(
                *flags,
                dest=name,
                type=type(option.default),
                default=option.default,
                metavar=metavar,
                help=text,
            )
    commands = parser.add_argument_group("other commands").add_mutually_exclusive_group()
    commands.add_argument("--register", action="store_true", help="make this installation known to MiniZinc")
    commands.add_argument("--unregister", action="store_true", help="undo --register")
    commands.add_argument(
        "--decode", metavar="EXPORT", help="read FILE as another solver's answer for an exported formula"
    )
    commands.add_argument("--version", action="version", version=f"linenc {VERSION}")
    arguments, others = parser.parse_known_args(words)
    if others and any(word.lower().endswith((".mzn", ".dzn")) for word in [arguments.file or "", *others]):
        raise LinencError(
            "fzn-linenc reads one FlatZinc file; run `minizinc --solver linenc model.mzn data.dzn`"
        )
    for flag in [word.partition("=")[0] for word in others if word.startswith("-") and word != "-"]:
        from difflib import get_close_matches

        similar = get_close_matches(flag, re.findall(r"--[\w-]+", parser.format_help()), 1)
        parser.error(f"unknown option {flag}" + "".join([f" (did you mean {name}?)" for name in similar]))
    if others:
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    if arguments.file is None and not (arguments.register or arguments.unregister):
        parser.error("no input file")
    return arguments
