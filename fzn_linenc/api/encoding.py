"""The linear encoders as a library, for a python-sat solver or CNF."""

from collections.abc import Iterable
from itertools import count
from typing import Any, Literal

from fzn_linenc.api import checks
from fzn_linenc.api.expressions import Constraint, Expression, IntVar
from fzn_linenc.api.numbering import Bridge
from fzn_linenc.domain import Domain
from fzn_linenc.errors import LinencError
from fzn_linenc.integers import REPRESENTATIONS, Integer, OrderInteger
from fzn_linenc.linear import encoders
from fzn_linenc.linear.encoders.lazy import Lazy
from fzn_linenc.linear.linearizer import Bound, Linearizer
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sorters import SORTERS
from fzn_linenc.linear.terms import Relation, Term, negated, span
from fzn_linenc.sat.formula import TRUE

ENCODERS: tuple[str, ...] = (
    "auto",
    *[name for name, kind in encoders.ENCODERS.items() if not issubclass(kind, Lazy)],
)
"""The names that `Encoder.add` and `Encoder.objective` take."""

Terms = Expression | Iterable[tuple[int, IntVar | int]]
Form = Literal["order", "log", "direct"]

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
_GROUPINGS = {"auto": None, "on": True, "off": False}


class Encoder:
    """Adds integers and linear constraints to `target`, with new variables from `pool`.

    `target` is a python-sat solver, a `CNF` or a list. `pool` is the `IDPool` of your own variables.
    """

    def __init__(
        self,
        target: Any,
        pool: Any,
        *,
        sorter: str = "mixed",
        grouping: bool | str | None = None,
        base: int = 0,
    ) -> None:
        checks.one_of(sorter, SORTERS, "sorter")
        if (base := checks.whole(base, "base")) < 0 or base == 1:
            raise LinencError("base must be 0 or at least 2")
        self._bridge = Bridge(target, pool)
        self._formula = self._bridge.formula
        self._linear = Linearizer(self._formula, Settings(SORTERS[sorter], _grouping(grouping), base))
        self._names = (f"x{number}" for number in count(1))

    def int_var(self, lo: int, hi: int, *, encoding: Form = "order", name: str | None = None) -> IntVar:
        """A new integer from `lo` to `hi` inclusive."""
        return self._new(Domain.span(checks.whole(lo, "lo"), checks.whole(hi, "hi")), encoding, name)

    def int_var_of(
        self, values: Iterable[int], *, encoding: Form = "order", name: str | None = None
    ) -> IntVar:
        """A new integer that takes one of `values`."""
        listed = [checks.whole(value, "a value") for value in checks.items(values, "values")]
        return self._new(Domain.of(listed), encoding, name)

    def indicator(self, literal: int, *, name: str | None = None) -> IntVar:
        """An integer that is 1 when `literal` is true, and otherwise 0."""
        return IntVar(self._bridge, self._integer_of(checks.literal(literal)), self._name(name))

    def add(
        self,
        terms: Terms | Constraint,
        relation: str | None = None,
        bound: int | None = None,
        *,
        encoder: str = "auto",
        when: int | None = None,
        iff: int | None = None,
    ) -> None:
        """Require a comparison such as `3*x + 5*y <= 31`, or else `sum(coefficient * x) relation bound`.

        The literal `when` implies the constraint. The literal `iff` is true exactly when it holds.
        """
        if isinstance(terms, Constraint) and relation is None and bound is None:
            relation, bound = terms._relation, 0
            terms = terms._difference
        if isinstance(terms, Constraint) or relation is None:
            raise LinencError(
                "add takes a comparison with integer constants, such as `3*x + 5*y <= 31`,"
                f" or else terms, a relation and a bound; it was given {terms!r}"
            )
        checks.one_of(relation, _RELATIONS, "relation")
        checks.one_of(encoder, ENCODERS, "encoder")
        if when is not None and iff is not None:
            raise LinencError("give `when` or `iff`, not both")
        summed, constant = self._terms(terms)
        bound = checks.whole(bound, "a bound") - constant
        given = iff if when is None else when
        condition = TRUE if given is None else self._bridge.ours(given)
        for name, literal in [(relation, condition), *([(_OPPOSITES[relation], -condition)] if iff else [])]:
            sign, basic, shift = _RELATIONS[name]
            self._linear.post(
                summed if sign > 0 else negated(summed), basic, sign * bound + shift, literal, encoder
            )
        self._formula.flush()

    def objective(self, terms: Terms, *, encoder: str = "auto") -> "Objective":
        """A sum to minimise. Negate it to maximise."""
        checks.one_of(encoder, ENCODERS, "encoder")
        return Objective(self._bridge, self._linear, *self._terms(terms), encoder)

    def _new(self, domain: Domain, encoding: str, name: str | None) -> IntVar:
        checks.one_of(encoding, REPRESENTATIONS, "encoding")
        if not domain.size:
            raise LinencError("an integer needs at least one value")
        name, integer = self._name(name), REPRESENTATIONS[encoding](self._formula, domain)
        self._formula.flush()
        return IntVar(self._bridge, integer, name)

    def _name(self, name: Any) -> str:
        if not isinstance(name, str | None):
            raise LinencError(f"name must be a string, not {name!r}")
        return name or next(self._names)

    def _terms(self, terms: Terms) -> tuple[list[Term], int]:
        """The terms, and a constant."""
        if isinstance(terms, Expression):
            coefficients, constant = terms._flattened()
            return [(coefficient, self._integer_of(x)) for x, coefficient in coefficients.items()], constant
        summed = []
        for term in checks.items(terms, "terms"):
            try:
                coefficient, x = term
            except (TypeError, ValueError):
                raise LinencError(f"a term must be a pair (coefficient, variable), not {term!r}") from None
            summed.append((checks.whole(coefficient, "a coefficient"), self._integer_of(x)))
        return summed, 0

    def _integer_of(self, x: IntVar | int) -> Integer:
        if not isinstance(x, IntVar):
            return OrderInteger.of_literal(self._formula, self._bridge.ours(x))
        if x._bridge is not self._bridge:
            raise LinencError("an IntVar can only be used with the Encoder that made it")
        return x._integer


class Objective:
    """A sum that can be bounded again and again. It is encoded once, for the first bound."""

    def __init__(
        self, bridge: Bridge, linear: Linearizer, terms: list[Term], constant: int, encoder: str
    ) -> None:
        self._bridge, self._linear, self._encoder = bridge, linear, encoder
        self._terms, self._constant = terms, constant
        self._lo, self._hi = (end + constant for end in span(terms))
        self._require: Bound | None = None
        self._assumptions: dict[int, int] = {}

    def tighten(self, bound: int) -> None:
        """Require from now on that the sum is at most `bound`."""
        self._hi = min(self._hi, checks.whole(bound, "a bound"))
        if self._require:
            self._require(self._hi - self._constant, ())
        self._encoded()
        self._bridge.formula.flush()

    def at_most(self, bound: int) -> int:
        """A literal that makes the sum at most `bound`. It binds only the calls that assume it."""
        if (bound := checks.whole(bound, "a bound")) >= self._hi:
            return self._bridge.theirs(TRUE)
        if bound not in self._assumptions:
            self._assumptions[bound] = self._bridge.formula.new_literal()
            self._encoded()(bound - self._constant, (-self._assumptions[bound],))
        return self._bridge.theirs(self._assumptions[bound])

    def value(self, model: Iterable[int]) -> int:
        return self._constant + self._bridge.total(self._terms, model)

    def __repr__(self) -> str:
        return f"Objective({len(self._terms)} terms, in {self._lo}..{self._hi})"

    def _encoded(self) -> Bound:
        if self._require is None:
            self._require = self._linear.moving_bound(self._terms, self._hi - self._constant, self._encoder)
        return self._require


def _grouping(given: Any) -> bool | None:
    if given is None or (not isinstance(given, str) and given in (True, False)):
        return None if given is None else bool(given)
    checks.one_of(given, _GROUPINGS, "grouping, if not True, False or None,")
    return _GROUPINGS[given]
