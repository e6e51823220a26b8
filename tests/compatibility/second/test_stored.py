"""What the release wrote: FlatZinc compiled with its library, exports, a report and its registration."""

import json
import os
import re
from pathlib import Path

import pytest

from fzn_linenc import solve
from tests.support import COMMAND, ROOT, linenc, minizinc

HERE = Path(__file__).parent
FLATZINC = HERE / "flatzinc"
EXPECTED = json.loads((FLATZINC / "expected.json").read_text())
EXPORTS = ["integers.wcnf", "integers.opb", "decimals.dimacs", "decimals.wcnf", "decimals.opb"]


@pytest.mark.parametrize("name", EXPECTED)
def test_flatzinc(name):
    result = solve(FLATZINC / f"{name}.fzn", all_solutions=True)
    assert result.status == "all_solutions"
    assert sorted(solution["x"] for solution in result.solutions) == EXPECTED[name]


def test_decimals_and_a_grid():
    result = solve(FLATZINC / "gains.fzn")
    assert (result.status, result.objective, result.bound) == ("optimal", 4.45, 4.45)
    done = linenc("--float-step", "0.25", FLATZINC / "share.fzn")
    assert (done.stdout, done.returncode) == ("share = 0.25;\nn = 3;\n----------\n", 0)


def test_goals_and_their_front():
    result = solve(FLATZINC / "goals.fzn")
    assert (result.status, result.goals) == ("optimal", [7, 3])
    assert (result.statistics["objective1"], result.statistics["objective2"]) == (7, 3)
    front = linenc("--pareto", FLATZINC / "goals.fzn").stdout
    assert "".join(re.findall(r"\d", front)) == "73623100" and front.endswith("==========\n")


def test_assumptions():
    """The core is `x + y < 5` and `x > 8`."""
    core = solve(FLATZINC / "assume.fzn").core
    assert sorted(core) == ["X_INTRODUCED_0_", "X_INTRODUCED_4_"]
    assert (
        linenc(FLATZINC / "assume.fzn").stdout
        == f"%%%mzn-core: [{', '.join(core)}]\n=====UNSATISFIABLE=====\n"
    )


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_is_decoded(name):
    path = HERE / "exports" / name
    done = linenc("--decode", path, f"{path}.answer")
    assert (done.stdout, done.returncode) == (Path(f"{path}.output").read_text(), 0)


@pytest.mark.parametrize("kind", ["dimacs", "wcnf", "opb"])
def test_a_new_map_has_the_same_form(kind, tmp_path):
    def entries(path):
        return list(map(json.loads, re.findall(r"(?m)^[c*] linenc (.*)", path.read_text())))

    linenc(f"--{kind}", tmp_path / "new", "--encode-only", FLATZINC / "gains.fzn")
    then, now = entries(HERE / "exports" / f"decimals.{kind}"), entries(tmp_path / "new")
    assert now[0]["format"] == 2 and all(old.keys() <= new.keys() for old, new in zip(then, now, strict=True))


def test_the_report_keeps_its_keys(tmp_path):
    linenc("--report-file", tmp_path / "r.json", "--encoder", "mdd", FLATZINC / "named.fzn")
    then, now = [json.loads(path.read_text()) for path in (HERE / "report.json", tmp_path / "r.json")]
    assert all(type(now[key]) is type(value) for key, value in then.items())
    assert (now["linenc_report"], now["verdict"]) == (1, "complete")
    assert now["history"][-1].items() >= {"best": 21, "bound": 21}.items() and "seconds" in now["history"][0]
    [old], [new] = [[row for row in report["constraints"] if row["name"] == "load"] for report in (then, now)]
    assert all(type(new[key]) is type(value) for key, value in old.items())
    assert all(new[key] == old[key] for key in ("label", "kind", "span", "encoders"))


def test_the_registration(tmp_path, write):
    """Its two paths were replaced by placeholders."""
    stored = json.loads((HERE / "registration.msc").read_text())
    path = tmp_path / ".minizinc" / "solvers" / "linenc.msc"
    path.parent.mkdir(parents=True)
    path.write_text(json.dumps(stored | {"executable": COMMAND, "mznlib": str(ROOT / "mznlib")}))
    user = {**os.environ, "HOME": str(tmp_path), "MZN_SOLVER_PATH": ""}
    model = write("var 0.0..1.0: x; constraint 3 * x <= 2; solve maximize x;", "m.mzn")
    assert minizinc("--float-step", "0.25", model, env=user).stdout == "x = 0.5;\n----------\n"

    assert linenc("--register", env=user).returncode == 0
    current = json.loads(path.read_text())
    assert set(stored["stdFlags"]) <= set(current["stdFlags"])
    controls = {flag: (control.split(":"), default) for flag, _, control, default in current["extraFlags"]}
    for flag, _, control, default in stored["extraFlags"]:
        kind, *choices = control.split(":")
        assert (controls[flag][0][0], controls[flag][1]) == (kind, default)
        assert kind != "opt" or set(choices) <= set(controls[flag][0])
