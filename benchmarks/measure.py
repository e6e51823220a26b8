"""What the small benchmarks share: clocks, and runs of the compiler and the command."""

import gc
import re
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.instances import MODELS
from mzn_models import generate

COMMAND = Path(sys.executable).with_name("fzn-linenc")


class Outcome(NamedTuple):
    seconds: float
    statistics: dict[str, str]
    is_solved: bool


def best_seconds(action: Callable[[], object], repeats: int = 3) -> float:
    """With the collector off, as it is in a worker."""
    times = []
    for _ in range(repeats):
        gc.collect()
        gc.disable()
        started = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - started)
        del result
        gc.enable()
    return min(times)


def output_of(*words: object) -> str:
    return subprocess.run(list(map(str, words)), stdout=subprocess.PIPE, text=True, check=True).stdout


def seconds_in_turns(*commands: Sequence[object], rounds: int) -> list[list[float]]:
    """Each command's times. They take turns, as the machine's speed drifts by more than they differ."""
    turns = [[best_seconds(partial(output_of, *words), 1) for words in commands] for _ in range(rounds)]
    return list(map(list, zip(*turns)))


def linenc(*words: object) -> Outcome:
    started = time.perf_counter()
    output = output_of(COMMAND, "-s", *words)
    statistics = dict(re.findall(r"%%%mzn-stat: (\w+)=(.*)", output))
    return Outcome(time.perf_counter() - started, statistics, "----------" in output)


def flatten(target: Path, *words: object) -> Path:
    output_of("minizinc", "--solver", "linenc", "-c", "--no-output-ozn", "--fzn", target, *words)
    return target


def trivial(folder: str) -> Path:
    """FlatZinc that leaves nothing to search."""
    path = Path(folder, "trivial.fzn")
    path.write_text("var 1..3: x :: output_var;\nsolve satisfy;\n")
    return path


def league(folder: str, teams: int) -> Path:
    """FlatZinc as the compiler writes it. Its size grows as the cube of `teams`."""
    data = Path(folder, f"league{teams}.dzn")
    data.write_text(generate.dzn("league", 1, teams=teams, limit=1000))
    return flatten(data.with_suffix(".fzn"), MODELS / "league.mzn", data)
