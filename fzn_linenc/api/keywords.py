"""Turns the values that Python callers have at hand into the options' own types."""

import json
import os
import shlex
from collections.abc import Mapping
from datetime import timedelta
from fractions import Fraction
from math import ceil
from numbers import Integral, Number
from typing import Any

from fzn_linenc.errors import LinencError
from fzn_linenc.options import OPTIONS, Options


def options_from(keywords: Mapping[str, Any]) -> Options:
    """None stands for the default. A value that cannot be converted is left for `Options` to refuse."""
    given = {name: value for name, value in keywords.items() if value is not None or name not in OPTIONS}
    return Options(**{name: _converted(name, value) for name, value in given.items()})


def _converted(name: str, value: Any) -> Any:
    match name, value:
        case "grouping", bool():
            return "on" if value else "off"
        case _, bool():
            return value
        case "float_step", Number():
            return str(value)
        case "rel_gap" | "abs_gap" | "target" | "within", Number():
            return str(float(value) if isinstance(value, Fraction) else value)
        case "start", Mapping():
            return _as_json(value)
        case _, Integral():
            return int(value)
        case "time_limit" | "stall_time", timedelta():
            return ceil(value / timedelta(milliseconds=1)) or 1  # 0 would mean no limit
        case "without", list() | tuple() | set() | frozenset():
            return ",".join(map(str, value))
        case "sat_command", list() | tuple():
            return shlex.join(map(str, value))
        case "sat_command", os.PathLike():
            return shlex.quote(os.fsdecode(value))
        case _, os.PathLike():
            return os.fsdecode(value)
    return value


def _as_json(solution: Mapping[Any, Any]) -> str:
    """NumPy's arrays and numbers have `tolist`."""
    try:
        return json.dumps(dict(solution), default=lambda item: item.tolist()) if solution else ""
    except (AttributeError, TypeError, ValueError, RecursionError):
        raise LinencError(
            "start takes a path, or a solution with numbers and lists under their names"
        ) from None
