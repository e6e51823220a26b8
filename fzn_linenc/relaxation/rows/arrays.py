"""Rows for the constraints on arrays, over the indicators of values."""

from collections import defaultdict
from collections.abc import Iterable

from fzn_linenc.problem.kinds import AllDifferent, Diagram, Inverse, SingleCycle, Table
from fzn_linenc.relaxation.rows.columns import Columns
from fzn_linenc.relaxation.rows.program import ONE, ZERO, Cycle, Expression, added, combined, minus


def all_different(columns: Columns, constraint: AllDifferent) -> None:
    items = [item for item in constraint.items if columns.is_listed(item)]
    takers = defaultdict[int, list[Expression]](list)
    for item in items:
        for value, indicator in columns.cells(item).items():
            takers[value].append(indicator)
    limited = [indicators for value, indicators in takers.items() if value not in constraint.exempt]
    is_permutation = len(items) == len(takers) == len(limited)
    for indicators in limited:
        (columns.program.zero if is_permutation else columns.program.at_most_zero)(added(indicators, -1))


def inverse(columns: Columns, constraint: Inverse) -> None:
    for i, x in constraint.forward.items():
        for j, y in constraint.backward.items():
            columns.program.zero(minus(columns.cells(x).get(j, ZERO), columns.cells(y).get(i, ZERO)))


def table(columns: Columns, constraint: Table) -> None:
    domains = [columns.domains[item] for item in constraint.items]
    rows = [row for row in constraint.rows if all(value in domain for value, domain in zip(row, domains))]
    for item, values in zip(constraint.items, zip(*rows)):
        if columns.is_listed(item) and len(set(values)) == len(rows) == columns.domains[item].size:
            chosen = [columns.cells(item)[value] for value in values]  # this item is a key
            break
    else:
        chosen = columns.program.one_of(len(rows))
    for item, values in zip(constraint.items, zip(*rows)):
        _spell(columns, item, zip(values, chosen))


def diagram(columns: Columns, constraint: Diagram) -> None:
    """One unit flows from the root through the layers."""
    arriving = {constraint.root: [ONE]}
    for item, layer in zip(constraint.items, constraint.layers):
        leaving, heads = defaultdict[int, list[Expression]](list), defaultdict[int, list[Expression]](list)
        labelled = []
        for tail, value, head in layer:
            if tail in arriving and value in columns.domains[item]:
                flow = columns.program.column()
                leaving[tail].append(flow)
                heads[head].append(flow)
                labelled.append((value, flow))
        for node, flows in arriving.items():
            columns.program.zero(minus(added(flows), added(leaving[node])))
        _spell(columns, item, labelled)
        arriving = heads


def _spell(columns: Columns, item: int, cases: Iterable[tuple[int, Expression]]) -> None:
    """The item takes the value of the one case that holds."""
    if not columns.is_listed(item):
        columns.program.zero(minus(columns.of(item), combined(cases)))
        return
    supports = defaultdict[int, list[Expression]](list)
    for value, indicator in cases:
        supports[value].append(indicator)
    for value, indicator in columns.cells(item).items():
        columns.program.zero(minus(indicator, added(supports[value])))


def single_cycle(columns: Columns, constraint: SingleCycle) -> None:
    """Each pair of nodes gets a column, as a branch on one arc is undone by turning the tour round."""
    arcs = defaultdict[tuple[int, int], list[Expression]](list)
    for tail, item in enumerate(constraint.items):
        for value, indicator in columns.cells(item).items():
            head = value - constraint.first
            arcs[min(tail, head), max(tail, head)].append(indicator)
    stays = [added(arcs.pop((node, node), ())) for node in range(len(constraint.items))]
    most = 1 if stays.count(ZERO) > 2 else 2  # two nodes may be the whole cycle
    edges = {}
    for pair, indicators in arcs.items():
        edge = columns.program.column(0, most)
        columns.program.zero(minus(added(indicators), edge))
        [edges[pair]] = edge
        columns.program.minor.update(*indicators)
    columns.program.cycles.append(Cycle(edges, stays))
