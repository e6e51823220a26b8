"""The tiny fuzzer's models, through what a campaign cannot reach: other solvers, and real portfolios."""

import os
import re
from itertools import count, islice

import pytest

from fzn_linenc import solve, thresholds
from fzn_linenc.errors import TooLargeError
from tests.export.test_evidence import Performance
from tests.export.test_formats import SOLVERS, decoded
from tests.fuzzing.cases import draw_case
from tests.fuzzing.truth import truth_of

SCALE = int(os.environ.get("LINENC_SEEDS", 1))
_ENCODING = ("encoder", "objective_encoder", "int_encoding", "sorter", "grouping", "base", "without")


def cases(how_many, first):
    """With one goal at most, and numbers that any solver takes. Solutions have floats, as users see them."""
    drawn = (draw_case("tiny", seed) for seed in count(first))
    plain = (
        (case, table)
        for case, table in drawn
        if not case.model.hierarchy and not re.search(r"\d{4}|var (int|float):", case.model.text())
    )
    for case, table in islice(plain, how_many * SCALE):
        truth = truth_of(case, table)
        solutions = {(tuple(map(float, costs)), tuple(map(float, row))) for costs, row in truth.solutions}
        yield case, truth.names, solutions


def best_of(solutions):
    return {row for costs, row in solutions if costs == min(solutions)[0]}


@pytest.mark.parametrize("kind", SOLVERS)
def test_another_solver_finds_the_truth_in_an_export(kind, tmp_path):
    path, answered = tmp_path / "formula", 0
    for case, names, solutions in cases(150, first=1000 * len(kind)):
        text, settings = case.model.text(), case.runs[0]
        options = {name: settings.options[name] for name in _ENCODING if name in settings.options}
        try:
            with thresholds.overridden(**{name: thresholds.TABLE[name].tiny for name in settings.shrunk}):
                Performance(text, **{kind: str(path)}, encode_only=True, memory_limit=4, **options)
        except TooLargeError:
            continue
        answered += 1
        output = decoded(path.read_text(), SOLVERS[kind](path)).replace("true", "1").replace("false", "0")
        if solutions:
            values = dict(re.findall(r"(?m)^(\w+) = (.*);", output))
            wanted = {row for _, row in solutions} if kind == "dimacs" else best_of(solutions)
            assert tuple(float(values[name]) for name in names) in wanted, text
        else:
            assert output == "=====UNSATISFIABLE=====\n", text
    assert answered > 120 * SCALE


def test_a_real_portfolio_lists_the_truth():
    for number, (case, names, solutions) in enumerate(cases(12, first=0)):
        question = "all_optimal" if case.model.objective else "all_solutions"
        result = solve(text=case.model.text(), processes=2 + number % 3, seed=number, **{question: True})
        rows = [tuple(float(solution[name]) for name in names) for solution in result.solutions]
        assert sorted(rows) == sorted(best_of(solutions)), case.model.text()
        assert result.status not in ("satisfied", "unknown")
        assert not any("died" in message or "internal" in message for message in result.messages)
