"""The examples in docs/modelling.md print what it says."""

import re
from textwrap import dedent

import pytest

from tests.support import MINIZINC, ROOT, call, minizinc

PAGE = (ROOT / "docs" / "modelling.md").read_text()
RUNS = list(re.finditer(r"(?m)^    \$ minizinc --solver linenc (.*)\n((?:    .*\n)+)", PAGE))


@pytest.mark.parametrize("run", RUNS, ids=[run[1] for run in RUNS])
def test_example(run, write):
    model = re.findall(r"(?s)```minizinc\n(.*?)```", PAGE[: run.start()])[-1]
    *flags, name = run[1].split()
    done = minizinc(*flags, write(model, name))
    version = re.search(r"version (\d+)\.(\d+)", call(MINIZINC, "--version").stdout)
    if "assume" in model and tuple(map(int, version.groups())) < (2, 10):
        assert "experimental/assume.mzn" in done.stderr
    else:
        assert done.stdout == dedent(run[2])
