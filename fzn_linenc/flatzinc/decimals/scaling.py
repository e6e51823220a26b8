"""Restates float constraints over counts of their variables' units."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor
from typing import Any

from fzn_linenc.domain import UNBOUNDED, Domain
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.decimals.functions import exponent, inputs_and_result
from fzn_linenc.flatzinc.decimals.literals import is_doubtful
from fzn_linenc.flatzinc.decimals.spacing import SCALED_BITS, Spacing, too_fine
from fzn_linenc.flatzinc.decimals.sums import Number, Real, Sum, collect, common_unit, ranges
from fzn_linenc.flatzinc.decimals.tables import needs_table
from fzn_linenc.flatzinc.model import INTRODUCED, Constraint, Operand, Variable


class Scaler:
    _source: Constraint  # what is being restated

    def __init__(self, variables: list[Variable], spacing: Spacing) -> None:
        self._variables, self._spacing = variables, spacing
        self._copies: dict[tuple[Real, Number], Variable] = {}
        self._made: list[Constraint] = []

    def restate(self, source: Constraint, linear: Sum | None) -> list[Constraint]:
        """Integer constraints that mean the same as `source`, and keep its names and place."""
        self._source, self._made = source, []
        if linear:
            weights = {x: weight * self._spacing.unit(x) for x, weight in linear.weights.items()}
            self._sum(linear._replace(weights=weights))
            if weights and is_doubtful(linear.constant, unit := common_unit(weights.values())):
                self._spacing.doubt(source.describe(), linear.constant, unit)
        elif needs_table(source):
            self._table(*source.args)
        else:
            _FUNCTIONS[source.name](self, *source.args)
        return self._made

    def _sum(self, counts: Sum) -> None:
        weights, relation, constant, flag = counts
        constant = constant if weights else (constant > 0) - (constant < 0)
        unit = common_unit([*weights.values(), constant if relation in ("eq", "ne") else 0])
        bound = ceil(constant / unit) - 1 if relation == "lt" else floor(constant / unit)
        whole = [weight // unit for weight in weights.values()]
        name, args = f"int_lin_{relation.replace('lt', 'le')}", [whole, list(weights), bound]
        if relation == "eq" and not bound and sorted(whole) == [-1, 1]:
            name, args = "int_eq", list(weights)
        if flag is True:
            self._post(name, *args)
        else:
            self._post(f"{name}_reif", *args, flag)

    def _choice(self, *args: Any) -> None:
        """The result is an input or its negative, so one unit serves for all."""
        unit = common_unit(map(self._spacing.unit, inputs_and_result(self._source)[0]))
        index = list(args[:1]) if self._source.name.endswith("element") else []
        scaled = [
            [self._count(item, unit) for item in arg] if type(arg) is list else self._count(arg, unit)
            for arg in args[len(index) :]
        ]
        self._post(self._source.name.replace("float", "int"), *index, *scaled)

    def _domain(self, item: Real, bounds: list[Number], holes: list[Number]) -> None:
        """A variable's is in its counts already."""
        if not isinstance(item, Variable) and (_is_among(item, holes) or not _is_among(item, bounds)):
            self._post("bool_clause", [], [])

    def _product(self, a: Variable, b: Variable, product: Real) -> None:
        self._post("int_times", a, b, self._count(product, self._spacing.unit(a) * self._spacing.unit(b)))

    def _power(self, base: Real, _: Real, power: Real) -> None:
        unit, times = self._spacing.unit(base) or 1, exponent(self._source)
        self._post("int_pow", self._count(base, unit), times, self._count(power, unit**times))

    def _quotient(self, a: Real, b: Variable, quotient: Real) -> None:
        unit = self._spacing.unit
        if multiple := self._spacing.common_multiple(b):
            rows = [(count, multiple // count) for count in b.domain if count]
            reciprocal = self._new_variable(Domain.of([inverse for _, inverse in rows]))
            self._post("linenc_table", [b, reciprocal], [cell for row in rows for cell in row])
            above = Fraction(unit(a) or 1)
            result = self._count(quotient, above / unit(b) / multiple)
            self._post("int_times", self._count(a, above), reciprocal, result)
        else:
            step = unit(quotient) or 1
            self._post("int_ne", b, 0)
            self._post("int_times", self._count(quotient, step), b, self._count(a, step * unit(b)))

    def _table(self, *args: Real) -> None:
        if (table := self._spacing.table(self._source)) is None:
            cause = "is not linear, and its argument has too many values for a table, or too large ones"
            raise InputError(f"{self._source.describe()} {cause}", self._source.line)
        unit, inputs = common_unit(table.values()), [x for x in args[:-1] if isinstance(x, Variable)]
        cells = [cell for counts, value in table.items() for cell in (*counts, value // unit)]
        self._post("linenc_table", [*inputs, self._count(args[-1], unit)], cells)

    def _count(self, item: Real, unit: Number) -> Operand:
        """How many of `unit` make `item`. From here on, that must be a whole number."""
        ratio = Fraction(self._spacing.unit(item) if isinstance(item, Variable) else item) / unit
        if not isinstance(item, Variable):
            if ratio.denominator == 1:
                return ratio.numerator
            self._post("bool_clause", [], [])
            return 0
        if ratio == 1:
            return item
        if (item, unit) not in self._copies:
            counts = UNBOUNDED
            if item.domain.bounded:
                counts = Domain.span(ceil(item.domain.lo * ratio), floor(item.domain.hi * ratio))
            self._copies[item, unit] = self._new_variable(counts)
        # Each user repeats the link, so that a constraint keeps its meaning when others are taken away.
        self._sum(collect([(ratio, item), (-1, self._copies[item, unit])]))
        return self._copies[item, unit]

    def _new_variable(self, domain: Domain) -> Variable:
        self._check([domain.lo, domain.hi] if domain is not UNBOUNDED else [])
        number = len(self._variables) + 1
        self._variables.append(Variable(number, f"X_INTRODUCED_scaled_{number}_", domain, INTRODUCED))
        return self._variables[-1]

    def _post(self, name: str, *args: Any) -> None:
        for arg in args:
            self._check(arg if type(arg) is list else [arg])
        self._made.append(self._source._replace(name=name, args=list(args)))

    def _check(self, items: list[Any]) -> None:
        if any(type(item) is int and item.bit_length() > SCALED_BITS for item in items):
            raise too_fine(self._source.describe(), self._source.line)


def fits(linear: Sum, spacing: Spacing) -> bool:
    """Whether its integer form is short enough."""
    weights = [weight * spacing.unit(x) for x, weight in linear.weights.items()]
    unit = common_unit([*weights, linear.constant if linear.relation in ("eq", "ne") else 0])
    return all(
        (number // unit).bit_length() < SCALED_BITS for number in [*weights, linear.constant] if weights
    )


def _is_among(number: Number, ends: list[Number]) -> bool:
    return any(lo <= number <= hi for lo, hi in ranges(ends))


_FUNCTIONS: dict[str, Callable[..., None]] = {
    **dict.fromkeys(("float_abs", "float_min", "float_max"), Scaler._choice),
    **dict.fromkeys(("array_float_minimum", "array_float_maximum"), Scaler._choice),
    **dict.fromkeys(("array_float_element", "array_var_float_element"), Scaler._choice),
    "float_dom": Scaler._domain,
    "float_times": Scaler._product,
    "float_pow": Scaler._power,
    "float_div": Scaler._quotient,
}
