"""Tables and decision diagrams, as clauses that give each value and each node a support."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.loading.conditions import within
from fzn_linenc.kernel.loading.loader import Loader
from fzn_linenc.problem.kinds import Diagram, Table
from fzn_linenc.sat.formula import FALSE, TRUE

Supports = defaultdict[int, list[int]]


def table(to: Loader, constraint: Table) -> None:
    """Each row gets a literal, except that two columns support each other directly."""
    items = constraint.items
    to.reserve(len(items) * len(constraint.rows))
    columns = [
        {value: to.equals(item, value) for value in sorted({row[i] for row in constraint.rows})}
        for i, item in enumerate(items)
    ]
    supports = [Supports(list) for _ in items]
    for row in constraint.rows:
        cells = [column[value] for column, value in zip(columns, row)]
        if FALSE in cells:
            continue
        if len(items) == 2:
            chosen = cells[::-1]
        else:
            chosen = [to.variables.new_literal()] * len(items)
            to.clause([chosen[0], *[-cell for cell in cells]])
            for cell in cells:
                to.implies(chosen[0], cell)
        for by_value, value, literal in zip(supports, row, chosen):
            by_value[value].append(literal)
    for item, by_value in zip(items, supports):
        _support_values(to, item, by_value)
    if not constraint.rows:
        to.clause([])


def diagram(to: Loader, constraint: Diagram) -> None:
    """A literal for each node, and one for all the edges between two nodes."""
    to.reserve(2 * sum(map(len, constraint.layers)))
    tails = {constraint.root: TRUE}
    for item, edges in zip(constraint.items, constraint.layers):
        labels = defaultdict[tuple[int, int], list[int]](list)
        values = to.domains[item].among({value for _, value, _ in edges})
        for tail, value, head in edges:
            if tail in tails and value in values:
                labels[tail, head].append(value)
        heads = {head: to.variables.new_literal() for head in dict.fromkeys([head for _, head in labels])}
        equalities = {value: to.equals(item, value) for value in sorted(values)}
        leaving, entering, by_value = Supports(list), Supports(list), Supports(list)
        for (tail, head), label in labels.items():
            edge = to.variables.new_literal()
            to.implies(edge, tails[tail])
            to.implies(edge, heads[head])
            to.clause([-edge, *[equalities[value] for value in label]])
            leaving[tail].append(edge)
            entering[head].append(edge)
            for value in label:
                by_value[value].append(edge)
        for nodes, supports in ((tails, leaving), (heads, entering)):
            for node, literal in nodes.items():
                to.clause([-literal, *supports[node]])
        _support_values(to, item, by_value)
        tails = heads


def _support_values(to: Loader, item: int, supports: Mapping[int, Sequence[int]]) -> None:
    if len(supports) < to.domains[item].size:
        within(to, item, Domain.of(supports), TRUE)
    equalities = [to.equals(item, value) for value in supports]
    for equality, literals in zip(equalities, supports.values()):
        to.clause([-equality, *literals])
