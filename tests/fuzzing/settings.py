"""Random ways to run a model, drawn from the product's own tables of options and thresholds."""

from itertools import groupby
from typing import NamedTuple

from fzn_linenc.errors import LinencError
from fzn_linenc.options import OPTIONS, PRESOLVE_PASSES, SEARCH_INGREDIENTS, Options
from fzn_linenc.thresholds import TABLE

_ENGINES = ("cadical195", "cadical195", "cadical153", "kissat404", "glucose4", "minisat22", "maplechrono")

# The values of options that do not list their own. The others of that sort name files and programs,
# or are for the supervisor.
_VALUES = {
    "base": (2, 3, 7, 64),
    "decompose_at": (0, 1, 10**6),
    "sat_solver": _ENGINES,
}
# These change the question, so they are drawn with the model.
_QUESTIONS = ("all_solutions", "all_optimal", "pareto", "encode_only", "changes")
# A path often lies behind several thresholds, whose names begin with the same word.
_FAMILIES = [list(names) for _, names in groupby(sorted(TABLE), lambda name: name.split("_")[0])]
# Some tiny values open a path. Others cut it short, and would hide its far end if they always came along.
DOORS = [name for name, row in TABLE.items() if not 0 < row.tiny <= row.value]
_CAPS = [name for name in TABLE if name not in DOORS]
_FOR_THE_FORMULA = ("sat_solver", "int_encoding")
_LAZY_ENCODERS = ("lcg", "ld-mdd", "ld-sn")
_DECLINING = ("kernel_value_bits", "most_kernel_clauses", "longest_propagation")
_SMALL_MEMORY = 4  # MB, so that a forced encoder refuses a huge sum at once


class Settings(NamedTuple):
    options: dict
    shrunk: list[str]  # the thresholds that take their tiny values
    hears: bool = False  # of what the run before it found, as a worker of a portfolio does
    lies: int = 0  # seeds an LP solver that gives wrong answers


def _choices(name, option):
    return (
        option.choices or _VALUES.get(name) or ((not option.default,) if type(option.default) is bool else ())
    )


_DRAWN = {
    name: choices
    for name, option in OPTIONS.items()
    if name not in _QUESTIONS and (choices := _choices(name, option))
}


def draw_settings(random, question, is_wide, is_unbounded):
    shrunk = _thresholds(random)
    if is_unbounded and random.random() < 0.95:  # missing bounds would be assumed, which is slow
        shrunk = [name for name in shrunk if not name.startswith("propagation")]
    return Settings(
        _options(random, question, is_wide), shrunk, lies=random.choice((0, 0, random.randrange(1000)))
    )


def on_kernel_alone(settings):
    """The same, less whatever would leave the work to the formula."""
    options = {name: value for name, value in settings.options.items() if name not in _FOR_THE_FORMULA}
    for name in options.keys() & {"encoder", "objective_encoder"}:
        options[name] = _LAZY_ENCODERS[len(options[name]) % len(_LAZY_ENCODERS)]
    without = [name for name in options.get("without", "").split(",") if name not in ("kernel", "")]
    shrunk = [name for name in settings.shrunk if name not in _DECLINING]
    return settings._replace(
        options=options | {"strategy": "kernel", "without": ",".join(without)}, shrunk=shrunk
    )


def _thresholds(random):
    if random.random() < 0.3:
        return _some(random, DOORS, (0.7, 0.85, 1)) + _some(random, _CAPS, (0, 0.1, 0.3))
    groups = random.choice((_FAMILIES, [[name] for name in TABLE]))
    return [name for group in _some(random, groups, (0, 0.1, 0.3, 0.5, 0.8, 0.95, 1)) for name in group]


def _some(random, names, shares):
    share = random.choice(shares)
    return [name for name in names if random.random() < share]


def _options(random, question, is_wide):
    options = {name: random.choice(_DRAWN[name]) for name in _some(random, _DRAWN, (0, 0, 0.1, 0.2, 0.4))}
    if random.random() < 0.2:  # alone, a strategy gets much further than among the others
        options["strategy"] = random.choice(_DRAWN["strategy"])
    if is_wide and random.random() < 0.9:  # most of these would be refused
        options = {name: value for name, value in options.items() if not is_forcing(name, value)}
    if any(map(is_forcing, options, options.values())):
        options["memory_limit"] = _SMALL_MEMORY
    if "fixed_search" in options and options.get("sat_solver") != "cadical195":
        options.pop("sat_solver", None)
    without = _some(random, PRESOLVE_PASSES, (0, 0, 0, 0, 0.15, 0.5, 0.9))
    if random.random() < 0.15:
        without += random.sample(SEARCH_INGREDIENTS, len(SEARCH_INGREDIENTS) - 1)
    else:
        without += _some(random, SEARCH_INGREDIENTS, (0, 0, 0.2, 0.5, 0.7))
    options |= {"without": ",".join(without)} if without else {}
    options |= {"seed": random.randrange(100), **question}
    try:
        Options(**options)
    except LinencError:
        return _options(random, question, is_wide)
    return options


def is_forcing(name, value):
    """Whether the option leaves linenc free to refuse a model as too large."""
    return name in ("encoder", "objective_encoder", "int_encoding") and value not in ("auto", "same", "log")
