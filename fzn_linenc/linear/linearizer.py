"""Brings any linear constraint to normal form, and hands it to an encoder."""

from collections.abc import Callable, Iterable
from math import gcd

from fzn_linenc.errors import TooLargeError
from fzn_linenc.integers.base import MOST_LISTED_VALUES
from fzn_linenc.linear import binary, policy, staircase
from fzn_linenc.linear.encoders import ENCODERS
from fzn_linenc.linear.encoders.adder import Adder
from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.encoders.direct import Direct
from fzn_linenc.linear.encoders.lazy import Lazy
from fzn_linenc.linear.grouping import Grouping
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sides import Sides
from fzn_linenc.linear.staircase import Staircase
from fzn_linenc.linear.terms import Relation, Term, combined, is_wide, negated, span, staircases
from fzn_linenc.linear.usage import Usage
from fzn_linenc.sat.formula import TRUE, Escape, Formula, escape
from fzn_linenc.thresholds import LIMITS

Forced = type[Encoder] | None  # None leaves the choice to the policy
Bound = Callable[[int, Escape], None]

BYTES_PER_CLAUSE = 150  # in CaDiCaL, with watches and variables
_SHORT_FORMS = {"<=": binary.at_most, "=": binary.equal, "!=": binary.different}
_ADDER_FORMS = {"<=": Sides.at_most, "=": Sides.equal, "!=": Sides.different}


class Linearizer:
    """The one way from a linear constraint to clauses. It also counts what each encoder made."""

    def __init__(
        self,
        formula: Formula,
        settings: Settings,
        encoder: str = "auto",
        megabytes: int = 8192,
        lazy: bool = False,
    ) -> None:
        """`encoder` takes the constraints of three or more terms. `lazy` permits the lazy encoders."""
        self.formula = formula
        self.usage = Usage(formula)
        self.lazy_sums: list[Lazy] = []
        self.allowance = policy.Allowance(300_000, lazy)
        self._settings = settings
        self._default = encoder
        self._megabytes = megabytes

    def post(
        self, terms: Iterable[Term], relation: Relation, bound: int, when: int = TRUE, encoder: str = ""
    ) -> None:
        """Require `sum(terms) relation bound` whenever the literal `when` is true."""
        terms, constant = combined(terms)
        name = encoder or (self._default if len(terms) > 2 else "auto")
        if when != -TRUE:
            self._post(terms, relation, bound - constant, escape(when), self._forced(name, self._settings))

    def moving_bound(self, terms: Iterable[Term], limit: int, encoder: str = "") -> Bound:
        """Require `sum(terms) <= limit`, and return a function that requires any lower bound."""
        terms, constant = combined(terms)
        settings = self._settings._replace(moving_bound=True)
        forced = self._forced(encoder or self._default, settings)
        lo, hi = span(terms)
        if len(terms) < 2 or limit - constant < lo:
            self._post(terms, "<=", limit - constant, (), None)
            return lambda bound, unless: self._post(terms, "<=", bound - constant, unless, None)
        with_limit = min(limit - constant, hi)
        at_most = self._moving(terms, with_limit, forced, settings, forced.on_bits if forced else None)
        at_most(with_limit, ())
        return lambda bound, unless: (
            at_most(bound - constant, unless) if bound - constant < with_limit else None
        )

    def _forced(self, name: str, settings: Settings) -> Forced:
        encoder = None if name == "auto" else ENCODERS[name]
        if encoder and issubclass(encoder, Lazy) and not self.allowance.lazy:
            return encoder.eager_form(settings)
        return encoder

    def _post(
        self, terms: list[Term], relation: Relation, bound: int, unless: Escape, forced: Forced
    ) -> None:
        lo, hi = span(terms)
        possible = lo <= bound and (relation == "<=" or (bound <= hi and _reachable(terms, bound)))
        certain = hi <= bound if relation == "<=" else lo == hi == bound
        if certain or not possible:
            if certain == (relation == "!="):
                self.formula.add(*unless)
            return
        mark = self.usage.mark()
        if len(terms) <= (1 if forced else 2) and _SHORT_FORMS[relation](self.formula, terms, bound, unless):
            self.usage.charge(Direct.name, mark)
        elif forced and issubclass(forced, Adder):
            self._adder(terms, relation, bound, unless, forced)
        elif relation != "<=" and not forced and is_wide(terms):
            self._adder(terms, relation, bound, unless, Adder)
        elif relation == "<=":
            self._at_most(terms, bound, unless, forced)
        elif relation == "=":
            self._equal(terms, bound, unless, forced)
        else:
            below, above = self.formula.new_literals(2)
            self.formula.add(below, above, *unless)
            self._post(terms, "<=", bound - 1, (-below,), forced)
            self._post(negated(terms), "<=", -bound - 1, (-above,), forced)

    def _at_most(self, terms: list[Term], bound: int, unless: Escape, forced: Forced) -> None:
        switch = min(terms, key=lambda term: term[1].domain.size)
        if not forced and len(terms) == 3 and switch[1].domain.size == 2 and is_wide(terms):
            # A "big M" constraint is two difference constraints, one of them usually trivial.
            others, bound = [term for term in terms if term is not switch], bound - staircase.least(*switch)
            [height], [literal] = staircase.by_order(*switch)
            self._post(others, "<=", bound, unless, None)
            self._post(others, "<=", bound - height, (-literal, *unless), None)
        else:
            steps, constant = self._staircases(terms, forced, forced.on_bits if forced else None)
            if not self._steps_at_most(
                steps, bound - constant, unless, forced, self._settings, is_wide(terms)
            ):
                self._adder(terms, "<=", bound, unless, Adder)

    def _equal(self, terms: list[Term], bound: int, unless: Escape, forced: Forced) -> None:
        if not self._equal_by_shared_groups(terms, bound, unless, forced):
            self._post(terms, "<=", bound, unless, forced)
            self._post(negated(terms), "<=", -bound, unless, forced)

    def _equal_by_shared_groups(self, terms: list[Term], bound: int, unless: Escape, forced: Forced) -> bool:
        """Sort equal coefficients once, for both directions."""
        if not _groups(forced, self._settings) or (not forced and len(terms) <= 3 and _is_small(terms)):
            return False
        steps, constant = self._staircases(terms, forced, False)
        bound -= constant
        if 2 * bound > staircase.total(steps):
            steps, bound = [step.flipped() for step in steps], staircase.total(steps) - bound
        plan = Grouping(steps, bound, self._settings.sorter, exact=True, moving=False)
        affordable = self._capacity() if forced else self.allowance.clauses
        if not 0 < plan.size <= affordable or (
            not forced and bound <= min(step.heights[0] for step in steps)
        ):
            return False
        with self.usage.of("grouping"):
            steps = plan.build(self.formula)
        flipped, ungrouped = [step.flipped() for step in steps], self._settings._replace(grouping=False)
        return all(
            self._steps_at_most(side, most, unless, forced, ungrouped, False)
            for side, most in ((steps, bound), (flipped, staircase.total(steps) - bound))
        )

    def _steps_at_most(
        self,
        steps: list[Staircase],
        bound: int,
        unless: Escape,
        forced: Forced,
        settings: Settings,
        has_bits: bool,
    ) -> bool:
        """False if the policy wants an adder, which works on the integers' bits instead."""
        mark = self.usage.mark()
        if bound < 0:
            self.formula.add(*unless)
            return True
        steps = staircase.without_high_steps(self.formula, steps, bound, unless)
        if staircase.total(steps) > bound:
            if not has_bits and not (forced and forced.on_bits):  # which would spoil the powers of two
                steps, bound = staircase.without_low_steps(steps, bound)
            steps, divisor = staircase.divided(steps)
            choice = self._choose(steps, bound // divisor, forced, settings, self.allowance, has_bits)
            if choice.encoder is Adder:
                return False
            encoder = self._build(choice, steps, bound // divisor)
            encoder.at_most(encoder.limit, unless)
            self.usage.charge(encoder.name, mark)
        return True

    def _adder(
        self, terms: list[Term], relation: Relation, bound: int, unless: Escape, kind: type[Adder]
    ) -> None:
        with self.usage.of(kind.name):
            _ADDER_FORMS[relation](Sides(self.formula, terms, kind, self._settings), bound, unless)

    def _moving(
        self, terms: list[Term], limit: int, forced: Forced, settings: Settings, on_bits: bool | None
    ) -> Bound:
        mark = self.usage.mark()
        steps, constant = self._staircases(terms, forced, on_bits)
        steps, divisor = staircase.divided(
            staircase.without_high_steps(self.formula, steps, limit - constant, ())
        )
        room = (limit - constant) // divisor
        allowance = self.allowance._replace(clauses=LIMITS.objective_allowance)
        choice = policy.Choice(Direct, 0, settings)
        if steps:
            choice = self._choose(steps, room, forced, settings, allowance, bool(on_bits) or is_wide(terms))
        if choice.encoder is Adder and not on_bits:
            return self._moving(terms, limit, None, settings, True)
        encoder = self._build(choice, steps, room)
        self.usage.charge(encoder.name, mark)

        def at_most(bound: int, unless: Escape) -> None:
            if bound < constant:
                self.formula.add(*unless)
            else:
                encoder.at_most((bound - constant) // divisor, unless)

        return at_most

    def _staircases(
        self, terms: list[Term], forced: Forced, on_bits: bool | None
    ) -> tuple[list[Staircase], int]:
        if forced and not on_bits:
            values = sum([integer.domain.size for _, integer in terms])
            if values > min(self._capacity(), MOST_LISTED_VALUES):
                raise self._refusal(forced, values)
        return staircases(terms, on_bits)

    def _choose(
        self,
        steps: list[Staircase],
        bound: int,
        forced: Forced,
        settings: Settings,
        allowance: policy.Allowance,
        has_bits: bool,
    ) -> policy.Choice:
        if not forced:
            return policy.choose(steps, bound, settings, allowance, has_bits)
        plan = None
        if _groups(forced, settings):
            plan = Grouping(steps, bound, settings.sorter, exact=False, moving=settings.moving_bound)
        choice = policy.sized(forced, steps, bound, settings, plan)
        if choice.size > self._capacity():
            raise self._refusal(forced, choice.size)
        return choice

    def _build(self, choice: policy.Choice, steps: list[Staircase], bound: int) -> Encoder:
        if choice.grouping:
            steps, bound = choice.grouping.build(self.formula), choice.grouping.bound
        encoder = choice.encoder(self.formula, steps, bound, choice.settings)
        if isinstance(encoder, Lazy):
            self.lazy_sums.append(encoder)
        return encoder

    def _capacity(self) -> int:
        return (self._megabytes << 20) // BYTES_PER_CLAUSE - self.formula.clauses

    def _refusal(self, encoder: type[Encoder], clauses: int) -> TooLargeError:
        return TooLargeError(
            f"the encoder {encoder.name} needs about {clauses:,} clauses, too many for {self._megabytes} MB;"
            " the encoder adder is the smallest, and auto picks the strongest that fits"
        )


def _groups(forced: Forced, settings: Settings) -> bool:
    if forced is None:
        return settings.grouping is not False
    return not forced.on_bits and (forced.groups if settings.grouping is None else settings.grouping)


def _reachable(terms: list[Term], total: int) -> bool:
    return not terms or total % gcd(*[coefficient for coefficient, _ in terms]) == 0


def _is_small(terms: list[Term]) -> bool:
    """Whether direct clauses for a three-term constraint are no larger than a merge."""
    a, b = sorted([integer.domain.size for _, integer in terms])[:2]
    return a * b <= LIMITS.direct_triple_ratio * (a + b)
