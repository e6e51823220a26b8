"""What the constraints around one successor say, by partial evaluation.

The successor's values are split into cases by the tests on it, such as "is a depot". Within a case those
tests are constants, so conditionals and implications leave plain inequalities. Whatever depends on the
successor alone becomes a table, and an element that it indexes reads a variable of the next node.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set

from fzn_linenc.domain import Domain
from fzn_linenc.problem import kinds
from fzn_linenc.problem.kinds import Constraint, Element, Linear, Member, Reified, opposite_terms
from fzn_linenc.thresholds import LIMITS

Table = Mapping[int, int]  # by the successor's value

_LONGEST = 6  # variables of a constraint, other than an element, that is followed
_ELIMINATIONS = 4


class Surroundings:
    """Finds the constraints that reach a successor without passing through another node's variables."""

    def __init__(
        self, domains: Sequence[Domain], relations: Sequence[Constraint], successors: Set[int]
    ) -> None:
        self._domains, self._readers = domains, defaultdict[int, list[Constraint]](list)
        self._borders = set(successors)
        for relation in relations:
            if isinstance(relation, Element):
                self._borders.update(relation.items.values() if len(relation.items) > 2 else ())
                variables = [relation.index, relation.result]
            else:
                variables = list(relation.variables())
            for x in (
                variables if len(variables) <= _LONGEST and not isinstance(relation, kinds.OnArray) else ()
            ):
                self._readers[x].append(relation)

    def cases(self, successor: int) -> Iterator["Case"]:
        relations = self._around(successor, with_tests=True)
        if len(relations) > LIMITS.most_flow_constraints:
            relations = self._around(successor, with_tests=False)
        if len(relations) <= LIMITS.most_flow_constraints and any(isinstance(r, Element) for r in relations):
            bodies = [r.body for r in relations if isinstance(r, Reified)]
            tests = [b.values for b in bodies if isinstance(b, Member) and b.variable == successor]
            values = defaultdict[tuple[bool, ...], list[int]](list)
            for value in self._domains[successor]:
                values[tuple([value in test for test in tests])].append(value)
            for some in values.values():
                yield Case(self._domains, relations, successor, some)

    def _around(self, successor: int, with_tests: bool) -> list[Constraint]:
        relations: dict[Constraint, None] = {}
        reached = [successor]
        for x in reached:
            for relation in self._readers[x] if len(relations) <= LIMITS.most_flow_constraints else ():
                if relation not in relations and (with_tests or not isinstance(relation, Reified)):
                    relations[relation] = None
                    others = [y for y in relation.variables() if y not in self._borders and y not in reached]
                    reached += [y for y in others if self._domains[y].size > 1]
        return list(relations)


class Case:
    def __init__(
        self,
        domains: Sequence[Domain],
        relations: Sequence[Constraint],
        successor: int,
        values: Sequence[int],
    ) -> None:
        self._domains, self._successor, self.values = domains, successor, values
        self.tables: dict[int, Table] = {successor: {value: value for value in values}}
        self.elements: list[Element] = []  # that read a variable of the next node
        self._true: set[int] = set()
        self._rows: list[Linear] = []  # inequalities
        while len(left := [r for r in relations if not self._evaluate(r)]) < len(relations):
            relations = left
        for linear in left:
            self._rows += _inequalities(linear) if isinstance(linear, Linear) else []

    def rows_on(self, kept: Set[int]) -> Iterator[Linear]:
        """Inequalities on these variables and the tables, by Fourier-Motzkin elimination of the others."""
        for row in self._rows:
            if not kept.isdisjoint(row.terms):
                yield from self._eliminated(row, kept, _ELIMINATIONS)

    def _eliminated(self, row: Linear, kept: Set[int], depth: int) -> Iterator[Linear]:
        x = next((x for x in row.terms if x not in kept and x not in self.tables), None)
        if x is None:
            yield row
            return
        a, domain = row.terms[x], self._domains[x]
        end = Linear({x: -1}, "<=", -domain.lo) if a > 0 else Linear({x: 1}, "<=", domain.hi)
        others = [other for other in self._rows if other.terms.get(x, 0) * a == -abs(a)]
        for other in [*others, end] if depth and domain.size > 1 else [end]:
            terms = {
                y: row.terms.get(y, 0) + abs(a) * other.terms.get(y, 0) for y in {**row.terms, **other.terms}
            }
            added = Linear({y: b for y, b in terms.items() if b}, "<=", row.bound + abs(a) * other.bound)
            if not kept.isdisjoint(added.terms):
                yield from self._eliminated(added, kept, depth - (other is not end))

    def _evaluate(self, relation: Constraint) -> bool:
        """Whether it has said all that it can."""
        match relation:
            case kinds.Sum():
                return self._require(relation.equation())
            case Linear() | kinds.Clause() | Member():
                return self._require(relation)
            case Reified():
                return self._reified(relation)
            case kinds.Lookup(index=index) if index in self.tables:
                self.tables[relation.result] = {
                    v: relation.table.get(i, 0) for v, i in self.tables[index].items()
                }
            case Element(index=index) if index in self.tables:
                self._element(relation)
            case kinds.Extremum(result=result, sign=sign):
                self._rows += [
                    Linear({x: sign, result: -sign}, "<=", 0) for x in relation.items if x != result
                ]
            case kinds.Arithmetic(operation="times", x=x, y=y) if (factor := self._factor(x, y)) is not None:
                terms = {factor[0]: factor[1]} if factor[1] else {}
                self._rows += _inequalities(Linear({**terms, relation.result: -1}, "=", 0))
            case _:
                return False
        return True

    def _factor(self, x: int, y: int) -> tuple[int, int] | None:
        """One factor, if the other is a Boolean whose value is known, and that value."""
        known = [(other, int(flag in self._true)) for flag, other in ((x, y), (y, x)) if self._is_known(flag)]
        return known[0] if known else None

    def _is_known(self, literal: int) -> bool:
        return literal in self._true or -literal in self._true

    def _assign(self, literal: int) -> None:
        self._true.add(literal)
        self.tables[abs(literal)] = dict.fromkeys(self.values, int(literal > 0))

    def _element(self, element: Element) -> None:
        positions = set(self.tables[element.index].values())
        if len(positions) > 1 or element.index == self._successor:
            self.elements += [element] if positions <= element.items.keys() else []
        elif (item := element.items.get(positions.pop(), element.result)) != element.result:
            self._rows += _inequalities(Linear({item: 1, element.result: -1}, "=", 0))

    def _reified(self, function: Reified) -> bool:
        literal, body = function.literal, function.body
        if isinstance(body, Member) and body.variable == self._successor:
            self._assign(literal if self.values[0] in body.values else -literal)
        elif literal in self._true:
            return self._require(body)
        elif -literal not in self._true:
            return False
        elif isinstance(body, kinds.Clause):
            for other in body.literals:
                self._assign(-other)
        elif isinstance(body, Linear):
            return self._require(body.negated())
        return True

    def _require(self, condition: kinds.Condition) -> bool:
        if isinstance(condition, kinds.Clause):
            if len(unrefuted := [x for x in condition.literals if -x not in self._true]) == 1:
                self._assign(unrefuted[0])
            return len(unrefuted) <= 1
        if (
            isinstance(condition, Member)
            and (values := self._domains[x := condition.variable] & condition.values).size
        ):
            self._rows += [Linear({x: 1}, "<=", values.hi), Linear({x: -1}, "<=", -values.lo)]
        elif isinstance(condition, Linear):
            self._rows += _inequalities(condition)
            unknown = [x for x in condition.terms if x not in self.tables]
            if condition.relation == "=" and len(unknown) == 1 and self._is_index(unknown[0], condition):
                self.tables[unknown[0]] = self.solved(condition, condition.terms[unknown[0]])
        return True

    def _is_index(self, x: int, equation: Linear) -> bool:
        """MiniZinc copies an index that may be out of range. A node's own variable must stay a variable."""
        return abs(equation.terms[x]) == 1 and equation.terms.keys() == {x, self._successor}

    def solved(self, row: Linear, sign: int) -> Table:
        """The row's bound, less its tables, times the sign."""
        tables = [(a, self.tables[x]) for x, a in row.terms.items() if x in self.tables]
        return {v: sign * (row.bound - sum([a * table[v] for a, table in tables])) for v in self.values}


def _inequalities(linear: Linear) -> list[Linear]:
    if linear.relation == "=":
        return [
            Linear(linear.terms, "<=", linear.bound),
            Linear(opposite_terms(linear.terms), "<=", -linear.bound),
        ]
    return [linear] if linear.relation == "<=" else []
