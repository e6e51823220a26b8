"""Restates constraints on continuous variables as guarded rows.

Every choice that is not linear, such as which item is the maximum, becomes a new Boolean. Once the integers
and Booleans have values, what is left is a linear program.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import lcm
from typing import Any, Literal

from fzn_linenc.domain import BOOLEAN, UNBOUNDED, Domain
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.continuous import GuardedRow, Quotient
from fzn_linenc.flatzinc.decimals.cases import literal
from fzn_linenc.flatzinc.decimals.functions import inputs_and_result
from fzn_linenc.flatzinc.decimals.literals import FAR, given_way
from fzn_linenc.flatzinc.decimals.sums import Number, Real, Statement, Sum, collect, common_unit, ranges
from fzn_linenc.flatzinc.decimals.tables import needs_table
from fzn_linenc.flatzinc.model import INTRODUCED, BoolVariable, Constraint, FloatVariable, Variable
from fzn_linenc.thresholds import LIMITS

Terms = list[tuple[Number, Any]]  # each weight with its variable or number
Relation = Literal["le", "lt", "eq"]


class NotLinear(InputError):
    """A constraint that has no rows."""


class Lineariser:
    """It leaves the model as it is. `variables` and `constraints` are what must be added to it."""

    _source: Constraint  # what is being restated

    def __init__(self, count: int, continuous: Iterable[Variable], needs: Callable[[int], bool]) -> None:
        """The model has `count` variables. `needs` says whether a literal must imply its comparison."""
        self.continuous = set(continuous)
        self.rows: list[GuardedRow] = []
        self.choices: list[tuple[int, list[Quotient]]] = []
        self.variables: list[Variable] = []
        self.constraints: list[Constraint] = []
        self.comparisons: list[Sum] = []  # whose flags are new, and only imply them
        self._count, self._needs = count, needs
        self._tests: dict[tuple[Variable, int], BoolVariable] = {}
        self._bits: dict[Variable, list[BoolVariable]] = {}

    def add(self, statement: Statement) -> None:
        _, self._source, linear = statement
        if linear:
            self._sum(linear)
        elif self._source.name in _FUNCTIONS and not needs_table(self._source):
            _FUNCTIONS[self._source.name](self, *self._source.args)
        else:
            raise self._refusal(
                "is not linear, and its argument is continuous or has too many values for a table"
            )

    def quotient(self, terms: Terms) -> Quotient:
        """The sum, over the entries that its variables have in a solution."""
        weights, _, negated, _ = collect(terms)
        scaled = {x.number: weight * self._unit(x) for x, weight in weights.items()}
        divisor = lcm(negated.denominator, *[weight.denominator for weight in scaled.values()])
        return Quotient({x: int(w * divisor) for x, w in scaled.items()}, int(-negated * divisor), divisor)

    def _unit(self, x: Variable) -> Number:
        return Fraction(*x.unit) if isinstance(x, FloatVariable) and x not in self.continuous else 1

    def _row(self, terms: Terms, relation: Relation, guard: int = 0) -> None:
        """The sum stands in that relation to 0."""
        weights, constant, _ = self.quotient(terms)
        common = int(common_unit([*weights.values(), constant]))
        reduced = {x: weight // common for x, weight in weights.items()}
        self.rows.append(GuardedRow(reduced, relation, -constant // common, guard))

    def _sum(self, linear: Sum) -> None:
        terms: Terms = [*[(weight, x) for x, weight in linear.weights.items()], (-1, linear.constant)]
        negated: Terms = [(-weight, item) for weight, item in terms]
        if isinstance(linear.flag, Variable):
            guards = {truth: sign * linear.flag.number for truth, sign in ((True, 1), (False, -1))}
            guards = {truth: guard for truth, guard in guards.items() if self._needs(guard)}
        else:
            guards = {bool(linear.flag): 0}
        for truth, guard in guards.items():
            match linear.relation, truth:
                case ("eq", True) | ("ne", False):
                    self._row(terms, "eq", guard)
                case "eq" | "ne", _:
                    below, above = self._sides(linear, truth) if guard else self._one_of(2)
                    self._row(terms, "lt", below)
                    self._row(negated, "lt", above)
                case relation, _:
                    is_strict = (relation == "lt") == truth
                    self._row(terms if truth else negated, "lt" if is_strict else "le", guard)

    def _domain(self, x: Variable, bounds: list[Number], holes: list[Number]) -> None:
        spans = sorted([(lo, hi) for lo, hi in ranges(bounds) if lo <= hi])
        if not spans:
            self._row([(1, 1)], "le")
            return
        for sign, end in (-1, spans[0][0]), (1, max([hi for _, hi in spans])):
            if sign * end < FAR:
                self._row([(sign, x), (-1, given_way(sign * end) if x.is_defined else sign * end)], "le")
        for (lo, is_lo_out), (hi, is_hi_in) in _gaps(spans, ranges(holes)):
            below, above = self._one_of(2)
            self._row([(1, x), (-1, lo)], "le" if is_lo_out else "lt", below)
            self._row([(-1, x), (1, hi)], "lt" if is_hi_in else "le", above)

    def _extremum(self, *_: Any) -> None:
        items, result = inputs_and_result(self._source)
        sign = -1 if "min" in self._source.name else 1
        cases: list[Terms] = [[(1, item)] for item in items]
        cases += [[(-1, items[0])]] if self._source.name == "float_abs" else []
        for case, guard in zip(cases, self._one_of(len(cases))):
            [(weight, item)] = case
            self._row([(sign * weight, item), (-sign, result)], "le")
            self._row([(-sign * weight, item), (sign, result)], "le", guard)
        self._choice(result, cases)

    def _element(self, index: Variable | int, items: list[Any], result: Real) -> None:
        places = Domain.span(1, len(items))
        self._post("set_in", index, places)
        if not isinstance(index, Variable):
            self._row([(1, items[index - 1]), (-1, result)] if index in places else [], "eq")
            return
        cases = [(items[i - 1], self._test(index, i)) for i in index.domain & places]
        if any(isinstance(item, Variable) for item, _ in cases):
            for item, is_chosen in cases:
                self._row([(1, item), (-1, result)], "eq", is_chosen.number)
        else:
            self._row([*cases, (-1, result)], "eq")
        self._choice(result, [[(1, item)] for item, _ in cases])

    def _product(self, a: Variable, b: Variable, product: Real) -> None:
        """One factor is split into bits, and each bit switches a copy of the other on or off."""
        factors = [x for x in (a, b) if x not in self.continuous and x.domain.bounded]
        whole = min(factors, key=lambda x: x.domain.hi - x.domain.lo, default=None)
        if whole is None or (whole.domain.hi - whole.domain.lo).bit_length() > LIMITS.widest_factor_bits:
            raise self._refusal("is not linear: each factor is continuous, or has too many values")
        other, unit = b if whole is a else a, self._unit(whole)
        terms: Terms = [(unit * whole.domain.lo if whole.domain.size else 0, other), (-1, product)]
        for place, bit in enumerate(self._bits_of(whole)):
            copy = self._new(FloatVariable, UNBOUNDED)
            self.continuous.add(copy)
            self._row([(1, copy), (-1, other)], "eq", bit.number)
            self._row([(1, copy)], "eq", -bit.number)
            self._choice(copy, [[(1, other)], []])
            terms.append((unit * (1 << place), copy))
        self._row(terms, "eq")

    def _quotient(self, a: Real, b: Variable, quotient: Real) -> None:
        if b in self.continuous:
            self._sum(Sum({b: 1}, "ne", 0))
        else:
            self._post("int_ne", b, 0)
        if isinstance(quotient, Variable):
            self._product(quotient, b, a)
        else:
            self._row([(quotient, b), (-1, a)], "eq")

    def _power(self, base: Real, times: Number, power: Real) -> None:
        if not isinstance(base, Variable):
            self._row([(1, base ** int(times)), (-1, power)], "eq")
        elif times <= 1:
            self._row([(1, base if times else 1), (-1, power)], "eq")
        else:
            raise self._refusal("is not linear, and its base is continuous or has too many digits")

    def _choice(self, result: Real, cases: list[Terms]) -> None:
        if isinstance(result, Variable) and result in self.continuous and cases:
            self.choices.append((result.number, list(map(self.quotient, cases))))

    def _one_of(self, count: int) -> list[int]:
        """Guards of which one is true."""
        if count <= 2:
            return [0] if count == 1 else [(first := literal(self._flag())), -first]
        flags = [self._flag() for _ in range(count)]
        self._post("bool_clause", flags, [])
        return list(map(literal, flags))

    def _sides(self, linear: Sum, truth: bool) -> list[int]:
        """Guards for a sum below and above its constant, of which one is true if its flag has that truth."""
        below, above = self._flag(), self._flag()
        self._post("bool_clause", [below, above, *[linear.flag] * (not truth)], [linear.flag] * truth)
        negated = {x: -weight for x, weight in linear.weights.items()}
        self.comparisons += (
            Sum(linear.weights, "lt", linear.constant, below),
            Sum(negated, "lt", -linear.constant, above),
        )
        return [below.number, above.number]

    def _test(self, x: Variable, value: int) -> BoolVariable:
        if (x, value) not in self._tests:
            self._tests[x, value] = self._flag()
            self._post("int_eq_reif", x, value, self._tests[x, value])
        return self._tests[x, value]

    def _bits_of(self, x: Variable) -> list[BoolVariable]:
        """Of its distance from its least value."""
        if x not in self._bits:
            width = (x.domain.hi - x.domain.lo).bit_length() if x.domain.size else 0
            bits = self._bits[x] = [self._flag() for _ in range(width)]
            if bits:
                self._post(
                    "int_lin_eq", [1, *[-1 << place for place in range(width)]], [x, *bits], x.domain.lo
                )
        return self._bits[x]

    def _flag(self) -> BoolVariable:
        flag = self._new(BoolVariable, BOOLEAN)
        assert isinstance(flag, BoolVariable)
        return flag

    def _new(self, kind: type[Variable], domain: Domain) -> Variable:
        number = self._count + len(self.variables) + 1
        self.variables.append(kind(number, f"X_INTRODUCED_linear_{number}_", domain, INTRODUCED))
        return self.variables[-1]

    def _post(self, name: str, *args: Any) -> None:
        self.constraints.append(self._source._replace(name=name, args=list(args)))

    def _refusal(self, cause: str) -> NotLinear:
        advice = "To search on a grid, give its step, as in --float-step 0.01"
        return NotLinear(f"{self._source.describe()} {cause}. {advice}", self._source.line)


Edge = tuple[Number, bool]  # the place just before a number, or with True just after it


def _gaps(spans: list[tuple[Number, Number]], holes: list[tuple[Number, Number]]) -> list[tuple[Edge, Edge]]:
    """The stretches between the ends of a domain that it leaves out."""
    left_out = [((lo, False), (hi, True)) for lo, hi in holes if lo <= hi]
    reached = spans[0][1]
    for lo, hi in spans[1:]:
        left_out += [((reached, True), (lo, False))] if reached < lo else []
        reached = max(reached, hi)
    merged: list[tuple[Edge, Edge]] = []
    for start, end in sorted(left_out):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], end)
        else:
            merged.append((start, end))
    return merged


_FUNCTIONS: dict[str, Callable[..., None]] = {
    **dict.fromkeys(("float_abs", "float_min", "float_max"), Lineariser._extremum),
    **dict.fromkeys(("array_float_minimum", "array_float_maximum"), Lineariser._extremum),
    **dict.fromkeys(("array_float_element", "array_var_float_element"), Lineariser._element),
    "float_dom": Lineariser._domain,
    "float_times": Lineariser._product,
    "float_div": Lineariser._quotient,
    "float_pow": Lineariser._power,
}
