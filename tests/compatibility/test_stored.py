"""Files that the release wrote: FlatZinc compiled with its library, CNF with maps, and its registration."""

import json
import os
from pathlib import Path

import pytest

from fzn_linenc import solve
from tests.support import COMMAND, ROOT, linenc, minizinc

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "flatzinc" / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_flatzinc(name):
    expected = EXPECTED[name]
    result = solve(HERE / "flatzinc" / f"{name}.fzn", all_solutions=True)
    if "optimum" in expected:
        assert (result.status, result.objective) == ("optimal", expected["optimum"])
    else:
        assert result.status == "all_solutions"
        assert sorted(result.solutions, key=json.dumps) == expected["solutions"]


@pytest.mark.parametrize("name", ["satisfy", "log", "unsatisfiable", "assumed"])
def test_cnf(name):
    cnf = HERE / "cnf" / f"{name}.cnf"
    done = linenc("--decode", cnf, cnf.with_suffix(".answer"))
    assert (done.stdout, done.returncode) == (cnf.with_suffix(".output").read_text(), 0)


def test_the_registration(tmp_path, write):
    """Its two paths were replaced by placeholders."""
    stored = json.loads((HERE / "registration.msc").read_text())
    path = tmp_path / ".minizinc" / "solvers" / "linenc.msc"
    path.parent.mkdir(parents=True)
    path.write_text(json.dumps(stored | {"executable": COMMAND, "mznlib": str(ROOT / "mznlib")}))
    user = {**os.environ, "HOME": str(tmp_path), "MZN_SOLVER_PATH": ""}
    model = write('include "circuit.mzn"; array [1..3] of var 1..3: x; constraint circuit(x);', "m.mzn")
    done = minizinc("-a", "--encoder", "sn", model, solver="org.linenc.linenc", env=user)
    assert done.stdout.count("----------") == 2 and done.stdout.endswith("==========\n")

    assert linenc("--register", env=user).returncode == 0
    current = json.loads(path.read_text())
    assert (current["id"], current["name"]) == (stored["id"], stored["name"])
    assert {*stored["stdFlags"], *stored["tags"]} <= {*current["stdFlags"], *current["tags"]}
    controls = {flag: (control.split(":"), default) for flag, _, control, default in current["extraFlags"]}
    for flag, _, control, default in stored["extraFlags"]:
        kind, *choices = control.split(":")
        assert (controls[flag][0][0], controls[flag][1]) == (kind, default)
        assert kind != "opt" or set(choices) <= set(controls[flag][0])
    assert linenc("--unregister", env=user).returncode == 0 and not path.exists()
