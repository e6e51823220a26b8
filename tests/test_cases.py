"""Small inputs of the kinds that have broken linenc or other backends. Each states its answer in a comment.

`% expect:` is followed by `optimum N`, `solutions N`, `a solution`, `unsatisfiable` or `refusal`.
`% flags:` gives flags for the solver, and `% needs:` the oldest MiniZinc that can compile the case.
"""

import re
from pathlib import Path

import pytest

from tests.mznlib.versions import VERSION
from tests.support import assert_refused, linenc, minizinc, solution_texts


def header(case, name):
    found = re.search(rf"^% {name}: (.*)", case.read_text(), re.M)
    return found[1].strip() if found else ""


CASES = [
    case
    for case in sorted((Path(__file__).parent / "cases").iterdir())
    if tuple(map(int, re.findall(r"\d+", header(case, "needs")))) <= VERSION
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case(case):
    expected = header(case, "expect")
    flags = header(case, "flags").split() + ([] if expected == "a solution" else ["-a"])
    if expected == "a solution" and re.search(r"\b(minimize|maximize)\b", case.read_text()):
        flags += ["--fzn-flags", "-i -n 1"] if case.suffix == ".mzn" else ["-i", "-n", "1"]
    done = minizinc("--non-unique", *flags, case) if case.suffix == ".mzn" else linenc(*flags, case)
    if expected == "refusal":
        assert_refused(done, f"{case.name}:")
        return
    assert done.returncode == 0, done.stderr
    warnings = re.findall("fzn-linenc: warning.*", done.stderr)
    assert [header(case, "warns") in warning for warning in warnings] == [True] * bool(header(case, "warns"))
    solutions = solution_texts(done.stdout)
    kind, _, number = expected.partition(" ")
    if expected == "unsatisfiable":
        assert done.stdout == "=====UNSATISFIABLE=====\n"
    elif expected == "a solution":
        assert solutions
    else:
        assert done.stdout.endswith("----------\n==========\n")
        if kind == "solutions":
            assert len(solutions) == int(number)
        else:
            assert kind == "optimum" and f"objective = {number};" in solutions[-1]
