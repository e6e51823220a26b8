"""Imports follow the data, as docs/architecture.md says."""

import re

from tests.support import ROOT

PACKAGE = ROOT / "fzn_linenc"


def test_each_package_imports_only_those_above_it():
    table = (ROOT / "docs" / "architecture.md").read_text().split("\n## ")[0]
    order = [name for cell in re.findall(r"(?m)^\| (`.*?) \|", table) for name in re.findall(r"\w+", cell)]
    assert sorted(order) == sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py"))
    for position, package in enumerate(order):
        for path in (PACKAGE / package).rglob("*.py"):
            imported = re.findall(r"(?:from|import) fzn_linenc\.(\w+)", path.read_text())
            assert not set(imported) & set(order[position + 1 :]), path


def test_only_sat_imports_python_sat():
    importers = [p for p in PACKAGE.rglob("*.py") if re.search(r"(?m)^\s*(from|import) pysat", p.read_text())]
    assert {path.parent.name for path in importers} == {"sat"}
