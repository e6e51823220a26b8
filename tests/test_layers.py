"""Imports follow the data, as docs/architecture.md says, and each layer knows every kind of constraint."""

import re
from graphlib import TopologicalSorter

import pytest

from fzn_linenc.constraints import table
from fzn_linenc.kernel.loading import load
from fzn_linenc.kernel.local import translation
from fzn_linenc.problem import kinds, recover
from fzn_linenc.propagation import rules
from fzn_linenc.relaxation.rows import rules as rows
from fzn_linenc.search.strategies.base import FormulaStrategy
from fzn_linenc.search.strategies.table import STRATEGIES
from tests.support import ROOT

PACKAGE = ROOT / "fzn_linenc"


def sources(folder):
    return [path for path in folder.rglob("*.p*") if path.suffix in (".py", ".pyx", ".pxd")]


MODULES = {str(path.relative_to(PACKAGE).with_suffix("")) for path in sources(PACKAGE)}


def imports(path):
    """The modules of linenc that a file names, as paths within the package."""
    found = re.findall(r"(?m)^\s*from fzn_linenc\.([\w.]+) c?import (\([^)]*\)|.*)", path.read_text())
    names = [f"{module}.{name}" for module, listed in found for name in re.findall(r"\w+", listed)]
    modules = [name.replace(".", "/") for name in (*names, *[module for module, _ in found])]
    return MODULES.intersection(modules)


def test_each_package_imports_only_those_above_it():
    table = (ROOT / "docs" / "architecture.md").read_text().split("\n## ")[0]
    order = [name for cell in re.findall(r"(?m)^\| (`.*?) \|", table) for name in re.findall(r"\w+", cell)]
    assert sorted(order) == sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py"))
    for position, package in enumerate(order):
        for path in sources(PACKAGE / package):
            imported = re.findall(r"(?:from|import) fzn_linenc\.(\w+)", path.read_text())
            assert not set(imported) & set(order[position + 1 :]), path


def test_no_modules_import_each_other():
    graph = {module: set() for module in MODULES}
    for path in sources(PACKAGE):
        graph[str(path.relative_to(PACKAGE).with_suffix(""))] |= imports(path)
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


@pytest.mark.parametrize(
    ("library", "home"), [("pysat|pysolvers", "sat"), ("highspy", "relaxation"), ("distributed|dask", "run")]
)
def test_a_library_has_one_importer(library, home):
    pattern = rf"(?m)^\s*(from|import) ({library})\b"
    importers = [path for path in sources(PACKAGE) if re.search(pattern, path.read_text())]
    assert {path.relative_to(PACKAGE).parts[0] for path in importers} == {home}


@pytest.mark.parametrize("entry", STRATEGIES, ids=lambda entry: entry.name)
def test_a_strategy_sees_only_its_interface(entry):
    used = imports(PACKAGE / "search" / "strategies" / f"{entry.place.split('.')[0]}.py")
    owners = {f"search/{name}" for name in ("task", "record", "bounds", "session", "prover", "optimisation")}
    assert not used & owners
    assert issubclass(entry.kind, FormulaStrategy) == entry.needs_formula


def test_the_tests_mirror_the_source():
    packages = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert packages <= {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")}


KINDS = {
    kind
    for kind in vars(kinds).values()
    if isinstance(kind, type) and issubclass(kind, kinds.Constraint) and not kind.__subclasses__()
}
LAYERS = {
    "recovery": {*recover.VALUES, *[kind for kind in KINDS if not issubclass(kind, kinds.Function)]},
    "propagation": rules.RULES,
    "formula": table.KINDS,
    "local search": {*translation.CONSTRAINTS.keys() & KINDS, kinds.Inverse},  # which becomes definitions
    "kernel": load.RULES,
    "relaxation": {*rows.RULES, kinds.Cumulative, kinds.NoOverlap},  # fractions say little about resources
}


@pytest.mark.parametrize("layer", LAYERS)
def test_each_layer_knows_every_kind_of_constraint(layer):
    assert set(LAYERS[layer]) == KINDS
