"""Tiny inputs of the kinds that have broken other backends. Each states its answer in a comment."""

import re
from pathlib import Path

import pytest

from tests.support import assert_refused, linenc, minizinc, solution_texts

CASES = sorted((Path(__file__).parent / "cases").iterdir())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case(case):
    done = minizinc("--non-unique", "-a", case) if case.suffix == ".mzn" else linenc("-a", case)
    expectation, *number = re.search(r"% expect: (.*)", case.read_text())[1].split()
    solutions = solution_texts(done.stdout)
    if expectation == "refusal":
        assert_refused(done, f"{case.name}:")
    elif expectation == "unsatisfiable":
        assert done.stdout == "=====UNSATISFIABLE=====\n"
    else:
        assert done.stdout.endswith("----------\n==========\n")
        assert (
            len(solutions) == int(number[0])
            if expectation == "solutions"
            else f"objective = {number[0]};" in solutions[-1]
        )
