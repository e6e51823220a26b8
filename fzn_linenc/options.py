"""Every option, declared once. The command line, the solver configuration and `solve` come from here."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from fzn_linenc.errors import LinencError

# Each encoder's class in `linear/encoders/`. Naming them lets the supervisor start without importing them.
ENCODER_CLASSES = {
    "mdd": "mdd.Mdd",
    "mdd-ite": "mdd_ite.MddIte",
    "support": "support.Support",
    "sn": "sn.SnTare",
    "sn-opt": "sn_opt.SnOpt",
    "unary": "unary.Unary",
    "gpw": "gpw.GlobalWatchdog",
    "lpw": "lpw.LocalWatchdog",
    "adder": "adder.Adder",
    "ripple": "ripple.Ripple",
    "bdd": "bdd.Bdd",
    "bdd-dec": "bdd_dec.BddDec",
    "lcg": "lazy.Lazy",
    "ld-mdd": "lazy.LazyMdd",
    "ld-sn": "lazy.LazySn",
}
ENCODERS = ("auto", *ENCODER_CLASSES)
SORTERS = ("mixed", "totalizer", "odd-even", "pairwise", "cardinality")
STRATEGIES = ("auto", "descent", "bisect", "core", "lns", "kernel", "local-search")
INPUT_FORMATS = ("fzn", "opb", "wcnf", "mps", "lp")
PRESOLVE_PASSES = (
    *("aliases", "distances", "inline", "precedences", "propagate", "simplify", "counting", "tighten"),
    *("duplicates", "indices", "exclusive", "spreads", "definitions", "polarity"),
)
SEARCH_INGREDIENTS = (
    *("kernel", "routes", "shops", "lns", "local-search", "relaxation", "descent", "core"),
    *("kissat", "phases", "re-encode", "on-demand"),
)
# Programs may still name these.
_ALWAYS_LEFT_OUT = ("subsums", "repair", "dive", "guess", "construct", "subproblems", "afresh")
MOST_WORKERS = 256
_DECIMAL = r"[-+]?(\d{1,60}\.?\d{0,60}|\.\d{1,60})([eE][-+]?\d{1,2})?"


class Option(NamedTuple):
    flag: str
    default: Any
    help: str
    choices: tuple[str, ...] = ()
    least: int = 0
    most: int | None = None
    metavar: str = "N"

    @property
    def full_help(self) -> str:
        """With the values that the option takes."""
        if self.choices:
            return f"{self.help}: {', '.join(self.choices)} (default {self.default})"
        if self.flag == "--without":
            return f"{self.help}: {', '.join(PRESOLVE_PASSES + SEARCH_INGREDIENTS)}"
        return (
            self.help if self.most is None else f"{self.help} (at most {self.most}, default {self.default})"
        )


def _option(flag: str, default: Any, help: str, **details: Any) -> Any:
    return Option(flag, default, help, **details)


class Options:
    """The user's options, checked. They are never changed: `but` makes others."""

    all_solutions: bool = _option("-a", False, "print all solutions, or every improving one when optimising")
    intermediate: bool = _option("-i", False, "print every improving solution")
    solutions: int = _option("-n", -1, "stop after N solutions; 0 means all", least=-1)
    all_optimal: bool = _option("-a-o", False, "print all optimal solutions")
    optimal_solutions: int = _option("-n-o", -1, "print N optimal solutions; 0 means all", least=-1)
    free_search: bool = _option("-f", False, "search freely, as linenc does unless --fixed-search is given")
    processes: int = _option("-p", 1, "run a portfolio of N processes", most=MOST_WORKERS)
    seed: int = _option("-r", 0, "random seed", least=-(1 << 64))
    statistics: bool = _option("-s", False, "print statistics")
    time_limit: int = _option("-t", 0, "stop after MS milliseconds; 0 means never", metavar="MS")
    verbose: bool = _option("-v", False, "print progress on standard error")

    rel_gap: str = _option(
        "--relGap", "", "stop once the bound is within this share of the best", metavar="X"
    )
    abs_gap: str = _option("--absGap", "", "stop once the bound is this near to the best", metavar="X")
    target: str = _option("--target", "", "stop once the objective is this good", metavar="X")
    stall_time: int = _option(
        "--stall-time", 0, "stop after MS milliseconds without a better solution", most=10**9, metavar="MS"
    )

    start: str = _option("--start", "", "start from the last solution in this dzn or JSON", metavar="ANSWER")
    changes: str = _option(
        "--changes", "none", "make the changes from --start a goal", choices=("none", "first", "last")
    )
    diverse: int = _option("--diverse", 0, "print N good solutions that are unlike each other", most=1000)
    within: str = _option(
        "--within", "", "how much worse than the best they may be, such as 10 or 5%", metavar="AMOUNT"
    )

    encoder: str = _option("--encoder", "auto", "encoder of linear constraints", choices=ENCODERS)
    objective_encoder: str = _option(
        "--objective-encoder", "same", "encoder of the objective", choices=("same", *ENCODERS)
    )
    int_encoding: str = _option(
        "--int-encoding", "auto", "representation of integers", choices=("auto", "order", "log")
    )
    sorter: str = _option("--sorter", "mixed", "how unary sums are built", choices=SORTERS)
    grouping: str = _option(
        "--grouping", "auto", "add equal coefficients first", choices=("auto", "on", "off")
    )
    base: int = _option("--base", 0, "base of the sn encoders; 0 tries 2 to 10", most=64)
    decompose_at: int = _option("--decompose-at", 100, "when to encode a lazy sum, in percent", most=10**6)
    strategy: str = _option("--strategy", "auto", "optimisation strategy", choices=STRATEGIES)
    fixed_search: bool = _option("--fixed-search", False, "follow the search annotations exactly")
    pareto: bool = _option("--pareto", False, "print every Pareto-optimal point of the goals")
    float_step: str = _option("--float-step", "", "put continuous variables on a grid", metavar="STEP")
    without: str = _option("--without", "", "passes and ingredients to leave out", metavar="NAME,...")
    sat_solver: str = _option(
        "--sat-solver",
        "auto",
        "a python-sat engine, such as cadical300, glucose4 or kissat404",
        metavar="NAME",
    )
    sat_command: str = _option("--sat-command", "", "solve with this external DIMACS solver", metavar="CMD")
    cluster: str = _option("--cluster", "", "run the workers on this Dask scheduler", metavar="ADDRESS")
    input_format: str = _option(
        "--input-format", "", f"in place of the file's ending: {', '.join(INPUT_FORMATS)}", metavar="NAME"
    )
    dimacs: str = _option("--dimacs", "", "write the CNF with its variable map", metavar="FILE")
    proof: str = _option("--proof", "", "with --dimacs, write a DRAT proof", metavar="FILE")
    wcnf: str = _option("--wcnf", "", "write weighted CNF for MaxSAT solvers", metavar="FILE")
    opb: str = _option("--opb", "", "write OPB for pseudo-Boolean solvers", metavar="FILE")
    encode_only: bool = _option("--encode-only", False, "stop after the exports and the report")
    report: bool = _option("--report", False, "print each constraint's encoder and size")
    report_file: str = _option("--report-file", "", "write the report as .json or .html", metavar="FILE")
    explain_unsat: bool = _option("--explain-unsat", False, "print a minimal conflict")
    memory_limit: int = _option(
        "--memory-limit", 0, "memory limit in MB; 0 means 80% of all", most=1 << 24, metavar="MB"
    )

    def __init__(self, **given: Any) -> None:
        for name in given.keys() - OPTIONS.keys():
            raise LinencError(f"unknown option {name!r}; the options are {', '.join(OPTIONS)}")
        for name, option in OPTIONS.items():
            setattr(self, name, _checked(name, option, given.get(name, option.default)))
        for name in self.left_out - {*PRESOLVE_PASSES, *SEARCH_INGREDIENTS, *_ALWAYS_LEFT_OUT}:
            raise LinencError(
                f"--without knows no {name!r}; it takes {', '.join(PRESOLVE_PASSES + SEARCH_INGREDIENTS)}"
            )
        if self.float_step:
            from fzn_linenc.flatzinc.units import parse_step

            parse_step(self.float_step)
        if self.input_format not in ("", *INPUT_FORMATS):
            raise LinencError(
                f"--input-format must be one of {', '.join(INPUT_FORMATS)}, not {self.input_format!r}"
            )
        if self.changes != "none" and not self.start:
            raise LinencError("--changes needs --start, with the answer that they are counted from")
        if self.within and not re.fullmatch(f"(?!-){_DECIMAL}%?", self.within, re.ASCII):
            raise LinencError(f"--within takes an amount or a share, such as 10 or 5%, not {self.within!r}")
        if self.base == 1:
            raise LinencError("--base must be 0 or at least 2")
        if self.proof and self.dimacs in ("", self.proof):
            raise LinencError(
                "--proof needs --dimacs with another file, for the formula that the proof refutes"
            )
        if self.report_file and not self.report_file.lower().endswith((".json", ".html")):
            raise LinencError(f"--report-file must end in .json or .html, unlike {self.report_file}")
        if self.proof and self.encode_only:
            raise LinencError("--proof needs a verdict, which --encode-only does not reach")

    @property
    def left_out(self) -> frozenset[str]:
        return frozenset(self.without.replace(",", " ").split())

    @property
    def cost_encoder(self) -> str:
        """`--objective-encoder`, with "same" resolved."""
        return self.encoder if self.objective_encoder == "same" else self.objective_encoder

    @property
    def exports(self) -> dict[str, str]:
        """The files to write, by the names of their options."""
        names = [name for name, option in OPTIONS.items() if option.metavar == "FILE"]
        return {name: getattr(self, name) for name in names if getattr(self, name)}

    @property
    def stopping_rules(self) -> list[str]:
        return [name for name in ("rel_gap", "abs_gap", "target", "stall_time") if getattr(self, name)]

    def flags(self) -> list[str]:
        """The command line that gives these options."""
        given = {
            o.flag: getattr(self, name) for name, o in OPTIONS.items() if getattr(self, name) != o.default
        }
        return [str(word) for pair in given.items() for word in pair if word is not True]

    def but(self, **changes: Any) -> "Options":
        return Options(**{**vars(self), **changes})


OPTIONS: Mapping[str, Option] = {
    name: value for name, value in vars(Options).items() if isinstance(value, Option)
}


def _checked(name: str, option: Option, value: Any) -> Any:
    if type(value) is not type(option.default):
        raise LinencError(f"{name} takes a value of type {type(option.default).__name__}, not {value!r}")
    if isinstance(value, str) and "\0" in value:
        raise LinencError(f"{option.flag} takes no null character")
    if option.metavar == "X" and value and not re.fullmatch(_DECIMAL, value, re.ASCII):
        raise LinencError(f"{option.flag} takes a number such as 0.01, not {value!r}")
    if name.endswith("_gap") and value.startswith("-"):
        raise LinencError(f"{option.flag} must be at least 0, not {value}")
    if option.choices and value not in option.choices:
        raise LinencError(f"{option.flag} must be one of {', '.join(option.choices)}, not {value!r}")
    if type(value) is int and value < option.least:
        raise LinencError(f"{option.flag} must be at least {max(option.least, 0)}, not {value}")
    if type(value) is int and option.most is not None and value > option.most:
        raise LinencError(f"{option.flag} must be at most {option.most}, not {value}")
    return value
