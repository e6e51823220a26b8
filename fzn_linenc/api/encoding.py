"""The linear encoders as a library, for a python-sat solver or CNF."""

from collections import deque
from collections.abc import Iterable
from operator import index
from typing import Any, Literal

from fzn_linenc.domain import Domain
from fzn_linenc.errors import LinencError
from fzn_linenc.integers import REPRESENTATIONS, Integer, OrderInteger
from fzn_linenc.linear import encoders
from fzn_linenc.linear.encoders.lazy import Lazy
from fzn_linenc.linear.linearizer import Linearizer
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sorters import SORTERS
from fzn_linenc.linear.terms import Relation, Term, negated, span
from fzn_linenc.sat.formula import TRUE, Clause, Formula

ENCODERS: tuple[str, ...] = (
    "auto",
    *[name for name, kind in encoders.ENCODERS.items() if not issubclass(kind, Lazy)],
)
"""The names that `Encoder.add` and `Encoder.objective` take."""

Terms = Iterable[tuple[int, "IntVar | int"]]

# Each relation as a sign for both sides, a basic relation and a shift of the bound.
_RELATIONS: dict[str, tuple[int, Relation, int]] = {
    "<=": (1, "<=", 0),
    "<": (1, "<=", -1),
    ">=": (-1, "<=", 0),
    ">": (-1, "<=", -1),
    "=": (1, "=", 0),
    "==": (1, "=", 0),
    "!=": (1, "!=", 0),
}
_OPPOSITES = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "=": "!=", "==": "!=", "!=": "="}


class Encoder:
    """Adds integers and linear constraints to `target`, with new variables from `pool`.

    `target` is a python-sat solver, a `CNF` or a list. `pool` is the `IDPool` of your own variables.
    """

    def __init__(
        self, target: Any, pool: Any, *, sorter: str = "mixed", grouping: bool | None = None, base: int = 0
    ) -> None:
        _require(sorter, SORTERS, "sorter")
        if base < 0 or base == 1:
            raise LinencError("base must be 0 or at least 2")
        self._add_clause = getattr(target, "add_clause", None) or target.append
        self._theirs = _Numbering(pool)
        self._ours: dict[int, int] = {}  # the caller's literals in the formula's own numbering
        self._formula = Formula(self._deliver)
        self._formula.flush()
        self._linear = Linearizer(self._formula, Settings(SORTERS[sorter], grouping, base))

    def int_var(self, lo: int, hi: int, *, encoding: Literal["order", "log", "direct"] = "order") -> "IntVar":
        """A new integer from `lo` to `hi` inclusive."""
        return self._new(Domain.span(_whole(lo, "lo"), _whole(hi, "hi")), encoding)

    def int_var_of(
        self, values: Iterable[int], *, encoding: Literal["order", "log", "direct"] = "order"
    ) -> "IntVar":
        """A new integer that takes one of `values`."""
        return self._new(Domain.of([_whole(value, "a value") for value in values]), encoding)

    def add(
        self,
        terms: Terms,
        relation: str,
        bound: int,
        *,
        encoder: str = "auto",
        when: int | None = None,
        iff: int | None = None,
    ) -> None:
        """Require `sum(coefficient * x) relation bound`, where each x is an `IntVar` or a literal.

        The literal `when` implies the constraint. The literal `iff` is true exactly when it holds.
        """
        _require(relation, _RELATIONS, "relation")
        _require(encoder, ENCODERS, "encoder")
        if when is not None and iff is not None:
            raise LinencError("give `when` or `iff`, not both")
        summed, bound = self._terms(terms), _whole(bound, "a bound")
        given = iff if when is None else when
        condition = TRUE if given is None else self._literal(given)
        for name, literal in [(relation, condition), *([(_OPPOSITES[relation], -condition)] if iff else [])]:
            sign, basic, shift = _RELATIONS[name]
            self._linear.post(
                summed if sign > 0 else negated(summed), basic, sign * bound + shift, literal, encoder
            )
        self._formula.flush()

    def objective(self, terms: Terms, *, encoder: str = "auto") -> "Objective":
        """A sum to minimise. Negate the coefficients to maximise."""
        _require(encoder, ENCODERS, "encoder")
        return Objective(self, self._terms(terms), encoder)

    def _new(self, domain: Domain, encoding: str) -> "IntVar":
        _require(encoding, REPRESENTATIONS, "encoding")
        if not domain.size:
            raise LinencError("an integer needs at least one value")
        integer = REPRESENTATIONS[encoding](self._formula, domain)
        self._formula.flush()
        return IntVar(self, integer)

    def _terms(self, terms: Terms) -> list[Term]:
        summed = []
        for coefficient, x in terms:
            coefficient = _whole(coefficient, "a coefficient")
            if isinstance(x, IntVar) and x._encoder is not self:
                raise LinencError("an IntVar can only be used with the Encoder that made it")
            integer = (
                x._integer
                if isinstance(x, IntVar)
                else OrderInteger.of_literal(self._formula, self._literal(x))
            )
            summed.append((coefficient, integer))
        return summed

    def _literal(self, theirs: int) -> int:
        if not (theirs := _whole(theirs, "a literal")):
            raise LinencError("0 is not a literal")
        if theirs not in self._ours:
            ours = self._formula.new_literal()
            self._ours.update({theirs: ours, -theirs: -ours})
            self._theirs.reserve(ours, theirs)
        return self._ours[theirs]

    def _export(self, ours: int) -> int:
        self._formula.flush()
        if abs(ours) == TRUE and TRUE not in self._theirs:
            self._add_clause([self._theirs[TRUE]])
        self._ours.update({self._theirs[ours]: ours, -self._theirs[ours]: -ours})
        return self._theirs[ours]

    def _deliver(self, clauses: list[Clause]) -> None:
        """The constant true gets a variable of the caller's only if some clause needs it."""
        had_constant, theirs = TRUE in self._theirs, self._theirs.__getitem__
        deque((self._add_clause([*map(theirs, clause)]) for clause in clauses if clause != (TRUE,)), maxlen=0)
        if TRUE in self._theirs and not had_constant:
            self._add_clause([self._theirs[TRUE]])

    def _decode(self, integers: list[Integer], model: Iterable[int]) -> list[int]:
        true, theirs = set(model), self._theirs

        def holds(literal: int) -> bool:  # a variable that the solver never saw is false
            if abs(literal) == TRUE:
                return literal == TRUE
            return theirs[literal] in true or (theirs[literal] < 0 and -theirs[literal] not in true)

        forms = [integer.weighted_literals() for integer in integers]
        return [
            offset + sum([weight for weight, literal in pairs if holds(literal)]) for offset, pairs in forms
        ]


class IntVar:
    """An integer made by an `Encoder`. Its literals are in the numbering of the caller's pool."""

    def __init__(self, encoder: Encoder, integer: Integer) -> None:
        self._encoder, self._integer = encoder, integer

    def at_least(self, value: int) -> int:
        return self._encoder._export(self._integer.at_least(value))

    def at_most(self, value: int) -> int:
        return -self.at_least(value + 1)

    def equals(self, value: int) -> int:
        return self._encoder._export(self._integer.equals(value))

    def value(self, model: Iterable[int]) -> int:
        """The value in a model that was found after the latest use of this variable."""
        return self._encoder._decode([self._integer], model)[0]


class Objective:
    """A sum whose bound can be lowered again and again. It is encoded once, at the first `tighten`."""

    def __init__(self, encoder: Encoder, terms: list[Term], name: str) -> None:
        self._encoder, self._terms, self._name = encoder, terms, name
        self._at_most: Any = None

    def tighten(self, bound: int) -> None:
        """Require from now on that the sum is at most `bound`."""
        bound = _whole(bound, "a bound")
        if self._at_most is None:
            self._at_most = self._encoder._linear.moving_bound(
                self._terms, min(bound, span(self._terms)[1]), self._name
            )
        else:
            self._at_most(bound, ())
        self._encoder._formula.flush()

    def value(self, model: Iterable[int]) -> int:
        values = self._encoder._decode([integer for _, integer in self._terms], model)
        return sum([coefficient * value for (coefficient, _), value in zip(self._terms, values)])


class _Numbering(dict[int, int]):
    """From the formula's literals to the caller's, taking each new variable from the pool."""

    def __init__(self, pool: Any) -> None:
        self._pool = pool

    def reserve(self, ours: int, theirs: int) -> None:
        self[ours], self[-ours] = theirs, -theirs
        self._pool.top = max(self._pool.top, abs(theirs))

    def __missing__(self, ours: int) -> int:
        variable = self._pool.id()
        self[abs(ours)], self[-abs(ours)] = variable, -variable
        return self[ours]


def _whole(number: Any, role: str) -> int:
    """NumPy's integers become Python's, which do not overflow."""
    try:
        return index(number)
    except TypeError:
        raise LinencError(f"{role} must be an integer, not {number!r}") from None


def _require(name: str, known: Iterable[str], role: str) -> None:
    if name not in known:
        raise LinencError(f"{role} must be one of {', '.join(known)}, not {name!r}")
