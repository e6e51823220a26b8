"""How badly a full assignment breaks each constraint, kept up to date as single variables change."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from typing import Any

from fzn_linenc.problem import kinds
from fzn_linenc.problem.arithmetic import apply, is_huge
from fzn_linenc.problem.problem import Objective, Problem
from fzn_linenc.problem.recover import VALUES, sum_of

# Given the values and a node's running total, a result for a definition and a violation for a constraint.
Measure = Callable[[list[int], int], int]

# These are left to the dives, as each step would cost a pass over all their members.
UNMEASURED = kinds.Cumulative, kinds.NoOverlap, kinds.SingleCycle


class Violations:
    """A *node* is a definition or a constraint, in the order of evaluation. The last one is the cost."""

    def __init__(self, problem: Problem, objective: Objective, values: list[int]) -> None:
        self.values, self.domains = values, problem.domains
        self.nodes = [
            *[f for f in problem.definitions if f.needs],
            *problem.constraints,
            objective.at_most(0),
        ]
        self._results = [f.result for f in problem.definitions if f.needs]
        self.defined_by = {result: node for node, result in enumerate(self._results)}
        self.weights = [1.0] * len(self.nodes)
        self.amounts = [0] * len(self.nodes)  # for a definition, by how much its result leaves its domain
        self.broken: dict[int, None] = {}
        self.totals = [0] * len(self.nodes)
        self.work = 0
        self._readers = defaultdict[int, list[tuple[int, int]]](
            list
        )  # each node, and the variable's weight in it
        self._measures: list[Measure] = []
        self._prices = list(map(_price, self.nodes))
        for node, constraint in enumerate(self.nodes):
            is_definition = node < len(self._results)
            terms = _summed(constraint, is_definition)
            inputs = (
                constraint.inputs()
                if isinstance(constraint, kinds.Function) and is_definition
                else constraint.variables()
            )
            for variable, weight in (terms or dict.fromkeys(inputs, 0)).items():
                self._readers[variable].append((node, weight))
            self.totals[node] = sum_of(terms, values)
            self._measures.append(
                _result(constraint) if is_definition else MEASURES[type(constraint)](constraint)
            )
            self._refresh(node)
        self._measures[-1], self.amounts[-1] = lambda *_: 0, 0  # the caller prices the cost
        self.broken.pop(len(self.nodes) - 1, None)

    def change(self, moves: Sequence[tuple[int, int]]) -> float:
        """Give free variables these values. Returns the rise in weighted violation."""
        values, totals, readers, results = self.values, self.totals, self._readers, self._results
        due: list[int] = []
        seen: set[int] = set()
        rise, steps = 0.0, [(variable, value - values[variable]) for variable, value in moves]
        for variable, value in moves:
            values[variable] = value
        while True:
            for variable, step in steps:
                for node, weight in readers[variable]:
                    totals[node] += weight * step
                    if node not in seen:
                        seen.add(node)
                        heappush(due, node)
            if not due:
                self.work += 5 + sum(map(self._prices.__getitem__, seen))
                return rise
            node = heappop(due)
            amount, before = self.amounts[node], values[results[node]] if node < len(results) else 0
            step = self._refresh(node) - before
            steps = [(results[node], step)] if step else []
            if self.amounts[node] != amount:
                rise += self.weights[node] * (_felt(self.amounts[node]) - _felt(amount))

    def _refresh(self, node: int) -> int:
        """Returns a definition's result."""
        result, amount = 0, self._measures[node](self.values, self.totals[node])
        if node < len(self._results):
            result = self.values[self._results[node]] = amount
            domain = self.domains[self._results[node]]
            amount = 0 if result in domain else max(domain.lo - result, result - domain.hi, 1)
        if amount != self.amounts[node]:
            self.amounts[node] = amount
            if amount:
                self.broken[node] = None
            else:
                del self.broken[node]
        return result


def can_measure(problem: Problem) -> bool:
    return not any(isinstance(constraint, UNMEASURED) for constraint in problem.constraints)


def _price(node: kinds.Constraint) -> int:
    """The work of measuring it again."""
    if isinstance(node, kinds.Diagram):
        return 3 + sum(map(len, node.layers))
    has_total = isinstance(kinds.body_of(node), kinds.Clause | kinds.Linear | kinds.Sum)
    return 3 if has_total or isinstance(node, kinds.Element) else 3 + len(list(node.variables())) // 4


def _felt(amount: int) -> float:
    """It grows slowly, so that constraints of any scale are comparable."""
    return float(min(amount, 1 << 60) ** 0.5)


def _summed(constraint: kinds.Constraint, is_definition: bool) -> kinds.Terms:
    """The terms of the running total, for the nodes that have one."""
    body = kinds.body_of(constraint) if is_definition else constraint
    if isinstance(body, kinds.Clause):
        terms = defaultdict[int, int](int)
        for literal in body.literals:
            terms[abs(literal)] += 1 if literal > 0 else -1
        return terms
    return body.terms if isinstance(body, kinds.Linear | kinds.Sum) else {}


def _result(function: Any) -> Measure:
    if isinstance(function, kinds.Sum):
        return lambda _, total: total + function.constant
    if isinstance(function, kinds.Reified) and isinstance(function.body, kinds.Linear | kinds.Clause):
        violation, when_broken = MEASURES[type(function.body)](function.body), int(function.literal < 0)
        return lambda values, total: when_broken if violation(values, total) else 1 - when_broken
    value_of = VALUES[type(function)]

    def result(values: list[int], _: int) -> int:
        try:
            return value_of(function, values)
        except KeyError:  # the index is outside its domain, which counts against it
            return int(values[function.result])

    return result


def _linear(linear: kinds.Linear) -> Measure:
    bound = linear.bound
    if linear.relation == "<=":
        return lambda _, total: total - bound if total > bound else 0
    return (
        (lambda _, total: abs(total - bound)) if linear.relation == "=" else lambda _, total: total == bound
    )


def _clause(clause: kinds.Clause) -> Measure:
    least = -sum([literal < 0 for literal in clause.literals])
    return lambda _, total: total == least


def _function(function: kinds.Function) -> Measure:
    """One that defines nothing. A power is only compared, as it may be too large to work out."""
    if isinstance(function, kinds.Arithmetic):
        return _arithmetic(function)
    value_of = VALUES[type(function)]

    def violation(values: list[int], _: int) -> int:
        try:
            return abs(values[function.result] - value_of(function, values))
        except KeyError:
            return 1

    return violation


def _arithmetic(f: kinds.Arithmetic) -> Measure:
    def violation(values: list[int], _: int) -> int:
        x, y = values[f.x], values[f.y]
        return (f.operation == "pow" and is_huge(x, y)) or apply(f.operation, x, y) != values[f.result]

    return violation


def _all_different(constraint: kinds.AllDifferent) -> Measure:
    def violation(values: list[int], _: int) -> int:
        taken = list(map(values.__getitem__, constraint.items))
        taken = (
            [value for value in taken if value not in constraint.exempt] if constraint.exempt.size else taken
        )
        return len(taken) - len(set(taken))

    return violation


def _inverse(constraint: kinds.Inverse) -> Measure:
    backward = constraint.backward
    return lambda values, _: sum(
        [values[backward.get(values[x], 0)] != i for i, x in constraint.forward.items()]
    )


def _table(constraint: kinds.Table) -> Measure:
    rows = set(constraint.rows)
    return lambda values, _: tuple(map(values.__getitem__, constraint.items)) not in rows


def _diagram(constraint: kinds.Diagram) -> Measure:
    """The items that must differ, on the nearest path."""

    def violation(values: list[int], _: int) -> int:
        costs = {constraint.root: 0}
        for item, edges in zip(constraint.items, constraint.layers):
            reached = [
                (costs[tail] + (value != values[item]), head) for tail, value, head in edges if tail in costs
            ]
            costs = {head: cost for cost, head in sorted(reached, reverse=True)}
        return min(costs.values(), default=1)

    return violation


MEASURES: dict[type[kinds.Constraint], Callable[[Any], Measure]] = {
    kinds.Linear: _linear,
    kinds.Clause: _clause,
    kinds.Parity: lambda c: lambda values, _: 1 - sum([values[abs(x)] == (x > 0) for x in c.literals]) % 2,
    kinds.Member: lambda c: lambda values, _: values[c.variable] not in c.values,
    kinds.AllDifferent: _all_different,
    kinds.Inverse: _inverse,
    kinds.Table: _table,
    kinds.Diagram: _diagram,
    **dict.fromkeys(VALUES, _function),
}
