"""The solver's own form of a model: numbered integer variables and a few kinds of constraint.

A Boolean is a variable over 0..1, and a literal is its number, negated for "is 0". The model's
variables keep their numbers. Constants are fixed variables, so every argument is a variable.
"""

from collections.abc import Iterable
from itertools import chain
from typing import Literal

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc import model

Relation = Literal["<=", "=", "!="]
Terms = dict[int, int]  # the coefficient of each variable

# Which halves of `result = f(...)` the rest of the problem relies on.
FLOOR, CEILING, BOTH = 1, 2, 3  # result >= f, result <= f


class Constraint:
    origin: model.Constraint | None = None

    def variables(self) -> Iterable[int]:
        raise NotImplementedError


class Clause(Constraint):
    def __init__(self, literals: list[int]) -> None:
        self.literals = literals

    def variables(self) -> Iterable[int]:
        return map(abs, self.literals)


class Parity(Constraint):
    """An odd number of the literals are true."""

    def __init__(self, literals: list[int]) -> None:
        self.literals = literals

    def variables(self) -> Iterable[int]:
        return map(abs, self.literals)


class Member(Constraint):
    def __init__(self, variable: int, values: Domain) -> None:
        self.variable, self.values = variable, values

    def variables(self) -> Iterable[int]:
        return (self.variable,)


class Linear(Constraint):
    names = 0  # the variable that this equation gives a name to, if one is known

    def __init__(self, terms: Terms, relation: Relation, bound: int) -> None:
        self.terms, self.relation, self.bound = terms, relation, bound

    def variables(self) -> Iterable[int]:
        return self.terms

    def negated(self) -> "Linear":
        if self.relation == "<=":
            return Linear({x: -a for x, a in self.terms.items()}, "<=", -self.bound - 1)
        return Linear(self.terms, "!=" if self.relation == "=" else "=", self.bound)


Condition = Clause | Parity | Member | Linear


class Function(Constraint):
    """`result = f(inputs)`."""

    result: int
    needs = BOTH

    def inputs(self) -> Iterable[int]:
        raise NotImplementedError

    def variables(self) -> Iterable[int]:
        return (self.result, *self.inputs())


class Reified(Function):
    """`literal` is true exactly when `body` holds."""

    def __init__(self, literal: int, body: Condition) -> None:
        self.literal, self.body, self.result = literal, body, abs(literal)

    def inputs(self) -> Iterable[int]:
        return self.body.variables()


class Sum(Function):
    """An equation solved for one of its variables. Only `definitions` makes these."""

    stands_alone = False  # nothing reads the result, so only its domain matters

    def __init__(self, result: int, terms: Terms, constant: int) -> None:
        self.result, self.terms, self.constant = result, terms, constant

    def inputs(self) -> Iterable[int]:
        return self.terms


class Extremum(Function):
    """The maximum of `items` if `sign` is 1, and the minimum if it is -1."""

    def __init__(self, result: int, items: list[int], sign: int, is_absolute: bool = False) -> None:
        self.result, self.items, self.sign = result, items, sign
        self.is_absolute = is_absolute  # it was made from a variable and its negation

    def inputs(self) -> Iterable[int]:
        return self.items


class Element(Function):
    def __init__(self, result: int, index: int, items: dict[int, int]) -> None:
        self.result, self.index, self.items = result, index, items

    def inputs(self) -> Iterable[int]:
        return (self.index, *self.items.values())


class Lookup(Function):
    """Any function of one variable. `table` covers the index's domain."""

    def __init__(self, result: int, index: int, table: dict[int, int]) -> None:
        self.result, self.index, self.table = result, index, table

    def inputs(self) -> Iterable[int]:
        return (self.index,)


class Choice(Function):
    """The weight of the one true literal, or 0. Another constraint allows at most one."""

    def __init__(self, result: int, weights: dict[int, int]) -> None:
        self.result, self.weights = result, weights

    def inputs(self) -> Iterable[int]:
        return map(abs, self.weights)


class Arithmetic(Function):
    """A divisor's domain never holds 0."""

    def __init__(self, result: int, operation: str, x: int, y: int) -> None:
        self.result, self.operation, self.x, self.y = result, operation, x, y

    def inputs(self) -> Iterable[int]:
        return (self.x, self.y)


class OnArray(Constraint):
    def __init__(self, items: list[int]) -> None:
        self.items = items

    def variables(self) -> Iterable[int]:
        return self.items


class AllDifferent(OnArray):
    def __init__(self, items: list[int], exempt: Domain) -> None:
        self.items, self.exempt = items, exempt


class Inverse(OnArray):
    """Each side maps its indices to variables."""

    def __init__(self, forward: dict[int, int], backward: dict[int, int]) -> None:
        self.forward, self.backward, self.items = forward, backward, [*forward.values(), *backward.values()]


class Table(OnArray):
    def __init__(self, items: list[int], rows: list[tuple[int, ...]]) -> None:
        self.items, self.rows = items, rows


class Diagram(OnArray):
    """The items spell a path from `root`. Each layer lists its edges as (tail, value, head)."""

    def __init__(self, items: list[int], root: int, layers: list[list[tuple[int, int, int]]]) -> None:
        self.items, self.root, self.layers = items, root, layers


class SingleCycle(OnArray):
    """In a permutation of `first..`, the nodes that move form one cycle."""

    def __init__(self, items: list[int], first: int) -> None:
        self.items, self.first = items, first


class Cumulative(Constraint):
    """Each task is (start, duration, demand)."""

    def __init__(self, tasks: list[tuple[int, int, int]], capacity: int) -> None:
        self.tasks, self.capacity = tasks, capacity

    def variables(self) -> Iterable[int]:
        return (self.capacity, *chain.from_iterable(self.tasks))


class NoOverlap(Constraint):
    """Each box has an (origin, size) for each dimension. Unless `strict`, empty boxes are exempt."""

    def __init__(self, boxes: list[tuple[tuple[int, int], ...]], strict: bool) -> None:
        self.boxes, self.strict = boxes, strict

    def variables(self) -> Iterable[int]:
        return [variable for box in self.boxes for side in box for variable in side]


def inherit(new: Constraint, old: Constraint) -> Constraint:
    new.origin = old.origin
    return new


def body_of(constraint: Constraint) -> Constraint:
    return constraint.body if isinstance(constraint, Reified) else constraint


def annotated_encoder(constraint: Constraint) -> str:
    origin = constraint.origin
    return (origin and origin.annotations and model.text_argument(origin.annotations, "linenc_encoder")) or ""
