"""Runs MiniZinc on a model. linenc answers from this process, as a worker would take longer to start."""

import json
import os
import re
import subprocess
import time
from select import select
from typing import NamedTuple

from fzn_linenc.cli.registration import configuration
from fzn_linenc.flatzinc import output
from fzn_linenc.flatzinc.source import read_model
from tests.fuzzing.judge import Wrong
from tests.support import MINIZINC, ROOT, Run

_PATIENCE = 30  # seconds, for a compiler that takes a hundredth of that

# What MiniZinc takes for the solver. It passes on the name of the FlatZinc, and then the answer.
_RELAY = """#!/bin/sh
for last; do :; done
echo "$last" >"$0.request"
exec cat "$0.answer"
"""


class Outcome(NamedTuple):
    printed: str = ""
    on_grid: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()


def by_linenc(source, level, step):
    relay, solver = source.with_name("relay"), source.with_suffix(".msc")
    relay.write_text(_RELAY)
    relay.chmod(0o700)
    identity = {"id": "org.linenc.relay", "name": "relay"}  # or a registered linenc would take its place
    solver.write_text(json.dumps(configuration(str(relay), str(ROOT / "mznlib")) | identity))
    request, answer = relay.with_suffix(".request"), relay.with_suffix(".answer")
    for pipe in request, answer:
        os.mkfifo(pipe)
    outcome = Outcome()
    with open(request, "r+b", 0) as requests, _Compiler(source, level, "--solver", solver, "-a") as compiler:
        while compiler.is_running():
            if select([requests], [], [], 0.01)[0]:
                with open(requests.readline().strip()) as flatzinc, answer.open("w") as answers:
                    outcome = _solve(flatzinc.read(), step)
                    answers.write(outcome.printed)
        return outcome._replace(printed=compiler.printed())


def by_gecode(source, level, flag):
    """With the standard library."""
    with _Compiler(source, level, "--solver", "gecode", "-G", "std", flag) as compiler:
        while compiler.is_running():
            time.sleep(0.01)
        return Outcome(compiler.printed())


def _solve(flatzinc, step):
    model = read_model(flatzinc.encode(), float_step=step)
    run = Run(flatzinc, all_solutions=True, float_step=step)
    text = "".join([output.assignments(model.output_shapes, row) + output.SEPARATOR for row in run.rows])
    verdict = {"complete": output.COMPLETE, "unsatisfiable": output.UNSATISFIABLE}.get(run.verdict, "")
    return Outcome(text + verdict, tuple(model.on_grid), tuple(model.doubts))


class _Compiler(subprocess.Popen):
    def __init__(self, source, level, *flags):
        self._output, self._errors = source.with_suffix(".out"), source.with_suffix(".err")
        self._deadline = time.monotonic() + _PATIENCE
        with self._output.open("w") as out, self._errors.open("w") as err:
            super().__init__([MINIZINC, f"-O{level}", *flags, source], stdout=out, stderr=err)

    def __exit__(self, *details):
        self.kill()
        super().__exit__(*details)

    def is_running(self):
        if self.poll() is None and time.monotonic() > self._deadline:
            raise Wrong("MiniZinc hangs", "")
        return self.returncode is None

    def printed(self):
        if self.returncode:
            errors = self._errors.read_text()
            gist = re.search(r"Assertion.*|.*[Ee]rror.*|$", errors)[0]
            raise Wrong(f"MiniZinc fails: {gist[:70]}", errors[:600])
        return self._output.read_text()
