"""The examples in docs/modelling.md print what it says."""

import re
from textwrap import dedent

import pytest

from tests.mznlib.versions import VERSION
from tests.support import ROOT, minizinc

PAGE = (ROOT / "docs" / "modelling.md").read_text()
RUNS = list(re.finditer(r"(?m)^    \$ minizinc --solver linenc (.*)\n((?:    .*\n)+)", PAGE))


@pytest.mark.parametrize("run", RUNS, ids=[run[1] for run in RUNS])
def test_example(run, write):
    model = re.findall(r"(?s)```minizinc\n(.*?)```", PAGE[: run.start()])[-1]
    if "experimental/assume.mzn" in model and VERSION < (2, 10):
        pytest.skip("older compilers lack assumptions; tests/compatibility has this example compiled")
    *flags, name = run[1].split()
    assert minizinc(*flags, write(model, name)).stdout == dedent(run[2])
