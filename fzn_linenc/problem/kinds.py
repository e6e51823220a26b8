"""The kinds of constraint, over numbered integer variables.

A Boolean is a variable over 0..1, and a literal is its number, negated for "is 0". Constants are fixed
variables, so every argument is a variable. A constraint never changes, so problems may share it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, Self, TypeVar, dataclass_transform

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc import model

Relation = Literal["<=", "=", "!="]
Terms = Mapping[int, int]  # the coefficient of each variable
Row = tuple[int, ...]
Layers = Sequence[Sequence[tuple[int, int, int]]]  # each lists its edges as (tail, value, head)
Box = tuple[tuple[int, int], ...]  # an (origin, size) for each dimension

# Which halves of `result = f(...)` the rest of the problem relies on.
FLOOR, CEILING, BOTH = 1, 2, 3  # result >= f, result <= f

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def _immutable(kind: type[T]) -> type[T]:
    kind.__doc__ = kind.__doc__ or kind.__name__  # or `dataclass` takes its time to write one
    return dataclass(frozen=True, eq=False, repr=False)(kind)


@_immutable
class Constraint:
    origin: model.Constraint | None = field(default=None, kw_only=True)

    def variables(self) -> Iterable[int]:
        raise NotImplementedError

    def but(self, **changes: Any) -> Self:
        """As `dataclasses.replace`, which is five times slower."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), **changes)
        return twin


@_immutable
class Clause(Constraint):
    literals: Sequence[int]

    def variables(self) -> Iterable[int]:
        return map(abs, self.literals)


@_immutable
class Parity(Constraint):
    """An odd number of the literals are true."""

    literals: Sequence[int]

    def variables(self) -> Iterable[int]:
        return map(abs, self.literals)


@_immutable
class Member(Constraint):
    variable: int
    values: Domain

    def variables(self) -> Iterable[int]:
        return (self.variable,)


@_immutable
class Linear(Constraint):
    terms: Terms
    relation: Relation
    bound: int
    names: int = 0  # the variable that this equation gives a name to, if one is known

    def variables(self) -> Iterable[int]:
        return self.terms.keys()

    def negated(self) -> "Linear":
        if self.relation == "<=":
            return Linear(opposite_terms(self.terms), "<=", -self.bound - 1)
        return Linear(self.terms, "!=" if self.relation == "=" else "=", self.bound)


Condition = Clause | Parity | Member | Linear


@_immutable
class Function(Constraint):
    """`result = f(inputs)`."""

    needs: int = field(default=BOTH, kw_only=True)

    if TYPE_CHECKING:

        @property
        def result(self) -> int: ...

    def inputs(self) -> Iterable[int]:
        raise NotImplementedError

    def variables(self) -> Iterable[int]:
        return (self.result, *self.inputs())


@_immutable
class Reified(Function):
    """`literal` is true exactly when `body` holds."""

    literal: int
    body: Condition

    @property
    def result(self) -> int:
        return abs(self.literal)

    def inputs(self) -> Iterable[int]:
        return self.body.variables()


@_immutable
class Sum(Function):
    """An equation solved for one of its variables. Only `definitions` makes these."""

    result: int
    terms: Terms
    constant: int
    stands_alone: bool = False  # nothing reads the result, so only its domain matters

    def inputs(self) -> Iterable[int]:
        return self.terms.keys()

    def equation(self) -> Linear:
        return Linear({**self.terms, self.result: -1}, "=", -self.constant, self.result, origin=self.origin)


@_immutable
class Extremum(Function):
    """The maximum of `items` if `sign` is 1, and the minimum if it is -1."""

    result: int
    items: Sequence[int]
    sign: int
    is_absolute: bool = False  # it was made from a variable and its negation

    def inputs(self) -> Iterable[int]:
        return self.items


@_immutable
class Element(Function):
    result: int
    index: int
    items: Mapping[int, int]

    def inputs(self) -> Iterable[int]:
        return (self.index, *self.items.values())


@_immutable
class Lookup(Function):
    """Any function of one variable. `table` covers the index's domain."""

    result: int
    index: int
    table: Mapping[int, int]

    def inputs(self) -> Iterable[int]:
        return (self.index,)


@_immutable
class Choice(Function):
    """The weight of the one true literal, or 0. Another constraint allows at most one."""

    result: int
    weights: Mapping[int, int]

    def inputs(self) -> Iterable[int]:
        return map(abs, self.weights)


@_immutable
class Arithmetic(Function):
    """A divisor's domain never holds 0."""

    result: int
    operation: str
    x: int
    y: int

    def inputs(self) -> Iterable[int]:
        return (self.x, self.y)


class OnArray(Constraint):
    if TYPE_CHECKING:

        @property
        def items(self) -> Sequence[int]: ...

    def variables(self) -> Iterable[int]:
        return self.items


@_immutable
class AllDifferent(OnArray):
    items: Sequence[int]
    exempt: Domain


@_immutable
class Inverse(OnArray):
    """Each side maps its indices to variables."""

    forward: Mapping[int, int]
    backward: Mapping[int, int]

    @property
    def items(self) -> Sequence[int]:
        return [*self.forward.values(), *self.backward.values()]


@_immutable
class Table(OnArray):
    items: Sequence[int]
    rows: Sequence[Row]
    affine: Row = ()  # if it only lists an equation: the first item, as a constant and a factor of each other

    def as_sum(self) -> Sum:
        (index, *parts), (constant, *factors) = self.items, self.affine
        return Sum(index, dict(zip(parts, factors)), constant)


@_immutable
class Diagram(OnArray):
    """The items spell a path from `root`."""

    items: Sequence[int]
    root: int
    layers: Layers


@_immutable
class SingleCycle(OnArray):
    """In a permutation of `first..`, the nodes that move form one cycle."""

    items: Sequence[int]
    first: int


@_immutable
class Cumulative(Constraint):
    """Each task is (start, duration, demand)."""

    tasks: Sequence[tuple[int, int, int]]
    capacity: int

    def variables(self) -> Iterable[int]:
        return (self.capacity, *chain.from_iterable(self.tasks))


@_immutable
class NoOverlap(Constraint):
    """Unless `strict`, empty boxes are exempt."""

    boxes: Sequence[Box]
    strict: bool

    def variables(self) -> Iterable[int]:
        return [variable for box in self.boxes for side in box for variable in side]


C = TypeVar("C", bound=Constraint)


def inherit(new: C, old: Constraint) -> C:
    return new if new.origin is old.origin else new.but(origin=old.origin)


def body_of(constraint: Constraint) -> Constraint:
    return constraint.body if isinstance(constraint, Reified) else constraint


def with_body(constraint: Constraint, body: Condition) -> Constraint:
    """The constraint with another condition in the place of `body_of(constraint)`."""
    if isinstance(constraint, Reified):
        return constraint if body is constraint.body else constraint.but(body=body)
    return inherit(body, constraint)


def opposite_terms(terms: Terms) -> Terms:
    return {variable: -coefficient for variable, coefficient in terms.items()}


def annotated_encoder(constraint: Constraint) -> str:
    origin = constraint.origin
    return (origin and origin.annotations and model.text_argument(origin.annotations, "linenc_encoder")) or ""
