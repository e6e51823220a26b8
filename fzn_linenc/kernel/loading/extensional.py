"""Tables and decision diagrams, as clauses that give each value and each node a support."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import product
from math import prod
from operator import neg

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.loading.conditions import within
from fzn_linenc.kernel.loading.loader import Loader
from fzn_linenc.problem.kinds import Diagram, Table
from fzn_linenc.propagation.extensional import live_rows
from fzn_linenc.sat.formula import TRUE

Supports = defaultdict[int, list[int]]


def table(to: Loader, constraint: Table) -> None:
    """By forbidden rows if they are few, by supports between two columns, or by a literal for each row."""
    items, rows = constraint.items, live_rows(constraint, to.domains)
    to.reserve(len(items) * len(rows))
    domains = [to.domains[item] for item in items]
    forbidden = prod([domain.size for domain in domains]) - len(rows)
    if not rows:
        to.clause([])
    elif forbidden <= min(len(rows) // 2, sum([domain.size for domain in domains])):
        allowed, equalities = set(rows), list(map(to.equalities, items))
        for row in product(*domains):
            if row not in allowed:
                to.clause([-literals[value] for literals, value in zip(equalities, row)])
    else:
        columns = list(zip(*rows))
        cells = [_equalities(to, item, column) for item, column in zip(items, columns)]
        supports = cells[::-1] if len(items) == 2 else [_row_literals(to, columns, cells)] * len(items)
        for item, column, literals in zip(items, columns, supports):
            by_value = Supports(list)
            for value, literal in zip(column, literals):
                by_value[value].append(literal)
            _support_values(to, item, by_value)


def _equalities(to: Loader, item: int, column: Sequence[int]) -> list[int]:
    literals = {value: to.variables.equals(item, value) for value in sorted(set(column))}
    return list(map(literals.__getitem__, column))


def _row_literals(to: Loader, columns: list[tuple[int, ...]], cells: list[list[int]]) -> list[int]:
    """A column without repeats, such as the index of `a[i, j]`, lends its literals to the rows."""
    key = next((i for i, column in enumerate(columns) if len(set(column)) == len(column)), None)
    chosen = [to.variables.new_literal() for _ in columns[0]] if key is None else cells[key]
    others = [literals for literals in cells if literals is not chosen]
    for literals in others:
        for row, literal in zip(chosen, literals):
            to.implies(row, literal)
    if len(set(zip(*others))) == len(chosen):
        for clause in zip(chosen, *[map(neg, literals) for literals in others]):
            to.clause(clause)
    return chosen


def diagram(to: Loader, constraint: Diagram) -> None:
    """A literal for each node, and one for all the edges between two nodes.

    One node of each layer is on the path. The only edge into or out of a node shares that node's literal.
    """
    to.reserve(2 * sum(map(len, constraint.layers)))
    tails = {constraint.root: TRUE}
    for item, edges in zip(constraint.items, constraint.layers):
        labels = defaultdict[tuple[int, int], list[int]](list)
        values = to.domains[item].among({value for _, value, _ in edges})
        for tail, value, head in edges:
            if tail in tails and value in values:
                labels[tail, head].append(value)
        exits, entries = Counter([tail for tail, _ in labels]), Counter([head for _, head in labels])
        heads = {head: to.variables.new_literal() for head in entries}
        to.post.at_most_one(heads.values())
        equalities = {value: to.equals(item, value) for value in sorted(values)}
        leaving, entering, by_value = Supports(list), Supports(list), Supports(list)
        for (tail, head), label in labels.items():
            if entries[head] == 1:
                edge = heads[head]
            else:
                edge = tails[tail] if exits[tail] == 1 else to.variables.new_literal()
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
