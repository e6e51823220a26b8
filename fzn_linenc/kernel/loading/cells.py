"""A lookup whose index is `n * i + j` is read by its subscripts, so the index needs no equality literals."""

from collections.abc import Sequence
from math import prod

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.loading.loader import Loader
from fzn_linenc.kernel.propagators.cells import Cells
from fzn_linenc.problem.kinds import BOTH, Constraint, Lookup, Sum
from fzn_linenc.thresholds import LIMITS

_SPARSEST = 4  # combinations of subscripts, or positions of the table, for each of its cells


def subscripted(domains: Sequence[Domain], relations: Sequence[Constraint]) -> dict[Lookup, Sum]:
    """The lookups that are to be read so, each with the sum that defines its index."""
    sums = {r.result: r for r in relations if isinstance(r, Sum) and r.needs == BOTH and len(r.terms) > 1}
    lookups = [r for r in relations if isinstance(r, Lookup) and r.index in sums] if sums else []
    return {lookup: sums[lookup.index] for lookup in lookups if _is_grid(domains, lookup, sums[lookup.index])}


def _is_grid(domains: Sequence[Domain], lookup: Lookup, index: Sum) -> bool:
    widths, positions = [domains[x].hi - domains[x].lo + 1 for x in index.terms], domains[lookup.index]
    return (
        positions.size >= LIMITS.fewest_checked_cells
        and max(prod(widths), positions.hi - positions.lo) <= _SPARSEST * len(lookup.table)
        and max(widths) <= LIMITS.most_labelled_values
    )


def cell_lookup(to: Loader, lookup: Lookup, index: Sum) -> None:
    result = to.domains[lookup.result]
    table = {i: cell for i in to.domains[lookup.index] if result.lo <= (cell := lookup.table[i]) <= result.hi}
    Cells(to.variables, 2 * lookup.result, index.terms, index.constant, table)
