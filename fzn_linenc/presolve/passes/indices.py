"""Turns the arithmetic behind `a[i, j]` into a table, so that each cell is tied to its row and column."""

from itertools import product
from math import prod

from fzn_linenc.presolve.passes.inline import solved_for
from fzn_linenc.problem.kinds import Constraint, Element, Linear, Lookup, Table, inherit
from fzn_linenc.problem.problem import Draft
from fzn_linenc.thresholds import LIMITS


def tabulate_indices(problem: Draft) -> None:
    indices = {c.index for c in problem.constraints if isinstance(c, Element | Lookup)}
    cells = sum([size for x in indices if (size := problem.domains[x].size) <= LIMITS.most_index_cells])
    if cells > LIMITS.index_cells_budget:  # the kernel reads a constant array by its subscripts instead
        indices = {c.index for c in problem.constraints if isinstance(c, Element)}
    if indices:
        problem.constraints = [_tabulated(problem, indices, c) or c for c in problem.constraints]


def _tabulated(problem: Draft, indices: set[int], equation: Constraint) -> Constraint | None:
    if not isinstance(equation, Linear) or equation.relation != "=" or not 3 <= len(equation.terms) <= 5:
        return None
    domains = problem.domains
    candidates = [x for x, a in equation.terms.items() if x in indices and abs(a) == 1]
    if not candidates:
        return None
    index = max(candidates, key=lambda x: domains[x].size)
    parts, offset = solved_for(index, equation)
    lo, hi = problem.span(parts)
    if prod([domains[part].size for part in parts]) > min(LIMITS.most_index_cells, hi - lo + 1):
        return None
    rows = [
        (offset + sum(map(int.__mul__, parts.values(), values)), *values)
        for values in product(*[domains[part] for part in parts])
    ]
    if len({row[0] for row in rows}) < len(rows):
        return None
    return inherit(Table([index, *parts], rows, (offset, *parts.values())), equation)
