"""Solves a linear program exactly. HiGHS only says where to start."""

from collections.abc import Collection, Mapping, Sequence

from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.relaxation.proofs.simplex import ExactSimplex, Result
from fzn_linenc.thresholds import LIMITS


def solve_exactly(
    rows: Sequence[Row], cost: Mapping[int, int], strict: Collection[int] = ()
) -> tuple[Result, int]:
    """The least cost over free, continuous columns, and the work that it took. `strict` are positions."""
    columns = sorted({j for row in rows for j in row.terms} | cost.keys())
    basis, suspects = [i for i, row in enumerate(rows) if row.is_equation], set[int]()
    if len(rows) * len(columns) >= LIMITS.warm_started_size and columns:
        from fzn_linenc.relaxation.highs import suggested_basis

        basis, suspects = suggested_basis(rows, cost, columns)
    simplex = ExactSimplex(rows, strict, columns)
    return simplex.minimise(cost, basis, suspects), LIMITS.fraction_work * simplex.work
