"""table, regular and mdd: constraints that list what they allow."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from math import prod

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.domain import Domain
from fzn_linenc.integers import Integer
from fzn_linenc.problem.kinds import Diagram, Layers, Row, Table
from fzn_linenc.propagation.extensional import live_edges
from fzn_linenc.sat.formula import TRUE
from fzn_linenc.thresholds import LIMITS


def table(to: Encoding, constraint: Table) -> None:
    """By forbidden rows, by supports, by a diagram or by a literal for each row, whichever is small."""
    items = to.integers(constraint.items)
    rows = constraint.rows
    for column, item in enumerate(items):
        if not all(value in item.domain for value in {row[column] for row in rows}):
            rows = [row for row in rows if row[column] in item.domain]
    forbidden = prod([item.domain.size for item in items]) - len(rows)
    if not rows:
        to.formula.add()
    elif forbidden <= (sum([item.domain.size for item in items]) if len(items) == 2 else len(rows) // 2):
        allowed = set(rows)
        for row in product(*[item.values for item in items]):
            if row not in allowed:
                to.formula.add(*[-item.equals(value) for item, value in zip(items, row)])
    elif len(items) == 2:
        _supports(to, items[0], [(a, items[1].equals(b)) for a, b in rows])
        _supports(to, items[1], [(b, items[0].equals(a)) for a, b in rows])
    else:
        _by_rows(to, items, rows)


def _by_rows(to: Encoding, items: list[Integer], rows: Sequence[Row]) -> None:
    columns = list(zip(*rows))
    key = next((i for i, column in enumerate(columns) if len(set(column)) == len(rows)), None)
    if key is None and len(rows) >= LIMITS.fewest_rows_to_compress:
        root, layers = _compressed(rows)
        if 4 * sum(map(len, layers)) < len(rows) * len(items):
            _paths(to, items, root, layers)
            return
    chosen = to.formula.new_literals(len(rows)) if key is None else list(map(items[key].equals, columns[key]))
    for position, (item, column) in enumerate(zip(items, columns)):
        if position == key:
            item.restrict(Domain.of(column))
        else:
            to.formula.extend([(-literal, item.equals(value)) for literal, value in zip(chosen, column)])
            _supports(to, item, list(zip(column, chosen)))


def _supports(to: Encoding, item: Integer, pairs: list[tuple[int, int]]) -> None:
    """The item takes a value only if one of the literals paired with that value is true."""
    supports = defaultdict[int, list[int]](list)
    for value, literal in pairs:
        supports[value].append(literal)
    item.restrict(Domain.of(supports))
    for value, literals in supports.items():
        to.formula.add(-item.equals(value), *literals)


def _compressed(rows: Sequence[Row]) -> tuple[int, Layers]:
    """The reduced diagram of the rows, built from the last column to the first."""
    layers = []
    node_after = dict.fromkeys(rows, 0)
    for _ in rows[0]:
        edges = defaultdict[Row, set[tuple[int, int]]](set)
        for prefix, node in node_after.items():
            edges[prefix[:-1]].add((prefix[-1], node))
        nodes: dict[frozenset[tuple[int, int]], int] = {}
        node_after = {prefix: nodes.setdefault(frozenset(out), len(nodes)) for prefix, out in edges.items()}
        layers.append([(tail, value, head) for out, tail in nodes.items() for value, head in sorted(out)])
    return node_after[()], layers[::-1]


def diagram(to: Encoding, constraint: Diagram) -> None:
    _paths(to, to.integers(constraint.items), constraint.root, live_edges(constraint, to.problem.domains))


def _paths(to: Encoding, items: list[Integer], root: int, layers: Layers) -> None:
    """A literal for each node and edge, each supported on both sides. This is domain consistent."""
    formula = to.formula
    nodes = {root: TRUE}
    for item, edges in zip(items, layers):
        labels = defaultdict[tuple[int, int], list[int]](list)
        for tail, value, head in edges:
            labels[tail, head].append(value)
        heads = dict.fromkeys([head for _, head in labels])
        below = dict(zip(heads, [TRUE] if len(heads) == 1 else formula.new_literals(len(heads))))
        deterministic = len({(tail, value) for tail, value, _ in edges}) == len(edges)
        leaving: dict[int, list[int]] = {tail: [] for tail in nodes}
        entering: dict[int, list[int]] = {head: [] for head in heads}
        taken = dict(zip(labels, formula.new_literals(len(labels))))
        for (tail, head), edge in taken.items():
            label = item.within(Domain.of(labels[tail, head]))
            for implied in nodes[tail], below[head], label:
                formula.add(-edge, implied)
            if deterministic:
                formula.add(-nodes[tail], -label, edge)
            leaving[tail].append(edge)
            entering[head].append(edge)
        for literals, sides in (nodes, leaving), (below, entering):
            for node, side in sides.items():
                formula.add(-literals[node], *side)
        _supports(to, item, [(value, taken[tail, head]) for tail, value, head in edges])
        nodes = below
