"""MiniZinc's `on_restart` functions: variables that the solver sets each time it restarts.

See Dekker et al., "Solver-Independent Large Neighbourhood Search" (CP 2018).
"""

from copy import copy
from enum import IntEnum
from typing import Any

from fzn_linenc.flatzinc.model import Constraint, Model, Remembered, Uniform


class Status(IntEnum):
    """How the last run ended, numbered as MiniZinc's `STATUS` is."""

    START = 1
    UNKNOWN = 2
    UNSAT = 3
    SAT = 4
    OPT = 5


def take_call(model: Model, name: str, args: list[Any]) -> None:
    calls = model.on_restart
    match name.removeprefix("fzn_on_restart_"):
        case "status":
            calls.status.append(*args)
        case "complete":
            calls.complete.append(*args)
        case "sol_int" | "sol_bool":
            calls.sol.append(Remembered(*args))
        case "last_val_int" | "last_val_bool":
            calls.last_val.append(Remembered(*args))
        case "uniform_int":
            calls.uniform.append(Uniform(*args))


def first_run(model: Model) -> Model:
    """The model as it stands before any restart, for an engine that makes none.

    The status is START. Nothing is remembered yet, and any draw could come up, so the rest stay free.
    """
    if not model.on_restart.operands() or model.is_first_run:
        return model
    first = copy(model)
    starts = [Constraint("int_eq", [x, int(Status.START)], (), 0) for x in model.on_restart.status]
    first.constraints, first.is_first_run = [*model.constraints, *starts], True
    return first
