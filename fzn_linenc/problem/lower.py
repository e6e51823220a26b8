"""Restates a FlatZinc model as a problem, merging variables that are declared equal."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import Any

from fzn_linenc.domain import BOOLEAN, EMPTY, INFINITY, Domain
from fzn_linenc.flatzinc.model import Constraint as Origin
from fzn_linenc.flatzinc.model import Model, Operand, Variable, text_argument
from fzn_linenc.problem.kinds import (
    AllDifferent,
    Arithmetic,
    Clause,
    Condition,
    Constraint,
    Cumulative,
    Diagram,
    Element,
    Extremum,
    Inverse,
    Linear,
    Lookup,
    Member,
    NoOverlap,
    Parity,
    Reified,
    Relation,
    SingleCycle,
    Table,
)
from fzn_linenc.problem.problem import Draft, Infeasible, Objective
from fzn_linenc.thresholds import LIMITS

_EQUALITIES = frozenset({"bool2int", "int_eq", "bool_eq"})
_NATURAL = Domain.span(0, INFINITY)
_NONZERO = Domain.span(0, 0).complement()


def lower(model: Model, merge_aliases: bool) -> Draft:
    lowering = _Lowering(
        model, _representatives(model) if merge_aliases else [*range(len(model.variables) + 1)]
    )
    for constraint in model.constraints:
        lowering.translate(constraint)
    problem = lowering.problem
    if model.goal != "satisfy":
        terms = {lowering.number(model.objective): 1 if model.goal == "minimize" else -1}
        problem.objective = Objective(terms, 0)
    if not all(domain.size for domain in problem.domains):
        raise Infeasible
    return problem


def _representatives(model: Model) -> list[int]:
    parent = list(range(len(model.variables) + 1))

    def find(number: int) -> int:
        while parent[number] != number:
            parent[number] = parent[parent[number]]
            number = parent[number]
        return number

    for name, args, _, _ in model.constraints:
        if name in _EQUALITIES and isinstance(args[0], Variable) and isinstance(args[1], Variable):
            first, second = sorted((find(args[0].number), find(args[1].number)))
            parent[second] = first
    return [find(number) for number in range(len(parent))]


class _Lowering:
    def __init__(self, model: Model, representative: list[int]) -> None:
        self.problem = Draft([Domain.span(0, 0), *[v.domain for v in model.variables]], representative)
        self._constants: dict[int, int] = {}
        self._memberships: dict[tuple[int, Domain], int] = {}
        self._origin: Origin | None = None
        for variable in model.variables:
            if representative[variable.number] != variable.number:
                self.restrict(variable, variable.domain)
            if variable.annotations and (form := text_argument(variable.annotations, "linenc_int_encoding")):
                self.problem.forced_forms[self.number(variable)] = form

    def translate(self, origin: Origin) -> None:
        name, args, _, _ = self._origin = origin
        if name in _EQUALITIES and self.number(args[0]) == self.number(args[1]):
            return
        if rule := _CONSTRAINTS.get(name):
            rule(self, *args)
        elif rule := _CONDITIONS.get(name):
            self.require(rule(self, *args))
        else:
            self.reify(self.number(args[-1]), _CONDITIONS[name[: -len("_reif")]](self, *args[:-1]))

    def number(self, operand: Operand) -> int:
        if isinstance(operand, Variable):
            return self.problem.representative[operand.number]
        if operand not in self._constants:
            self._constants[operand] = self.problem.new_variable(Domain.span(int(operand), int(operand)))
        return self._constants[operand]

    def numbers(self, operands: Iterable[Operand]) -> list[int]:
        return list(map(self.number, operands))

    def negations(self, operands: Iterable[Operand]) -> list[int]:
        return [-self.number(operand) for operand in operands]

    def restrict(self, operand: Operand, values: Domain) -> int:
        number = self.number(operand)
        self.problem.domains[number] &= values
        return number

    def add(self, constraint: Constraint) -> None:
        is_placed = constraint.origin is self._origin  # the commonest kinds are, which saves a copy
        self.problem.constraints.append(constraint if is_placed else constraint.but(origin=self._origin))

    def require(self, condition: Condition) -> None:
        if isinstance(condition, Member):
            self.problem.domains[condition.variable] &= condition.values
        elif not isinstance(condition, Linear) or condition.terms:
            self.add(condition)
        elif 0 not in solutions_of(1, condition.relation, condition.bound):
            raise Infeasible

    def reify(self, literal: int, condition: Condition) -> None:
        self.add(Reified(literal, condition, origin=self._origin))

    def linear(
        self, coefficients: Iterable[int], operands: Iterable[Operand], bound: int, relation: Relation
    ) -> Condition:
        terms: dict[int, int] = {}
        representative = self.problem.representative
        for coefficient, operand in zip(coefficients, operands):
            if isinstance(operand, Variable):
                number = representative[operand.number]
                terms[number] = terms.get(number, 0) + coefficient
            else:
                bound -= coefficient * operand
        if 0 in terms.values():
            terms = {number: coefficient for number, coefficient in terms.items() if coefficient}
        if len(terms) == 1:
            [(number, coefficient)] = terms.items()
            return Member(number, solutions_of(coefficient, relation, bound))
        return Linear(terms, relation, bound, origin=self._origin)

    def clause(self, positive: list[Operand], negative: list[Operand]) -> Condition:
        return Clause(self.numbers(positive) + self.negations(negative), origin=self._origin)

    def compare(self, a: Operand, b: Operand, relation: Relation, gap: int = 0) -> Condition:
        return self.linear((1, -1), (a, b), -gap, relation)

    def absolute(self, x: Operand, result: Operand) -> None:
        number = self.number(x)
        opposite = self.problem.new_variable(self.problem.domains[number].affine(-1, 0))
        self.add(Linear({number: 1, opposite: 1}, "=", 0))
        self.add(Extremum(self.restrict(result, _NATURAL), [number, opposite], 1, is_absolute=True))

    def extremum(self, result: Operand, items: list[Operand], sign: int) -> None:
        self.add(Extremum(self.number(result), self.numbers(items), sign))

    def arithmetic(self, x: Operand, y: Operand, result: Operand, operation: str) -> None:
        if operation in ("div", "mod"):
            self.restrict(y, _NONZERO)
        self.add(Arithmetic(self.number(result), operation, self.number(x), self.number(y)))

    def element(self, index: Operand, items: list[Operand], result: Operand) -> None:
        position = self.restrict(index, Domain.span(1, len(items)))
        reachable = self.problem.domains[position]
        self.add(Element(self.number(result), position, {i: self.number(items[i - 1]) for i in reachable}))

    def lookup(self, index: Operand, values: list[int], result: Operand) -> None:
        position = self.restrict(index, Domain.span(1, len(values)))
        reachable = self.problem.domains[position]
        table = {i: int(values[i - 1]) for i in reachable}
        self.add(Lookup(self.restrict(result, _hull(table.values())), position, table))

    def among(self, items: list[Operand], values: Domain, total: Operand) -> None:
        terms = {self.number(total): -1}
        for number in self.numbers(items):
            if (number, values) not in self._memberships and self.problem.domains[number].meets(values):
                self._memberships[number, values] = self.problem.new_variable(BOOLEAN)
                self.reify(self._memberships[number, values], Member(number, values))
            if flag := self._memberships.get((number, values)):
                terms[flag] = terms.get(flag, 0) + 1
        self.add(Linear(terms, "=", 0))

    def inverse(self, f: list[Operand], f_first: int, g: list[Operand], g_first: int) -> None:
        if len(f) != len(g):
            raise Infeasible
        forward = {i: self.restrict(x, _indices(g, g_first)) for i, x in enumerate(f, f_first)}
        backward = {j: self.restrict(y, _indices(f, f_first)) for j, y in enumerate(g, g_first)}
        self.add(Inverse(forward, backward))

    def table(self, items: list[Operand], cells: list[int]) -> None:
        numbers = [self.restrict(x, _hull(cells[i :: len(items)])) for i, x in enumerate(items)]
        self.add(Table(numbers, list(dict.fromkeys(zip(*[iter(cells)] * len(items))))))

    def regular(
        self, items: list[Operand], _: int, symbols: Domain, moves: list[int], start: int, final: Domain
    ) -> None:
        alphabet = list(symbols)
        edges = [
            (cell // len(alphabet) + 1, alphabet[cell % len(alphabet)], to)
            for cell, to in enumerate(moves)
            if to
        ]
        if items:
            last = [edge for edge in edges if edge[2] in final]
            self.add(
                Diagram(
                    [self.restrict(x, symbols) for x in items], start, [*[edges] * (len(items) - 1), last]
                )
            )
        elif start not in final:
            raise Infeasible

    def mdd(
        self,
        items: list[Operand],
        levels: list[int],
        tails: list[int],
        labels: list[Domain],
        heads: list[int],
    ) -> None:
        arcs: list[list[tuple[int, Domain, int]]] = [[] for _ in items]
        for arc in zip(tails, labels, heads):
            arcs[levels[arc[0] - 1] - 1].append(arc)
        symbols, layers = zip(*map(self._layer, items, arcs))
        self.add(Diagram(list(symbols), 1, list(layers)))

    def _layer(
        self, item: Operand, arcs: list[tuple[int, Domain, int]]
    ) -> tuple[int, list[tuple[int, int, int]]]:
        """The variable that a layer reads, and an edge for each value of each label.

        Where labels are wide, that variable numbers the intervals between the ends of their ranges.
        """
        symbol = self.restrict(item, Domain.union([span for _, label, _ in arcs for span in label.ranges]))
        domain = self.problem.domains[symbol]
        labels = [label & domain for _, label, _ in arcs]
        cuts = sorted({end for label in labels for lo, hi in label.ranges for end in (lo, hi + 1)})
        if domain.size > LIMITS.values_per_interval * len(cuts):
            symbol = self._interval_of(symbol, cuts[1:-1])
            place = {cut: position for position, cut in enumerate(cuts)}
            labels = [Domain.union([(place[lo], place[hi + 1] - 1) for lo, hi in x.ranges]) for x in labels]
        return symbol, [
            (tail, value, head) for (tail, _, head), label in zip(arcs, labels) for value in label
        ]

    def _interval_of(self, number: int, cuts: list[int]) -> int:
        """A new variable that counts the cuts which this one reaches."""
        flags = [self.problem.new_variable(BOOLEAN) for _ in cuts]
        for flag, cut in zip(flags, cuts):
            self.reify(flag, Member(number, Domain.span(cut, INFINITY)))
        count = self.problem.new_variable(Domain.span(0, len(cuts)))
        self.add(Linear({count: -1, **dict.fromkeys(flags, 1)}, "=", 0))
        return count

    def circuit(self, successors: list[Operand], first: int, loops: bool) -> None:
        nodes = _indices(successors, first)
        items = [
            self.restrict(x, nodes if loops else nodes.without(i)) for i, x in enumerate(successors, first)
        ]
        self.add(AllDifferent(items, EMPTY))
        self.add(SingleCycle(items, first))

    def cumulative(
        self, starts: list[Operand], durations: list[Operand], demands: list[Operand], capacity: Operand
    ) -> None:
        tasks = zip(self.numbers(starts), self._naturals(durations), self._naturals(demands))
        self.add(Cumulative(list(tasks), self.restrict(capacity, _NATURAL)))

    def disjunctive(self, starts: list[Operand], durations: list[Operand], strict: bool) -> None:
        self.add(
            NoOverlap([(side,) for side in zip(self.numbers(starts), self._naturals(durations))], strict)
        )

    def diffn(
        self,
        xs: list[Operand],
        ys: list[Operand],
        widths: list[Operand],
        heights: list[Operand],
        strict: bool,
    ) -> None:
        across, up = zip(self.numbers(xs), self.numbers(widths)), zip(self.numbers(ys), self.numbers(heights))
        self.add(NoOverlap(list(zip(across, up)), strict))

    def _naturals(self, operands: list[Operand]) -> list[int]:
        return [self.restrict(operand, _NATURAL) for operand in operands]


def solutions_of(coefficient: int, relation: Relation, bound: int) -> Domain:
    """The x with `coefficient * x relation bound`."""
    if relation == "<=":
        if coefficient > 0:
            return Domain.span(-INFINITY, bound // coefficient)
        return Domain.span(-(bound // -coefficient), INFINITY)
    root = EMPTY if bound % coefficient else Domain.span(bound // coefficient, bound // coefficient)
    return root if relation == "=" else root.complement()


def _hull(values: Collection[int]) -> Domain:
    return Domain.span(min(values), max(values)) if values else EMPTY


def _indices(array: list[Any], first: int) -> Domain:
    return Domain.span(first, first + len(array) - 1)


# Predicates that can be required or reified.
_CONDITIONS: dict[str, Callable[..., Condition]] = {
    "int_eq": lambda to, a, b: to.compare(a, b, "="),
    "int_ne": lambda to, a, b: to.compare(a, b, "!="),
    "int_le": lambda to, a, b: to.compare(a, b, "<="),
    "int_lt": lambda to, a, b: to.compare(a, b, "<=", 1),
    "int_ge": lambda to, a, b: to.compare(b, a, "<="),
    "int_gt": lambda to, a, b: to.compare(b, a, "<=", 1),
    "int_plus": lambda to, a, b, total: to.linear((1, 1, -1), (a, b, total), 0, "="),
    "int_lin_eq": partial(_Lowering.linear, relation="="),
    "int_lin_ne": partial(_Lowering.linear, relation="!="),
    "int_lin_le": partial(_Lowering.linear, relation="<="),
    "bool_lin_eq": lambda to, weights, xs, total: to.linear([*weights, -1], [*xs, total], 0, "="),
    "bool_lin_le": lambda to, weights, xs, total: to.linear([*weights, -1], [*xs, total], 0, "<="),
    "bool2int": lambda to, a, b: to.compare(a, b, "="),
    "bool_eq": lambda to, a, b: Parity([to.number(a), -to.number(b)]),
    **{name: lambda to, a, b: Parity(to.numbers((a, b))) for name in ("bool_ne", "bool_xor", "bool_not")},
    "bool_le": lambda to, a, b: Clause([-to.number(a), to.number(b)]),
    "bool_lt": lambda to, a, b: to.compare(a, b, "<=", 1),
    "bool_clause": _Lowering.clause,
    "array_bool_xor": lambda to, xs: Parity(to.numbers(xs)),
    "set_in": lambda to, x, values: Member(to.number(x), values),
}

_CONSTRAINTS: dict[str, Callable[..., Any]] = {
    "bool_or": lambda to, a, b, r: to.reify(to.number(r), Clause(to.numbers((a, b)))),
    "bool_and": lambda to, a, b, r: to.reify(-to.number(r), Clause(to.negations((a, b)))),
    "array_bool_or": lambda to, xs, r: to.reify(to.number(r), Clause(to.numbers(xs))),
    "array_bool_and": lambda to, xs, r: to.reify(-to.number(r), Clause(to.negations(xs))),
    "int_abs": _Lowering.absolute,
    "int_max": lambda to, a, b, r: to.extremum(r, [a, b], 1),
    "int_min": lambda to, a, b, r: to.extremum(r, [a, b], -1),
    "array_int_maximum": partial(_Lowering.extremum, sign=1),
    "array_int_minimum": partial(_Lowering.extremum, sign=-1),
    **{
        f"int_{name}": partial(_Lowering.arithmetic, operation=name)
        for name in ("times", "div", "mod", "pow")
    },
    "int_pow_fixed": partial(_Lowering.arithmetic, operation="pow"),
    "array_int_element": _Lowering.lookup,
    "array_bool_element": _Lowering.lookup,
    "array_var_int_element": _Lowering.element,
    "array_var_bool_element": _Lowering.element,
    "linenc_all_different": lambda to, xs, exempt: to.add(AllDifferent(to.numbers(xs), exempt)),
    "linenc_among": _Lowering.among,
    "linenc_inverse": _Lowering.inverse,
    "linenc_table": _Lowering.table,
    "linenc_regular": _Lowering.regular,
    "linenc_mdd": _Lowering.mdd,
    "linenc_circuit": partial(_Lowering.circuit, loops=False),
    "linenc_subcircuit": partial(_Lowering.circuit, loops=True),
    "linenc_cumulative": _Lowering.cumulative,
    "linenc_disjunctive": _Lowering.disjunctive,
    "linenc_diffn": _Lowering.diffn,
}
