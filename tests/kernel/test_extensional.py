"""Each way to load a table, against its rows."""

from itertools import product
from random import Random

import pytest

from tests.kernel.models import listed, loaded
from tests.support import Run

CUBE = list(product(range(1, 5), repeat=3))
TABLES = {
    "few forbidden": lambda random: random.sample(CUBE, 58),
    "two columns": lambda random: random.sample(list(product(range(1, 7), repeat=2)), 14),
    "a key that the others determine": lambda random: [
        (number, *row) for number, row in enumerate(random.sample(CUBE, 15), 1)
    ],
    "a key that they do not": lambda random: [(number, *random.choice(CUBE[:6])) for number in range(1, 16)],
    "no key": lambda random: random.sample(CUBE, 20),
}


def model(rows):
    names = [f"x{i}" for i in range(len(rows[0]))]
    lines = [f"var 0..20: {name} :: output_var;" for name in names]
    cells = [cell for row in rows for cell in row]
    return "\n".join([*lines, f"constraint linenc_table({listed(names)},{cells});", "solve satisfy;"])


@pytest.mark.parametrize("name", TABLES)
def test_the_solutions_are_the_rows(name):
    for seed in range(5):
        rows = TABLES[name](Random(seed))
        run = Run(model(rows), all_solutions=True, strategy="kernel", statistics=True)
        assert sorted(run.rows) == sorted(rows) and run.statistics["satClauses"] == 0


@pytest.mark.parametrize("name", [name for name in TABLES if name != "no key"])
def test_only_a_table_without_a_key_needs_literals_for_its_rows(name):
    kernel, _ = loaded(model(TABLES[name](Random(0))))
    domains = kernel.problem.domains
    assert len(kernel.domains) <= len(domains) + 1 + sum(max(domain.size - 2, 0) for domain in domains)
