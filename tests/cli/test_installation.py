"""linenc where users meet it: a checkout, a wheel, and minizinc-python."""

import json
import os
import sys
import sysconfig
from datetime import timedelta
from pathlib import Path

import minizinc as python_driver
import pytest

from fzn_linenc.cli.registration import configuration
from tests.support import ROOT, call, in_enough_time, minizinc

MODELS = ROOT / "mzn_models"


def test_the_root_configuration_is_current():
    expected = configuration(".venv/bin/fzn-linenc", "mznlib")
    assert json.loads((ROOT / "linenc.msc").read_text()) == expected, (
        "run: python -m fzn_linenc.cli.registration > linenc.msc"
    )


def test_the_root_configuration_solves(tmp_path):
    done = minizinc(
        MODELS / "multi_knapsack.mzn", MODELS / "multi_knapsack.dzn", solver=ROOT / "linenc.msc", cwd=tmp_path
    )
    assert done.stdout.endswith("==========\n")


def test_a_wheel_works_from_any_folder_without_activation(tmp_path):
    """The new environment borrows this one's dependencies, but not its linenc."""
    folder = tmp_path / "caf\u00e9 env"
    assert (
        call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT).returncode
        == 0
    )
    assert call(sys.executable, "-m", "venv", "--without-pip", folder).returncode == 0
    [packages], [wheel] = folder.glob("lib/*/site-packages"), tmp_path.glob("*.whl")
    pip = [sys.executable, "-m", "pip", "--python", folder / "bin" / "python"]
    assert call(*pip, "install", "--no-deps", "--no-index", wheel).returncode == 0
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))

    bare = {"env": {"HOME": str(tmp_path), "PATH": os.defpath + ":/usr/local/bin"}, "cwd": tmp_path}
    assert call(folder / "bin" / "fzn-linenc", "--register", **bare).returncode == 0
    registered = json.loads((tmp_path / ".minizinc" / "solvers" / "linenc.msc").read_text())
    assert Path(registered["mznlib"]).is_relative_to(packages)
    done = minizinc(MODELS / "rcpsp.mzn", MODELS / "rcpsp.dzn", **bare)
    assert done.stdout.endswith("==========\n"), done.stderr
    assert "Removed" in call(folder / "bin" / "fzn-linenc", "--unregister", **bare).stdout
    assert minizinc(MODELS / "rcpsp.mzn", MODELS / "rcpsp.dzn", **bare).returncode


def instance(text):
    model = python_driver.Model()
    model.add_string(text)
    return python_driver.Instance(python_driver.Solver.lookup("linenc", refresh=True), model)


TIES = """var 0..3: x; var 0..3: y; constraint x + y <= 4;
solve :: int_search([x, y], input_order, indomain_min) maximize x + y;"""


@pytest.mark.filterwarnings("ignore")
class TestMinizincPython:
    def test_all_solutions(self):
        result = instance("var 1..3: x; var 1..3: y; constraint x < y;").solve(all_solutions=True)
        assert result.status == python_driver.Status.ALL_SOLUTIONS
        assert sorted((s.x, s.y) for s in result.solution) == [(1, 2), (1, 3), (2, 3)]

    def test_intermediate_solutions_and_extra_flags(self):
        result = instance(TIES).solve(
            intermediate_solutions=True, **{"fixed-search": True, "encoder": "adder"}
        )
        assert [solution.objective for solution in result.solution] == [0, 1, 2, 3, 4]

    def test_statistics(self):
        result = instance(TIES).solve(processes=2, random_seed=3, free_search=True)
        assert result.status == python_driver.Status.OPTIMAL_SOLUTION
        assert result.statistics["objectiveBound"] == result.objective == 4
        assert isinstance(result.statistics["solveTime"], timedelta)

    def test_a_time_out_keeps_the_best_solution(self):
        """Only factors of a prime would do better."""
        text = f"var 2..{2**31}: x; var 2..{2**31}: y; solve minimize 17 - (x * y = {10**18 + 3});"

        def attempt(seconds):
            result = instance(text).solve(time_limit=timedelta(seconds=seconds))
            return (result.status, result.objective) == (python_driver.Status.SATISFIED, 17)

        assert in_enough_time(attempt)
