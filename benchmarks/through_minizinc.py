"""Runs one solver on one instance through MiniZinc, and has Gecode check the answer."""

import json
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fzn_linenc.compare.runs import Order, Run

_GECODE = ["gecode", "-G", "std"]
_CHECK_SECONDS = 15
_LATENESS = 0.5  # seconds past the limit within which output still counts
_PROOFS = ("OPTIMAL_SOLUTION", "UNSATISFIABLE")


def perform(order: Order) -> Run:
    """Its command is what follows `minizinc --solver`. Flattening counts against the limit."""
    instance, _, command, limit = order
    run = order.blank()
    run.sense = _sense_of(instance.files)
    last = None
    for seconds, message in _messages([*command, "-f", "-i", *instance.files], limit):
        if message["type"] == "solution":
            last = message["output"]["dzn"]
            run.trace.append((seconds, run.sense * _objective(last)))
            run.closed = None if run.sense else seconds
        elif message.get("status") in _PROOFS:
            run.closed = seconds
        elif message["type"] == "error" or message.get("status") == "ERROR":
            run.fault = "" if run.trace else "error"
    if last is not None:
        _check(run, instance.files, last)
    return run


def _check(run: Run, files: list[Path], solution: str) -> None:
    """The solution's output becomes data. Gecode fills in whatever the model does not print."""
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "solution.dzn")
        data.write_text(solution.replace("_objective = ", "% "))
        words = [*_GECODE, "--allow-multiple-assignments", *files, data]
        for _, message in _messages(words, _CHECK_SECONDS):
            if message["type"] == "solution":
                run.checked = _objective(message["output"]["dzn"]) == _objective(solution)
            elif message.get("status") == "UNSATISFIABLE":
                run.fault = "wrong"


def _objective(solution: str) -> int:
    _, found, rest = f"\n{solution}".partition("\n_objective = ")
    return int(rest.partition(";")[0]) if found else 0


def _sense_of(files: list[Path]) -> int:
    command = ["minizinc", "--solver", *_GECODE, "--model-interface-only", *map(str, files)]
    interface = subprocess.run(command, capture_output=True, text=True).stdout
    return ('"method": "min"' in interface) - ('"method": "max"' in interface)


def _messages(words: list[Any], limit: float) -> Iterator[tuple[float, dict[str, Any]]]:
    command = ["minizinc", "--solver", *map(str, words), "--time-limit", str(round(1000 * limit))]
    command += ["--json-stream", "--output-mode", "dzn", "--output-objective"]
    started = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdout
        finished = threading.Event()
        threading.Thread(target=_stop_if_late, args=(process, finished, limit), daemon=True).start()
        try:
            for line in process.stdout:
                seconds = round(time.monotonic() - started, 2)
                if line.startswith("{") and seconds <= limit + _LATENESS:
                    yield seconds, json.loads(line)
        finally:
            finished.set()
    if process.returncode == -signal.SIGINT and time.monotonic() - started < limit:
        raise KeyboardInterrupt


def _stop_if_late(process: subprocess.Popen[str], finished: threading.Event, limit: float) -> None:
    if not finished.wait(limit + 1):
        process.terminate()
        if not finished.wait(2):
            process.kill()
