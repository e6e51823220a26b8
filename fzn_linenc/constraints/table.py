"""One record for each kind of constraint: all that the formula needs to know of it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fzn_linenc.constraints import (
    arithmetic,
    extensional,
    functions,
    logic,
    on_demand,
    permutations,
    scheduling,
    sizes,
)
from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.forms import Forms
from fzn_linenc.constraints.on_demand import Refiner
from fzn_linenc.problem import kinds
from fzn_linenc.problem.problem import Problem


class Kind(NamedTuple):
    encode: Callable[[Encoding, Any], None]
    size: Callable[[Problem, Any], int]  # about how many clauses that takes
    uses: Callable[[Forms, Any, int], None] | None = None  # which literals it reads, unless any will do
    on_demand: Callable[[Encoding, Any], Refiner] | None = None  # if it can be encoded part by part


KINDS: dict[type[kinds.Constraint], Kind] = {
    kinds.Clause: Kind(logic.clause, sizes.condition),
    kinds.Parity: Kind(logic.parity, sizes.condition),
    kinds.Member: Kind(logic.member, sizes.condition),
    kinds.Linear: Kind(logic.linear, sizes.condition, Forms.note_linear),
    kinds.Reified: Kind(logic.reified, sizes.reified, Forms.note_reified),
    kinds.Sum: Kind(functions.linear_sum, sizes.linear_sum, Forms.note_definition),
    kinds.Extremum: Kind(functions.extremum, sizes.comparisons, Forms.note_extremum),
    kinds.Element: Kind(functions.element, sizes.comparisons, Forms.note_element, on_demand.cells),
    kinds.Lookup: Kind(functions.lookup, sizes.lookup, Forms.note_lookup, on_demand.cells),
    kinds.Choice: Kind(functions.choice, sizes.choice),
    kinds.Arithmetic: Kind(arithmetic.arithmetic, sizes.arithmetic, Forms.note_arithmetic),
    kinds.AllDifferent: Kind(
        permutations.all_different, sizes.all_different, Forms.note_all_different, on_demand.all_different
    ),
    kinds.Inverse: Kind(permutations.inverse, sizes.inverse, Forms.note_labels),
    kinds.SingleCycle: Kind(
        permutations.single_cycle, sizes.single_cycle, Forms.note_labels, on_demand.single_cycle
    ),
    kinds.Table: Kind(extensional.table, sizes.table, Forms.note_labels, on_demand.table),
    kinds.Diagram: Kind(extensional.diagram, sizes.diagram, Forms.note_labels),
    kinds.Cumulative: Kind(
        scheduling.cumulative, sizes.cumulative, Forms.note_cumulative, on_demand.cumulative
    ),
    kinds.NoOverlap: Kind(
        scheduling.no_overlap, sizes.no_overlap, Forms.note_no_overlap, on_demand.no_overlap
    ),
}


def note_uses(forms: Forms, constraint: kinds.Constraint, directions: int) -> None:
    """`directions` is 1 for a definition of which only one half is needed, and otherwise 2."""
    if uses := KINDS[type(constraint)].uses:
        uses(forms, constraint, directions)


def formula_size(problem: Problem) -> int:
    """About how many clauses the whole formula has."""
    needed = [function for function in problem.definitions if function.needs]
    return sum([KINDS[type(c)].size(problem, c) for c in (*needed, *problem.constraints)])
