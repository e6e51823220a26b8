"""A failure as a FlatZinc file, whose comments say how to run it and what is true of it."""

import json
import re

from tests.fuzzing.judge import Truth, truth_of
from tests.fuzzing.settings import Settings

_MOST_LISTED = 300  # solutions


def record(case, finding, origin):
    truth = truth_of(case)
    solutions = sorted(truth.solutions)
    known = truth._replace(
        solutions=[list(map(int, solution)) for solution in solutions[:_MOST_LISTED]],
        is_whole=truth.is_whole and len(solutions) <= _MOST_LISTED,
    )
    lines = [
        f"fault: {finding.fault}",
        *[f"  {line}" for line in finding.detail.splitlines()],
        f"replay: scripts/fuzz --replay THIS_FILE, or before shrinking, scripts/fuzz {origin}",
        *[f"run: {json.dumps(run._asdict())}" for run in case.runs],
        f"truth: {json.dumps(dict(zip(Truth._fields[:3], known)))}",
    ]
    return "".join([f"% {line}\n" for line in lines]) + case.model.text()


def recorded(text):
    """The arguments of `examine`."""
    runs = [Settings(**json.loads(line)) for line in re.findall("(?m)^% run: (.*)", text)]
    truth = Truth(**json.loads(re.findall("(?m)^% truth: (.*)", text)[0]))
    return re.sub("(?m)^%.*\n", "", text), runs, truth._replace(solutions=set(map(tuple, truth.solutions)))
