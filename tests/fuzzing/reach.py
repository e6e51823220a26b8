"""What the fuzzers reach: the thresholds that they cross, and the branches that they take."""

import operator
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from random import Random
from unittest.mock import patch

from fzn_linenc import thresholds
from tests.fuzzing.cases import draw_case
from tests.fuzzing.mixed_judge import examine_mixed
from tests.fuzzing.runs import metered
from tests.fuzzing.sandbox import examine_case
from tests.fuzzing.settings import DOORS, Settings

_PACKAGES = ("problem", "propagation", "presolve", "constraints", "relaxation", "search")


class _Probe(int):
    """A threshold's value, or a multiple of it, that notes how each comparison with it comes out."""

    def __new__(cls, value, outcomes):
        probe = super().__new__(cls, value)
        probe.outcomes = outcomes
        return probe

    def _noting(compare):
        def method(self, other):
            outcome, caller = compare(int(self), other), sys._getframe(1)
            self.outcomes[caller.f_code, caller.f_lasti].add(bool(outcome))
            return outcome

        return method

    def __mul__(self, other):
        product = int(self) * other
        return _Probe(product, self.outcomes) if type(other) in (int, float) else product

    __rmul__ = __mul__
    __lt__, __le__, __gt__, __ge__ = map(_noting, (operator.lt, operator.le, operator.gt, operator.ge))


_OUTCOMES = {}  # for each threshold that was read, and each place that compares with it


def probe_seeds(kind, seeds, wanted=()):
    """The thresholds that nothing in this process has read yet, or compared with both outcomes.

    With `wanted` thresholds, the runs take only such settings as are likely to cross those.
    """

    def read(limits, name):
        value = object.__getattribute__(limits, name)
        if name not in thresholds.TABLE:
            return value
        return _Probe(value, _OUTCOMES.setdefault(name, defaultdict(set)))

    with patch.object(type(thresholds.LIMITS), "__getattribute__", read):
        for seed in seeds:
            if kind == "mixed":
                examine_mixed(seed)
                continue
            case, table = draw_case(kind, seed)
            examine_case(case._replace(runs=[_aimed_at(wanted, seed)]) if wanted else case, table)
    return [name for name in thresholds.TABLE if not _is_crossed(_OUTCOMES.get(name))]


def _aimed_at(wanted, seed):
    random = Random(seed)
    rest = [name for name in thresholds.TABLE if name not in wanted]
    caps = [name for name in rest if name not in DOORS]
    shrunk = random.choice((DOORS, rest, caps)) + [name for name in wanted if random.random() < 0.5]
    without = random.choice(("", "kernel", "kernel,relaxation"))
    options = {"without": without, "explain_unsat": random.random() < 0.3}
    return Settings(options, shrunk, lies=random.choice((0, seed)))


def _is_crossed(places):
    """One that is never compared is a budget or a length, and takes effect by being read."""
    return places is not None and (not places or {False, True} in places.values())


def print_reach(seeds):
    """Coverage must watch the imports too, so the models run in another interpreter."""
    root = Path(thresholds.__file__).parent
    ranges = [f"{kind}:{span.start}:{span.stop}" for kind, span in seeds.items()]
    with tempfile.TemporaryDirectory() as folder:
        shared = [
            f"--data-file={folder}/data",
            "--include=" + ",".join(f"{root}/{name}/*" for name in _PACKAGES),
        ]
        for words in (
            ["run", *shared, "--branch", "-m", __name__, *ranges],
            ["report", *shared, "--show-missing", "--skip-covered"],
        ):
            subprocess.run([sys.executable, "-m", "coverage", *words], check=True)


if __name__ == "__main__":
    with metered():
        for kind, start, stop in (argument.split(":") for argument in sys.argv[1:]):
            uncrossed = probe_seeds(kind, range(int(start), int(stop)))
    print("Thresholds that were not crossed:", ", ".join(uncrossed) or "none")
