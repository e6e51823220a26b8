"""The nodes for each kind of function and constraint."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import chain, product
from typing import Any

from fzn_linenc.domain import BOOLEAN, EMPTY, Domain
from fzn_linenc.kernel.local.builder import Builder
from fzn_linenc.kernel.local.functions import Column, Conditional, Definition, Position, Slack, cell_count
from fzn_linenc.kernel.local.graph import Kind, Output
from fzn_linenc.kernel.local.slacks import clause_row
from fzn_linenc.kernel.local.views import choice_sum
from fzn_linenc.problem import kinds
from fzn_linenc.problem.kinds import Row
from fzn_linenc.thresholds import LIMITS

_RELATIONS = {"<=": Kind.AT_MOST, "=": Kind.EQUAL, "!=": Kind.UNEQUAL}
_OPERATIONS = {"times": Kind.TIMES, "div": Kind.DIV, "mod": Kind.MOD, "pow": Kind.POW}
_EXEMPT = -1


def define(to: Builder, function: Definition, result: int) -> None:
    """The node itself keeps the result within its bounds, but not out of its holes."""
    FUNCTIONS[type(function)](to, function, result)
    if to.domains[result].has_holes:
        to.member(result, to.domains[result])


def require_function(to: Builder, function: Definition) -> None:
    domain = to.domains[function.result]
    if isinstance(function, kinds.Sum):
        condition(to, kinds.Linear(_added(function.terms, function.result, -1), "=", -function.constant))
        return
    result = to.variable(
        BOOLEAN if isinstance(function, kinds.Reified) else Domain.span(domain.lo, domain.hi)
    )
    define(to, function, result)
    if to.domains[result].size > 1:
        to.node(Kind.EQUAL, terms={result: 1, function.result: -1})


def condition(to: Builder, body: kinds.Condition, output: Output = Output.REQUIRED, result: int = 0) -> None:
    if isinstance(body, kinds.Member):
        to.member(body.variable, body.values, output, result)
    elif isinstance(body, kinds.Linear):
        to.node(_RELATIONS[body.relation], output, result, terms=body.terms, constant=-body.bound)
    else:
        terms, bound = clause_row(body.literals)
        if isinstance(body, kinds.Clause):
            to.node(Kind.AT_MOST, output, result, terms=terms, constant=-bound)
        else:
            to.node(Kind.ODD, output, result, terms=terms, constant=bound + 1)


def _added(terms: kinds.Terms, x: int, coefficient: int) -> kinds.Terms:
    return {y: a for y, a in {**terms, x: terms.get(x, 0) + coefficient}.items() if a}


def _element(to: Builder, element: kinds.Element, result: int) -> None:
    operands = [element.index, *to.dense(element.index, element.items)]
    to.node(Kind.ELEMENT, Output.VALUE, result, operands=operands)


def _arithmetic(to: Builder, function: kinds.Arithmetic, result: int) -> None:
    if function.operation == "times":
        to.require_safe(to.domains[function.x].magnitude * to.domains[function.y].magnitude)
    to.node(_OPERATIONS[function.operation], Output.VALUE, result, operands=[function.x, function.y])


def _cell_index(to: Builder, items: Sequence[int]) -> tuple[int, list[Row]]:
    """A variable that numbers the combinations of their values, and those combinations."""
    terms: kinds.Terms = {}
    stride = 1
    for x in reversed(items):
        terms = _added(terms, x, stride)
        stride *= cell_count(to.domains, [x])
    to.reserve(stride)
    return to.sum(terms, 0), list(product(*map(to.values_of, items)))


def _column(to: Builder, column: Column, result: int) -> None:
    index, keys = _cell_index(to, column.keys)
    cells = [column.entries.get(key, to.domains[result].lo) for key in keys]
    to.node(Kind.LOOKUP, Output.VALUE, result, operands=[index], cells=cells)
    if len(column.entries) < len(keys):
        to.node(Kind.LOOKUP, operands=[index], cells=[key not in column.entries for key in keys])


def _position(to: Builder, position: Position, result: int) -> None:
    terms = defaultdict[int, int](int)
    for index, item in position.items.items():
        if position.value in to.domains[item]:
            terms[to.equals(item, position.value)] += index
    to.node(Kind.SUM, Output.VALUE, result, terms={x: a for x, a in terms.items() if a})


def _slack(to: Builder, slack: Slack, result: int) -> None:
    x, sign = slack.result, slack.sign
    best = to.domains[x].lo if sign > 0 else to.domains[x].hi
    limits = [to.constant(best)]
    for terms, bound, _ in slack.rows:
        rest, divisor = {y: a for y, a in terms.items() if y != x}, abs(terms[x])
        if divisor == 1:
            limits.append(to.sum({y: sign * a for y, a in rest.items()}, -sign * bound))
        else:  # how many steps from the best value, rounded up
            excess = to.sum(rest, terms[x] * best - bound + divisor - 1)
            reach = to.domains[excess].magnitude // divisor
            steps = to.variable(Domain.span(-reach, reach))
            to.node(Kind.DIV, Output.VALUE, steps, operands=[excess, to.constant(divisor)])
            limits.append(to.sum({steps: sign}, best))
    to.extremum(limits, sign, result)


def _conditional(to: Builder, conditional: Conditional, result: int) -> None:
    numbers = []  # of the branches that apply, or 0
    for number, branch in enumerate(conditional.branches[1:], 1):
        applies = to.variable(BOOLEAN)
        condition(to, kinds.Clause(branch.escapes), Output.FALSITY, applies)
        numbers.append(to.sum({applies: number}, 0))
    index = to.extremum(numbers, 1) if len(numbers) > 1 else numbers[0]
    values = [to.sum(branch.terms, branch.constant) for branch in conditional.branches]
    to.node(Kind.ELEMENT, Output.VALUE, result, operands=[index, *values])


def _all_different(to: Builder, constraint: kinds.AllDifferent) -> None:
    lo = min([to.domains[x].lo for x in constraint.items], default=0)
    hi = max([to.domains[x].hi for x in constraint.items], default=0)
    to.reserve(2 * (hi - lo + 1))
    entries = [(_EXEMPT if value in constraint.exempt else 0, 0) for value in range(lo, hi + 1)]
    to.node(Kind.ALL_DIFFERENT, operands=constraint.items, cells=[lo, *chain.from_iterable(entries)])


def _single_cycle(to: Builder, cycle: kinds.SingleCycle) -> None:
    _all_different(to, kinds.AllDifferent(cycle.items, EMPTY))
    to.node(Kind.CYCLE, operands=cycle.items, cells=[cycle.first])


def _table(to: Builder, table: kinds.Table) -> None:
    """A large one is a diagram with a path for each row, which grades it by the nearest row."""
    if (
        len(set(table.items)) == len(table.items)
        and cell_count(to.domains, table.items) <= LIMITS.local_table_cells
    ):
        (index, keys), rows = _cell_index(to, table.items), set(table.rows)
        to.node(Kind.LOOKUP, operands=[index], cells=[key not in rows for key in keys])
        return
    states: dict[Row, int] = {(): 0}
    layers = [
        sorted(
            {(states[row[:i]], row[i], states.setdefault(row[: i + 1], len(states))) for row in table.rows}
        )
        for i in range(len(table.items))
    ]
    _diagram(to, kinds.Diagram(table.items, 0, layers))


def _diagram(to: Builder, diagram: kinds.Diagram) -> None:
    tails, before = {diagram.root: 0}, list[int]()
    for item, edges in zip(diagram.items, diagram.layers):
        heads: dict[int, int] = {}
        live = [(tails[t], value, heads.setdefault(h, len(heads))) for t, value, h in edges if t in tails]
        to.reserve(3 * len(live))
        cells = [len(heads), *[0] * len(heads), *chain.from_iterable(live)]
        before = [to.node(Kind.LAYER, result=to.variable(BOOLEAN), operands=[item, *before], cells=cells)]
        tails = heads


def _admit_pairs(to: Builder, operands: Sequence[int]) -> None:
    """Loading compares all pairs, and the violation is a sum over them."""
    to.reserve(len(operands) ** 2 // 64)
    to.require_safe(len(operands) ** 2 * max([to.domains[x].magnitude for x in operands]))


def _cumulative(to: Builder, cumulative: kinds.Cumulative) -> None:
    operands = [*chain.from_iterable(cumulative.tasks), cumulative.capacity]
    _admit_pairs(to, operands)
    to.node(Kind.CUMULATIVE, operands=operands, cells=[0] * (len(operands) + len(cumulative.tasks)))


def _no_overlap(to: Builder, constraint: kinds.NoOverlap) -> None:
    if operands := list(constraint.variables()):
        _admit_pairs(to, operands)
        cells = [2 * len(constraint.boxes[0]), constraint.strict, *[0] * len(operands)]
        to.node(Kind.NO_OVERLAP, operands=operands, cells=cells)


FUNCTIONS: dict[type, Callable[[Builder, Any, int], object]] = {
    kinds.Reified: lambda to, f, result: condition(
        to, f.body, Output.TRUTH if f.literal > 0 else Output.FALSITY, result
    ),
    kinds.Sum: Builder.define,
    kinds.Extremum: lambda to, f, result: to.extremum(f.items, f.sign, result),
    kinds.Element: _element,
    kinds.Lookup: Builder.define,
    kinds.Choice: lambda to, f, result: to.define(choice_sum(f), result),
    kinds.Arithmetic: _arithmetic,
    Column: _column,
    Position: _position,
    Slack: _slack,
    Conditional: _conditional,
}

CONSTRAINTS: dict[type, Callable[[Builder, Any], None]] = {
    **dict.fromkeys((kinds.Clause, kinds.Parity, kinds.Member, kinds.Linear), condition),
    **dict.fromkeys(FUNCTIONS, require_function),
    kinds.AllDifferent: _all_different,
    kinds.Table: _table,
    kinds.Diagram: _diagram,
    kinds.SingleCycle: _single_cycle,
    kinds.Cumulative: _cumulative,
    kinds.NoOverlap: _no_overlap,
}
