"""Integers, and the sums and comparisons that Python's operators make of them."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heappop, heappush
from itertools import count
from typing import Any, SupportsIndex

from fzn_linenc.api import checks
from fzn_linenc.api.numbering import Bridge
from fzn_linenc.errors import LinencError
from fzn_linenc.integers import Integer

_serials = count()


class Expression:
    """A sum of integers with coefficients, and a constant. Comparing one gives a `Constraint`."""

    def __init__(self, parts: Iterable[tuple[int, Expression]] = (), constant: int = 0) -> None:
        # Operands are kept as they are, so that `sum` takes linear time.
        self._parts, self._constant, self._serial = list(parts), constant, next(_serials)

    @property
    def lo(self) -> int:
        """The least value that the domains allow."""
        coefficients, constant = self._flattened()
        return constant + sum([min(c * x.lo, c * x.hi) for x, c in coefficients.items()])

    @property
    def hi(self) -> int:
        """The greatest value that the domains allow."""
        return -(-self).lo

    def value(self, model: Iterable[int]) -> int:
        """The value in a model that was found after the latest use of these variables."""
        coefficients, constant = self._flattened()
        if len(bridges := {x._bridge for x in coefficients}) > 1:
            raise LinencError("this sum mixes the variables of different Encoders")
        terms = [(coefficient, x._integer) for x, coefficient in coefficients.items()]
        return constant + sum([bridge.total(terms, model) for bridge in bridges])

    def __add__(self, other: Operand) -> Expression:
        return Expression([(1, self), (1, _operand(other))])

    def __radd__(self, other: Operand) -> Expression:
        return self + other

    def __sub__(self, other: Operand) -> Expression:
        return Expression([(1, self), (-1, _operand(other))])

    def __rsub__(self, other: Operand) -> Expression:
        return -self + other

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def __mul__(self, factor: SupportsIndex) -> Expression:
        if isinstance(factor, Expression):
            self._refuse()
        return Expression([(checks.whole(factor, "a coefficient"), self)])

    def __rmul__(self, factor: SupportsIndex) -> Expression:
        return self * factor

    def _refuse(self, *_: object) -> Any:
        raise LinencError("only linear expressions can be encoded: use +, - and * by an integer")

    __truediv__ = __floordiv__ = __mod__ = __pow__ = __abs__ = _refuse

    def __le__(self, other: Operand) -> Constraint:
        return Constraint(self - other, "<=")

    def __lt__(self, other: Operand) -> Constraint:
        return Constraint(self - other, "<")

    def __ge__(self, other: Operand) -> Constraint:
        return Constraint(self - other, ">=")

    def __gt__(self, other: Operand) -> Constraint:
        return Constraint(self - other, ">")

    def __eq__(self, other: object) -> Constraint:  # type: ignore[override]
        return self._equation(other, "==")

    def __ne__(self, other: object) -> Constraint:  # type: ignore[override]
        return self._equation(other, "!=")

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return _sum_text(*self._flattened())

    def _equation(self, other: Any, relation: str) -> Constraint:
        """Lists and dictionaries compare their members, so for a lone variable it also tests identity."""
        if not isinstance(other, Expression | SupportsIndex) or getattr(other, "shape", None):
            return NotImplemented  # type: ignore[no-any-return]
        truth = (self is other) == (relation == "==") if isinstance(self, IntVar) else None
        return Constraint(self - other, relation, truth)

    def _flattened(self) -> tuple[dict[IntVar, int], int]:
        """A sum is younger than its parts. So, youngest first, even a shared part is seen only once."""
        factors: dict[Expression, int] = {self: 1}
        waiting: list[tuple[int, Expression]] = [(0, self)]
        constant = 0
        found: list[tuple[IntVar, int]] = []
        while waiting:
            factor = factors[node := heappop(waiting)[1]]
            constant += factor * node._constant
            if isinstance(node, IntVar) and factor:
                found.append((node, factor))
            for coefficient, part in node._parts:
                if part not in factors:
                    heappush(waiting, (-part._serial, part))
                factors[part] = factors.get(part, 0) + factor * coefficient
        return dict(reversed(found)), constant


Operand = Expression | SupportsIndex


class IntVar(Expression):
    """An integer made by an `Encoder`. Its literals are in the numbering of the caller's pool."""

    def __init__(self, bridge: Bridge, integer: Integer, name: str) -> None:
        super().__init__()
        self.name = name
        self._bridge, self._integer = bridge, integer

    @property
    def lo(self) -> int:
        return self._integer.domain.lo

    @property
    def hi(self) -> int:
        return self._integer.domain.hi

    def at_least(self, value: int) -> int:
        return self._bridge.theirs(self._integer.at_least(checks.whole(value, "a value")))

    def at_most(self, value: int) -> int:
        return -self.at_least(checks.whole(value, "a value") + 1)

    def equals(self, value: int) -> int:
        return self._bridge.theirs(self._integer.equals(checks.whole(value, "a value")))

    def __repr__(self) -> str:
        runs = [str(lo) if lo == hi else f"{lo}..{hi}" for lo, hi in self._integer.domain.ranges]
        return f"IntVar({self.name} in {', '.join(runs if len(runs) <= 8 else [*runs[:3], '...', runs[-1]])})"


class Constraint:
    """A comparison, for `Encoder.add`."""

    def __init__(self, difference: Expression, relation: str, truth: bool | None = None) -> None:
        self._difference, self._relation, self._truth = difference, relation, truth

    def __bool__(self) -> bool:
        if self._truth is None:
            raise LinencError(
                f"{self!r} is neither true nor false; give it to `Encoder.add`, and split a chain such as"
                " `a <= x <= b` in two"
            )
        return self._truth

    def __repr__(self) -> str:
        coefficients, constant = self._difference._flattened()
        return f"{_sum_text(coefficients, 0)} {self._relation} {-constant}"


def _operand(other: Any) -> Expression:
    return other if isinstance(other, Expression) else Expression((), checks.whole(other, "a constant"))


def _sum_text(coefficients: dict[IntVar, int], constant: int) -> str:
    pieces = [(c, x.name if abs(c) == 1 else f"{abs(c)}*{x.name}") for x, c in coefficients.items()]
    pieces += [(constant, str(abs(constant)))] if constant or not pieces else []
    text = "".join([f" {'-' if sign < 0 else '+'} {piece}" for sign, piece in pieces])
    return "-" * (pieces[0][0] < 0) + text[3:]
