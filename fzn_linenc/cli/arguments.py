"""The command line, built from the table of options."""

import argparse
from typing import NoReturn

from fzn_linenc.errors import LinencError
from fzn_linenc.installation import VERSION
from fzn_linenc.options import OPTIONS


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
        "file", nargs="?", metavar="FILE", help="text or JSON FlatZinc, or - for standard input"
    )
    for name, option in OPTIONS.items():
        text = option.help.replace("%", "%%")
        if isinstance(option.default, bool):
            parser.add_argument(option.flag, dest=name, action="store_true", help=text)
        else:
            text += f": {', '.join(option.choices)} (default {option.default})" if option.choices else ""
            metavar = "NAME" if option.choices else option.metavar
            parser.add_argument(
                option.flag,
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
        "--decode", metavar="CNF", help="read FILE as a SAT solver's answer for CNF, from --dimacs"
    )
    commands.add_argument("--version", action="version", version=f"linenc {VERSION}")
    arguments = parser.parse_args(words)
    if arguments.file is None and not (arguments.register or arguments.unregister):
        parser.error("no input file")
    return arguments
