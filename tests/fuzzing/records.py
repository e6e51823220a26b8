"""A failure as a FlatZinc file, whose comments say how to run it and what is true of it."""

import json
import re
from fractions import Fraction

from tests.fuzzing.settings import Settings
from tests.fuzzing.truth import Truth, truth_of

_MOST_LISTED = 300  # solutions


def record(case, finding, origin):
    truth = truth_of(case)
    known = {
        "names": truth.names,
        "solutions": [[_words(costs), _words(row)] for costs, row in sorted(truth.solutions)[:_MOST_LISTED]],
        "is_whole": truth.is_whole and len(truth.solutions) <= _MOST_LISTED,
        "near_misses": [[_words(costs), broken] for costs, broken in sorted(truth.near_misses)],
    }
    lines = [
        f"fault: {finding.fault}",
        *[f"  {line}".rstrip() for line in finding.detail.splitlines()],
        f"replay: scripts/fuzz --replay THIS_FILE, or before shrinking, scripts/fuzz {origin}",
        *[f"run: {json.dumps(run._asdict())}" for run in case.runs],
        f"truth: {json.dumps(known)}",
    ]
    return "".join([f"% {line}\n" for line in lines]) + case.model.text()


def recorded(text):
    """The arguments of `examine`."""
    runs = [Settings(**json.loads(line)) for line in re.findall("(?m)^% run: (.*)", text)]
    truth = Truth(**json.loads(re.findall("(?m)^% truth: (.*)", text)[0]))
    truth = truth._replace(
        solutions={(_numbers(costs), _numbers(row)) for costs, row in truth.solutions},
        near_misses={(_numbers(costs), tuple(broken)) for costs, broken in truth.near_misses},
    )
    return re.sub("(?m)^%.*\n", "", text), runs, truth


def _words(numbers):
    return " ".join([str(Fraction(number)) for number in numbers])


def _numbers(words):
    return tuple(map(Fraction, words.split()))
