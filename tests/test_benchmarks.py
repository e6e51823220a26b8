"""The example models, and the runner that compares solvers on them."""

import json
import sys

import pytest

from benchmarks import highs, paper, public
from fzn_linenc.compare import scores, tables
from fzn_linenc.compare.runs import Run
from mzn_models import generate
from tests.support import ROOT, call, gecode, minizinc, statistics

SMALL = {
    "knapsack": {"n": 5, "m": 3, "d": 4},
    "rcpsp": {"tasks": 7},
    "colouring": {"nodes": 9, "colours": 3, "density": 60},
    "league": {"teams": 4, "wishes": 4},
    "pseudo_boolean": {"n": 18},
    "integer_program": {"n": 6, "d": 4},
    "roster": {"staff": 2, "weeks": 1, "shifts": 2, "wishes": 3},
    "timetable": {"classes": 2, "teachers": 3, "days": 2, "periods": 3},
    "routing": {"customers": 5, "capacity": 40},
    "flexible_job_shop": {"jobs": 3, "steps": 2, "machines": 3},
}


@pytest.mark.parametrize("family", generate.FAMILIES)
def test_each_family_has_gecodes_optimum(family, write, tmp_path):
    files = (
        ROOT / "mzn_models" / generate.FAMILIES[family][1],
        write(generate.dzn(family, 1, **SMALL[family]), "d.dzn"),
    )
    ours, theirs = minizinc("-s", *files), gecode("--output-objective", "--output-mode", "dzn", *files)
    assert "==========" in ours.stdout and "==========" in theirs.stdout
    assert f"_objective = {statistics(ours.stdout)['objective']};" in theirs.stdout
    by_highs = minizinc(
        "--output-objective", "--output-mode", "dzn", *files, solver=highs.configuration(tmp_path)
    )
    assert f"_objective = {statistics(ours.stdout)['objective']};" in by_highs.stdout


def run(instance, solver, costs, closed=None):
    trace = [(float(second), cost) for second, cost in enumerate(costs)]
    return Run("family", instance, solver, [solver], 20, 1, trace, closed, checked=bool(costs))


def test_points_and_distances():
    runs = [run("better", "a", [9, 5]), run("better", "b", [8])]
    runs += [run("sooner", "a", [3], 1.9), run("sooner", "b", [3], 3.2)]
    runs += [run("neither", "a", []), run("neither", "b", [])]
    table = scores.tabulate(runs, ["a", "b"])
    assert scores.share(table, "a", "b") == (1 + 3 / 4) / 2
    assert scores.distance(table, "b") == pytest.approx(3 / (1 / 4 + 1) - 1)


def test_the_report_gives_each_share_with_its_interval():
    costs = {"i": {"a": 5, "b": 4, "c": 6}, "j": {"a": 5, "b": 6, "c": 6}}
    runs = [run(instance, solver, [cost]) for instance, row in costs.items() for solver, cost in row.items()]
    lines = tables.report(scores.tabulate(runs, list("abc")), list("abc")).splitlines()
    assert "| c | 100% (100 to 100) | 0% (0 to 0) |" in lines
    assert "| the best of the rest | 50% (0 to 100) | 50% (0 to 100) |" in lines


def test_a_proof_that_a_checked_solution_refutes_is_wrong():
    table = scores.tabulate([run("i", "a", [5], 1), run("i", "b", [4]), run("i", "c", [], 1)], list("abc"))
    assert [table["i"][solver].is_wrong for solver in "abc"] == [True, False, True]


def test_the_runner_checks_answers_and_resumes(tmp_path):
    folder = tmp_path / "checkout" / "2020" / "toy"
    folder.mkdir(parents=True)
    (folder / "toy.mzn").write_text("int: n; var 1..n: x; solve maximize x;")
    (folder / "four.dzn").write_text("n = 4;")
    command = [sys.executable, "-m", "benchmarks.compare", "--challenge", tmp_path / "checkout"]
    command += ["--out", tmp_path, "--solver", "linenc"]
    assert "4, closed in" in call(*command, cwd=ROOT).stdout
    resumed = call(*command, "--solver", "sn=linenc --encoder sn", cwd=ROOT)
    assert resumed.returncode == 0 and "vs sn" in (tmp_path / "tables.md").read_text()
    logged = [json.loads(line) for line in (tmp_path / "runs.jsonl").read_text().splitlines() if line]
    assert [(run["solver"], run["checked"]) for run in logged] == [("linenc", True), ("sn", True)]


@pytest.mark.parametrize(("wins", "word"), [(10, "Reproduced"), (6, "Undecided"), (1, "Refuted")])
def test_a_claim_needs_its_whole_interval_on_one_side(wins, word):
    runs = [run(str(i), "a", [90 if i < wins else 110]) for i in range(10)]
    table = scores.tabulate(runs + [run(str(i), "b", [100]) for i in range(10)], ["a", "b"])
    share, _, verdict = paper.verdict(table, paper.Claim("", "family", "a", "b"))
    assert (share, verdict) == (f"{10 * wins}%", word)
    assert scores.excess(table, "a") == pytest.approx((10 - wins) / 100)


def test_the_papers_experiments_run_from_end_to_end(tmp_path):
    words = ["--only", "knapsack-d100", "--count", 1, "--time", 1, "--out", tmp_path]
    done = call(sys.executable, "-m", "benchmarks.paper", *words, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    rows = [line.split(" | ")[0] for line in (tmp_path / "claims.md").read_text().splitlines()]
    assert "| BDD-Dec beats BDD" in rows and rows[-4:] == ["| bdd-dec", "| bdd", "| mdd", "| highs"]


def test_public_instances_are_selected_as_in_the_paper(tmp_path):
    files = ROOT / "tests" / "formats" / "files"
    (tmp_path / "weighted.opb").write_text(
        "min: 2 x1 3 x2 4 x3 ;\n2 x1 3 x2 4 x3 >= 5 ;\n1 x2 1 ~x1 >= 1 ;\n"
    )
    (tmp_path / "plain.opb").write_text("min: 1 x1 1 x2 ;\n1 x1 1 x2 >= 1 ;\n")
    words = ["--miplib", files, "--pb", tmp_path, "--time", 60, "--out", tmp_path]
    done = call(sys.executable, "-m", "benchmarks.public", *words, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    assert "bakery.mps is left out: continuous" in done.stderr and "plain.opb is left out" in done.stderr
    assert done.stderr.count(": 5, closed") == len(public.SETTINGS) and "## pb: 1 instances" in done.stdout


def test_public_routes_and_shops_are_measured_against_their_best_costs(tmp_path):
    """The tour of the rectangle has length 14, and the shop's optimum is 7."""
    places = "NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\n"
    (tmp_path / "X-n4-k1.vrp").write_text(f"CAPACITY : 3\n{places}DEPOT_SECTION\n1\n-1\nEOF\n")
    (tmp_path / "X-n4-k1.sol").write_text("Route #1: 1 2 3\nCost 14\n")
    (tmp_path / "brandimarte").mkdir()
    (tmp_path / "brandimarte" / "a.txt").write_text("2 2\n2 1 0 3 2 0 2 1 4\n1 1 0 4\n")
    entry = {"name": "a", "machines": 2, "optimum": None, "bounds": {"upper": 5}, "path": "brandimarte/a.txt"}
    (tmp_path / "instances.json").write_text(json.dumps([entry]))
    words = ["--routes", tmp_path, "--shops", tmp_path, "--out", tmp_path, "--time", 60]
    done = call(sys.executable, "-m", "benchmarks.plans", *words, cwd=ROOT)
    assert "| routing | linenc | 1 of 1 | 0.0% |" in done.stdout, done.stderr
    assert "| flexible_job_shop | linenc | 1 of 1 | 40.0% |" in done.stdout
