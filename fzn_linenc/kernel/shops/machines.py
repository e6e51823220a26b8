"""Finds the unary resources, however they are written.

They come as `disjunctive`, as `cumulative` where no two tasks fit, as `diffn` with boxes one row high, and
as clauses that say of two tasks that one precedes the other, unless they are on different machines.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fzn_linenc.kernel.kernel import Kernel
from fzn_linenc.problem import kinds
from fzn_linenc.problem.kinds import Box, Condition, Linear
from fzn_linenc.sat.formula import FALSE, TRUE
from fzn_linenc.thresholds import LIMITS


class Task(NamedTuple):
    """A start, on the machine that some literals of the kernel choose."""

    start: int
    presence: frozenset[int]


class Disjunction(NamedTuple):
    """If both tasks are present, one of the precedences holds. Each puts its own task first."""

    tasks: tuple[Task, Task]
    precedences: tuple[Linear, Linear]


Resource = dict[Task, int]  # with the variable for each task's duration


class Machines:
    def __init__(self, kernel: Kernel) -> None:
        self._to, self._domains = kernel.loader, kernel.loader.domains
        self._constraints = kernel.loaded.constraints
        relations = (*kernel.loaded.definitions, *self._constraints)
        self._bodies = {r.literal: r.body for r in relations if isinstance(r, kinds.Reified)}

    def resources(self) -> Iterator[Resource]:
        at_least = self._to.at_least
        for c in self._constraints:
            if isinstance(c, kinds.Cumulative):
                large = [task for task in c.tasks if not self._may_share(task[2], c)]
                yield _resource([(s, d, [at_least(d, 1), at_least(demand, 1)]) for s, d, demand in large])
            elif isinstance(c, kinds.NoOverlap) and c.boxes and len(c.boxes[0]) == 1:
                yield _resource([(s, d, [at_least(d, 1)]) for ((s, d),) in c.boxes])
            elif isinstance(c, kinds.NoOverlap):
                yield from self._rows(c.boxes)

    def sharing_tasks(self) -> int:
        """How many tasks are on resources that are not unary."""
        cumulatives = [c for c in self._constraints if isinstance(c, kinds.Cumulative)]
        return sum(self._may_share(demand, c) for c in cumulatives for _, _, demand in c.tasks)

    def _may_share(self, demand: int, resource: kinds.Cumulative) -> bool:
        return bool(self._domains[demand].clip(1, self._domains[resource.capacity].hi // 2).size)

    def _rows(self, boxes: Sequence[Box]) -> Iterator[Resource]:
        domains = self._domains
        for along, across in ((0, 1), (1, 0)):
            if all(domains[box[across][1]].lo == domains[box[across][1]].hi == 1 for box in boxes):
                rows = [domains[box[across][0]] for box in boxes]
                if sum(row.size for row in rows) <= LIMITS.most_shop_modes:
                    for row in sorted({value for choices in rows for value in choices}):
                        yield _resource([(*b[along], self._equal(b[across][0], row)) for b in boxes])
                    return

    def disjunctions(self) -> Iterator[Disjunction]:
        """A condition belongs to the task whose start it appears with more often."""
        found = [c for clause in self._constraints if (c := self._as_disjunction(clause))]
        counts = Counter(
            (start, x)
            for starts, _, conditions in found
            for start in starts
            for condition in conditions
            for x in self._compared(condition) or [self._tested(condition)]
        )
        for (one, other), precedences, conditions in found:
            own: tuple[list[int], list[int]] = [], []
            same: list[int] = []
            for condition in conditions:
                if pair := self._compared(condition):
                    same += sorted(pair, key=lambda x: counts[other, x] - counts[one, x])
                else:
                    tested = self._tested(condition)
                    own[counts[other, tested] > counts[one, tested]].append(self._to.literal(condition))
            for first, second in self._same_machine(same):
                tasks = _task(one, own[0] + first), _task(other, own[1] + second)
                yield Disjunction(tasks, precedences)

    def _same_machine(self, variables: Sequence[int]) -> Iterable[tuple[list[int], list[int]]]:
        if not variables:
            return [([], [])]
        x, y = variables[:2]
        shared = self._domains[x] & self._domains[y]
        if len(variables) > 2 or shared.size > LIMITS.widest_kernel_choice:
            return []
        return [(self._equal(x, value), self._equal(y, value)) for value in shared]

    def _equal(self, x: int, value: int) -> list[int]:
        """As two bounds, since a new equality literal would be a variable that the search does not know."""
        return (
            [self._to.at_least(x, value), self._to.at_most(x, value)]
            if value in self._domains[x]
            else [FALSE]
        )

    def _as_disjunction(
        self, clause: kinds.Constraint
    ) -> tuple[tuple[int, int], tuple[Linear, Linear], list[int]] | None:
        """Two starts, the precedences that put each first, and the literals under which it applies."""
        if not isinstance(clause, kinds.Clause) or len(clause.literals) > LIMITS.longest_disjunction:
            return None
        precedences, conditions = [], []
        for literal in self._expanded(clause.literals):
            body = self._body(literal)
            if isinstance(body, Linear) and body.relation == "<=" and _has_both_signs(body):
                precedences.append(body)
            else:
                conditions.append(-literal)
        if len(precedences) != 2:
            return None
        first, second = precedences
        starts = self._later_start(second), self._later_start(first)
        return (starts, (first, second), conditions) if starts[0] != starts[1] else None

    def _expanded(self, literals: Iterable[int]) -> Iterator[int]:
        """With those of the disjunctions among them."""
        for literal in literals:
            body = self._bodies.get(literal)
            yield from body.literals if isinstance(body, kinds.Clause) else [literal]

    def _body(self, literal: int) -> Condition | None:
        opposite = self._bodies.get(-literal)
        return opposite.negated() if isinstance(opposite, Linear) else self._bodies.get(literal)

    def _compared(self, condition: int) -> list[int]:
        """The two variables that it says are equal, if it does."""
        body = self._body(condition)
        if isinstance(body, Linear) and (body.relation, body.bound) == ("=", 0):
            return list(body.terms) if sorted(body.terms.values()) == [-1, 1] else []
        return []

    def _tested(self, condition: int) -> int:
        body = self._bodies.get(condition) or self._bodies.get(-condition)
        return body.variable if isinstance(body, kinds.Member) else abs(condition)

    def _later_start(self, precedence: Linear) -> int:
        return max(precedence.terms, key=lambda x: (precedence.terms[x] < 0, self._domains[x].size))


def _has_both_signs(linear: Linear) -> bool:
    return min(linear.terms.values(), default=0) < 0 < max(linear.terms.values(), default=0)


def _task(start: int, presence: Iterable[int]) -> Task:
    return Task(start, frozenset(presence) - {TRUE})


def _resource(tasks: Iterable[tuple[int, int, list[int]]]) -> Resource:
    return {_task(start, presence): duration for start, duration, presence in tasks if FALSE not in presence}
