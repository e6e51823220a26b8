"""The rule for each kind of constraint."""

from collections.abc import Callable
from typing import Any

from fzn_linenc.problem import kinds
from fzn_linenc.propagation import extensional, functions, linear, logic, permutations, scheduling
from fzn_linenc.propagation.store import Store

# A rule narrows domains, or raises `Infeasible`. It never removes a solution.
Rule = Callable[[Store, Any], int | None]

RULES: dict[type[kinds.Constraint], Rule] = {
    kinds.Clause: logic.clause,
    kinds.Parity: logic.parity,
    kinds.Member: logic.member,
    kinds.Linear: linear.linear,
    kinds.Reified: logic.reified,
    kinds.Sum: linear.linear_sum,
    kinds.Extremum: functions.extremum,
    kinds.Element: functions.element,
    kinds.Lookup: functions.lookup,
    kinds.Choice: functions.choice,
    kinds.Arithmetic: functions.arithmetic,
    kinds.AllDifferent: permutations.all_different,
    kinds.Inverse: permutations.inverse,
    kinds.SingleCycle: permutations.single_cycle,
    kinds.Table: extensional.table,
    kinds.Diagram: extensional.diagram,
    kinds.Cumulative: scheduling.cumulative,
    kinds.NoOverlap: scheduling.no_overlap,
}
