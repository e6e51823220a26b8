"""linenc where users meet it: a checkout, a wheel, and minizinc-python."""

import json
import os
import shutil
import sys
import sysconfig
from datetime import timedelta
from pathlib import Path

import minizinc as python_driver
import pytest

from fzn_linenc.cli.registration import configuration
from tests.kernel.models import queens, tour
from tests.support import ROOT, call, in_enough_time, linenc, minizinc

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
    assert "with the compiled kernel" in call(folder / "bin" / "fzn-linenc", "--version", **bare).stderr
    assert call(folder / "bin" / "fzn-linenc", "--register", **bare).returncode == 0
    registered = json.loads((tmp_path / ".minizinc" / "solvers" / "linenc.msc").read_text())
    assert Path(registered["mznlib"]).is_relative_to(packages)
    done = minizinc(MODELS / "rcpsp.mzn", MODELS / "rcpsp.dzn", **bare)
    assert done.stdout.endswith("==========\n"), done.stderr
    assert "Removed" in call(folder / "bin" / "fzn-linenc", "--unregister", **bare).stdout
    assert minizinc(MODELS / "rcpsp.mzn", MODELS / "rcpsp.dzn", **bare).returncode


def test_without_any_compiler_it_installs_warns_once_and_gives_the_same_answers(tmp_path, write):
    source, packages = tmp_path / "source", tmp_path / "packages"
    for name in "fzn_linenc", "grammar", "mznlib", "scripts":
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    for name in "pyproject.toml", "README.md", "LICENSE":
        shutil.copy(ROOT / name, source)
    build = sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path
    built = call(*build, cwd=source, env={**os.environ, "CXX": "false"})
    assert built.returncode == 0 and "without its kernel" in built.stdout + built.stderr
    shutil.unpack_archive(next(tmp_path.glob("*-none-any.whl")), packages, "zip")

    def plain(*words):
        env = {**os.environ, "PYTHONPATH": str(packages)}
        return call(sys.executable, "-m", "fzn_linenc", *words, cwd=tmp_path, env=env)

    assert "without a compiled kernel" in plain("--version").stderr
    assert "with the compiled kernel" in linenc("--version").stderr
    # This tour has only one optimum, so every worker of a portfolio ends at the same.
    best, every = write(tour(1, 6)[0], "best.fzn"), write(queens(6), "every.fzn")
    for words in [best], ["-p", 2, best], ["--strategy", "kernel", best], ["-a", every]:
        done = plain(*words)
        assert done.stderr.count("\n") == 1 and "the kernel was not compiled" in done.stderr
        assert sorted(done.stdout.split("----------\n")) == sorted(
            linenc(*words).stdout.split("----------\n")
        )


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
