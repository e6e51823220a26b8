"""Finds for each float variable a unit, of which its value in any solution is a whole multiple.

Units start at integers and fixed values, and spread through the constraints that define one variable
by others. A variable that none reaches is continuous.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain
from math import ceil, floor, lcm
from typing import Any

from fzn_linenc.cached import cached
from fzn_linenc.domain import INFINITY, UNBOUNDED, Domain
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.decimals.cases import Cases, literal
from fzn_linenc.flatzinc.decimals.functions import exponent, inputs_and_result, reach
from fzn_linenc.flatzinc.decimals.literals import BOUND_ERROR, FAR, is_doubtful, is_long
from fzn_linenc.flatzinc.decimals.sums import Number, Real, Statement, Sum, common_unit, magnitude, ranges
from fzn_linenc.flatzinc.decimals.tables import Table, needs_table, tabulate
from fzn_linenc.flatzinc.model import Constraint, FloatVariable, Model, Variable

SCALED_BITS = 240  # about 72 digits: enough for a product of three literals that use all of theirs
_DIVISOR_BITS = 128  # of the common multiple of a divisor's values
_MOST_DIVISORS = 1000
_ONE = Fraction(1)

Rule = Sum | Constraint


class Spacing:
    """Sets each float variable's `unit`, and its `domain` as counts of that."""

    def __init__(
        self, model: Model, floats: list[FloatVariable], statements: list[Statement], bits: int
    ) -> None:
        """A variable whose unit or counts would pass so many `bits` gets none."""
        self._model, self._floats, self._bits = model, floats, bits
        self.too_fine: list[FloatVariable] = []
        model.doubts.clear()
        for real in floats:
            real.domain = UNBOUNDED
        rules = [linear or source for _, source, linear in statements]
        self._tables: dict[int, Table | None] = {}  # by the identity of their constraints
        self._units: dict[Variable, Fraction] = {}
        self._bounds = defaultdict[Variable, list[list[Number]]](list)
        self._holes = defaultdict[Variable, list[Number]](list)
        self._rules = [
            rule for rule in rules if isinstance(rule, Constraint) or rule.relation in ("eq", "ne")
        ]
        self._unknown = [set(_awaited(rule)) for rule in self._rules]
        self._readers = defaultdict[Variable, list[int]](list)
        for position, unknown in enumerate(self._unknown):
            for variable in unknown:
                self._readers[variable].append(position)
        self._ready = deque([i for i, unknown in enumerate(self._unknown) if len(unknown) == 1])
        self._cases = defaultdict[Variable, dict[int, tuple[Fraction, Sum]]](dict)  # by their literals
        self._with_new_cases: dict[Variable, None] = {}
        self._start()

    def has_unit(self, variable: Variable) -> bool:
        return variable in self._units

    def rest(self) -> list[FloatVariable]:
        return [variable for variable in self._floats if variable not in self._units]

    def cases(self, variable: Variable) -> dict[int, Fraction]:
        """The literals under which an equation defines it, with the unit that each gives it."""
        return {case: unit for case, (unit, _) in self._cases[variable].items()}

    def table(self, function: Constraint) -> Table | None:
        if id(function) not in self._tables:
            self._tables[id(function)] = tabulate(function, self.unit)
        return self._tables[id(function)]

    def unit(self, item: Real) -> Number:
        if isinstance(item, FloatVariable):
            return self._units[item]
        return 1 if isinstance(item, Variable) else magnitude(item)

    def put_on_grid(self, variable: FloatVariable, step: Fraction) -> None:
        self._settle(variable, step)
        self._spread()

    def put_all_on_grid(self, step: Fraction, counts: dict[FloatVariable, Domain]) -> None:
        for variable, domain in counts.items():
            self._settle(variable, step, domain)
        self._spread()

    def define(self, variable: Variable, equation: Sum) -> None:
        """By an equation in which all the others have units."""
        self._apply(equation, variable)
        self._spread()

    def doubt(self, place: str, number: Number, unit: Fraction) -> None:
        self._model.doubts.append(
            f"{place} has the constant {float(number)}, which is taken as it stands;"
            f" if that is a rounding of {float(round(number / unit) * unit)}, round it in the model"
        )

    def common_multiple(self, divisor: Variable) -> int | None:
        """Of all the counts that `divisor` can have, if that is small enough to use."""
        if divisor.domain.size > _MOST_DIVISORS:
            return None
        multiple = lcm(*filter(None, divisor.domain))
        return multiple if multiple.bit_length() <= _DIVISOR_BITS else None

    def _start(self) -> None:
        """These give the coarsest units, so they go first."""
        constraints = [rule for rule in self._rules if isinstance(rule, Constraint)]
        for name, args, *_ in constraints:
            if name == "float_dom" and isinstance(args[0], FloatVariable):
                self._bounds[args[0]].append(args[1])
                self._holes[args[0]] += args[2]
        for name, args, *_ in self._model.constraints:
            if name == "int2float" and isinstance(args[0], Variable):
                self._settle(args[1], _ONE, args[0].domain)
        for name, args, *_ in constraints:
            if name == "array_float_element":
                self._settle_among(args[2], args[1])
            elif name == "float_dom" and all(lo >= hi for lo, hi in ranges(args[1])):
                self._settle_among(args[0], [lo for lo, hi in ranges(args[1]) if lo == hi])
        self._spread()

    def _spread(self) -> None:
        while self._ready or self._with_new_cases:
            if self._ready:
                position = self._ready.popleft()
                for variable in list(self._unknown[position]):
                    self._apply(self._rules[position], variable)
                continue
            variable, _ = self._with_new_cases.popitem()
            cases = self._cases[variable]
            if variable not in self._units and self.logic.is_complete(cases):
                unit = common_unit([unit for unit, _ in cases.values()])
                self._settle(variable, unit, self._span(variable, unit, [rule for _, rule in cases.values()]))

    @cached
    def logic(self) -> Cases:
        # A core must stay true where the other assumptions are not made.
        assumed = set(map(id, self._model.assumptions))
        return Cases(self._model.variables, [c for c in self._model.constraints if id(c) not in assumed])

    def _apply(self, rule: Rule, variable: Variable) -> None:
        """`variable` is the last in `rule` without a unit."""
        if isinstance(rule, Constraint) and needs_table(rule):
            is_result = all(item is not variable for item in rule.args[:-1])
            if is_result and (table := self.table(rule)) is not None:
                self._settle_among(variable, list(table.values()))
            return
        if isinstance(rule, Constraint):
            if rule.name == "float_times" and rule.args[2] is not variable:
                a, b, product = rule.args
                if a is not b and 0 not in (other := b if a is variable else a).domain:
                    rule = rule._replace(name="float_div", args=[product, other, variable])
            if unit := self._unit_of_result(rule, variable):
                self._settle(variable, unit, self._span(variable, unit, [rule]))
            return
        others = [weight * self.unit(x) for x, weight in rule.weights.items() if x is not variable]
        parts = [Fraction(part) / rule.weights[variable] for part in [*others, rule.constant] if part]
        if rule.flag is True and rule.relation == "eq":
            unit = common_unit(parts)
            self._settle(variable, unit, self._span(variable, unit, [rule]))
        elif isinstance(rule.flag, Variable):
            case = literal(rule.flag) if rule.relation == "eq" else -literal(rule.flag)
            self._cases[variable][case] = common_unit(parts) if parts else Fraction(0), rule
            self._with_new_cases[variable] = None

    def _unit_of_result(self, constraint: Constraint, variable: Variable) -> Fraction | None:
        inputs, result = inputs_and_result(constraint)
        if result is not variable or any(item is variable for item in inputs):
            return None
        units = [Fraction(self.unit(item)) for item in inputs]
        match constraint.name:
            case "float_times":
                return units[0] * units[1]
            case "float_pow":
                return units[0] ** exponent(constraint) or _ONE
            case "float_div":
                multiple = self.common_multiple(inputs[1])
                return (units[0] / units[1] / multiple or _ONE) if multiple else None
        return common_unit(units)

    def _span(self, variable: Variable, unit: Fraction, rules: list[Rule]) -> Domain | None:
        """Rough bounds where none are given, as presolve cannot see through cases. One of `rules` holds."""
        if any(max(map(magnitude, bounds), default=0) < FAR for bounds in self._bounds[variable]):
            return None
        most: Number = 0
        for rule in rules:
            items = (
                [x for x in rule.weights if x is not variable]
                if isinstance(rule, Sum)
                else inputs_and_result(rule)[0]
            )
            if not all(x.domain.bounded for x in items if isinstance(x, Variable)):
                return None
            units = list(map(self.unit, items))
            reaches = [u * x.domain.magnitude if isinstance(x, Variable) else u for x, u in zip(items, units)]
            if isinstance(rule, Sum):
                total = sum([magnitude(rule.weights[x]) * far for x, far in zip(items, reaches)])
                most = max(
                    most, Fraction(total + magnitude(rule.constant)) / magnitude(rule.weights[variable])
                )
            else:
                most = max(most, reach(rule, reaches, units))
        return Domain.span(-(most // unit), most // unit) if most < FAR else None

    def _settle_among(self, item: Real, values: list[Number]) -> None:
        unit = common_unit(values)
        self._settle(item, unit, Domain.of([value // unit for value in values]))

    def _settle(self, item: Real, unit: Fraction, counts: Domain | None = None) -> None:
        if not isinstance(item, FloatVariable) or item in self._units:
            return
        item.unit, item.domain = unit.as_integer_ratio(), counts or item.domain
        self._confine(item, unit)
        ends = [end for pair in item.domain.ranges for end in pair if abs(end) != INFINITY]
        if max(map(int.bit_length, [*item.unit, *ends])) > self._bits:
            item.domain = UNBOUNDED
            self.too_fine.append(item)
            return
        self._units[item] = unit
        for position in self._readers[item]:
            self._unknown[position].discard(item)
            if len(self._unknown[position]) == 1:
                self._ready.append(position)

    def _confine(self, variable: FloatVariable, unit: Fraction) -> None:
        before = variable.domain
        for bounds in self._bounds[variable]:
            variable.domain &= Domain.union([_counts(lo, hi, unit) for lo, hi in ranges(bounds)])
        for bound in chain.from_iterable(self._bounds[variable]):
            is_cut = is_doubtful(bound, unit) and round(bound / unit) not in variable.domain
            if is_cut and round(bound / unit) in before:
                self.doubt(f"the domain of {variable.describe()}", bound, unit)
        if holes := self._holes[variable]:
            spans = [(ceil(lo / unit), floor(hi / unit)) for lo, hi in ranges(holes)]
            variable.domain &= Domain.union(spans).complement()


def too_fine(what: str, line: int) -> InputError:
    return InputError(
        f"{what} needs integers of more than {SCALED_BITS} bits to be exact; use floats with fewer digits",
        line,
    )


def _awaited(rule: Rule) -> Iterable[Variable]:
    if isinstance(rule, Sum):
        items: Iterable[Any] = rule.weights
    elif rule.name == "float_dom":
        items = ()
    else:
        inputs, result = inputs_and_result(rule)
        items = [*inputs, result]
    return [item for item in items if isinstance(item, FloatVariable)]


def _counts(lo: Number, hi: Number, unit: Fraction) -> tuple[int, int]:
    if lo >= hi:
        return ceil(lo / unit), floor(hi / unit)
    return -_highest(-lo, unit), _highest(hi, unit)


def _highest(bound: Number, unit: Fraction) -> int:
    error = magnitude(bound) * BOUND_ERROR
    # Whole numbers of ordinary size are exact in doubles.
    gives_way = (is_long(bound) or unit < error) and unit.denominator > 1
    count = floor((bound + error if gives_way else bound) / unit)
    return INFINITY if bound >= FAR and count.bit_length() > SCALED_BITS // 2 else count
