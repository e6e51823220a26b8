"""Tables and diagrams: a value stays while some row or path has it."""

from collections.abc import Sequence

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Diagram, Layers, Row, Table
from fzn_linenc.propagation.store import Store


def table(store: Store, constraint: Table) -> None:
    rows = live_rows(constraint, store.domains)
    store.work += (
        len(constraint.rows) // 2 + len(rows) * len(constraint.items) // 4 + 4 * len(constraint.items)
    )
    for column, item in enumerate(constraint.items):
        used = {row[column] for row in rows}
        if len(used) < store.domains[item].size:
            store.keep(item, Domain.of(used))


def diagram(store: Store, constraint: Diagram) -> None:
    store.work += sum(map(len, constraint.layers)) + 10 * len(constraint.layers)
    for item, edges in zip(constraint.items, live_edges(constraint, store.domains)):
        used = {value for _, value, _ in edges}
        if len(used) < store.domains[item].size:
            store.keep(item, Domain.of(used))


def live_rows(constraint: Table, domains: Sequence[Domain]) -> Sequence[Row]:
    rows = constraint.rows
    for column, item in sorted(enumerate(constraint.items), key=lambda pair: domains[pair[1]].size):
        used = {row[column] for row in rows}
        allowed = domains[item].among(used)
        if len(allowed) < len(used):
            rows = [row for row in rows if row[column] in allowed]
    return rows


def live_edges(constraint: Diagram, domains: Sequence[Domain]) -> Layers:
    """The edges that lie on a full path."""
    layers, reached = [], {constraint.root}
    for item, edges in zip(constraint.items, constraint.layers):
        domain = domains[item]
        layers.append([edge for edge in edges if edge[0] in reached and edge[1] in domain])
        reached = {head for _, _, head in layers[-1]}
    for depth in reversed(range(len(layers))):
        layers[depth] = [edge for edge in layers[depth] if edge[2] in reached]
        reached = {tail for tail, _, _ in layers[depth]}
    return layers
