"""A HiGHS that lies. No verdict may depend on what it says."""

from contextlib import contextmanager
from random import Random
from unittest.mock import patch

import numpy as np

from fzn_linenc.relaxation import highs
from fzn_linenc.relaxation.highs import IntegerSearch, Simplex

_ODD_NUMBERS = (0.0, 1.0, -1.0, 0.5, 1e-12, 1e18, -1e18, 1e300, np.inf, -np.inf, np.nan)


@contextmanager
def lying(seed):
    """Wrong statuses, values, duals, rays, points, tableaux, bases and candidates: at times, or always."""
    random = Random(seed)
    rate = random.choice((0.05, 0.2, 0.5, 1))
    solve, tableau, run = Simplex.solve, Simplex.tableau_multipliers, IntegerSearch.run

    def garbled(numbers):
        lie = random.choice(
            (
                lambda x: -x,
                lambda x: 0.0,
                lambda x: 3 * x,
                lambda x: x + random.uniform(-1e-4, 1e-4),
                lambda x: x + random.randint(-2, 2),
                lambda x: random.uniform(-5, 5),
                lambda x: random.choice((x, x, *_ODD_NUMBERS)),
            )
        )
        return np.array([lie(x) for x in map(float, numbers)] if random.random() < rate else numbers, float)

    def false_solve(simplex, *arguments):
        answer = solve(simplex, *arguments)
        status = random.choice(("optimal", "optimal", "infeasible", "unknown"))
        return answer._replace(
            status=status if random.random() < rate else answer.status,
            value=float(garbled([answer.value])[0]),
            point=garbled(answer.point),
            multipliers=garbled(answer.multipliers),
        )

    def false_run(search, region, cutoff, start, found, should_stop):
        if random.random() < rate:
            found(garbled(random.choice(region)))
            return True, 0
        return run(search, region, cutoff, start, lambda point: found(garbled(point)), should_stop)

    def false_basis(rows, *rest):
        if random.random() >= rate:
            return basis(rows, *rest)
        return [i for i in range(len(rows)) if random.random() < 0.5], {random.randint(0, len(rows))}

    basis = highs.suggested_basis
    with (
        patch.object(highs, "suggested_basis", false_basis),
        patch.object(Simplex, "solve", false_solve),
        patch.object(Simplex, "tableau_multipliers", lambda *arguments: garbled(tableau(*arguments))),
        patch.object(IntegerSearch, "run", false_run),
    ):
        yield
