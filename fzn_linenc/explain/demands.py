"""Splits a model into definitions, which exclude no solution, and demands, which may be to blame.

The compiler hides demands in definitions. It turns `max(x) <= 5` into a helper whose domain ends at 5,
and `a[i]` demands an index inside the array. Here each helper gets all the values that its function can
take, each function is made total, and what they excluded becomes a demand of the same source constraint.
"""

from collections.abc import Callable
from copy import copy
from functools import partial
from typing import Any, NamedTuple

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.explain.helpers import Definitions, inputs
from fzn_linenc.flatzinc.model import BoolVariable, Constraint, Model, Operand, Variable
from fzn_linenc.problem import arithmetic

DomainOf = Callable[[Operand], Domain]


class Background:
    """Variables and the constraints that always apply. It grows by helpers of its own."""

    def __init__(self, variables: list[Variable], constraints: list[Constraint]) -> None:
        self.variables, self.constraints = list(variables), list(constraints)

    def domain(self, operand: Operand) -> Domain:
        return _declared(self.variables[operand.number - 1] if isinstance(operand, Variable) else operand)

    def new_variable(self, domain: Domain, kind: type[Variable] = Variable) -> Variable:
        self.variables.append(kind(len(self.variables) + 1, "a helper", domain, ()))
        return self.variables[-1]

    def new_flag(self) -> Variable:
        return self.new_variable(BOOLEAN, BoolVariable)

    def add(self, name: str, *args: Any) -> None:
        self.constraints.append(Constraint(name, list(args), (), 0))

    def imply(self, flag: Variable, name: str, *args: Any) -> None:
        """Where `flag` is true, a predicate that has a `_reif` form holds."""
        holds = self.new_flag()
        self.add(f"{name}_reif", *args, holds)
        self.add("bool_clause", [holds], [flag])

    def model(self, demands: list[Constraint]) -> Model:
        model = Model()
        model.variables, model.constraints = self.variables, self.constraints + demands
        return model


class Demand(NamedTuple):
    constraint: Constraint
    source: Constraint  # the model's constraint that makes it


def split(model: Model, definitions: Definitions) -> tuple[Background, list[Demand]]:
    """The background with all the demands has the model's solutions."""
    background = Background(model.variables, [])
    defining = set(map(id, definitions.values()))
    demands = [Demand(c, c) for c in model.constraints if id(c) not in defining]
    for result, definition in definitions.items():
        demands += [Demand(demand, definition) for demand in _define(result, definition, background)]
    return background, demands


def _define(result: Variable, definition: Constraint, background: Background) -> list[Constraint]:
    """Add the definition without its demands, and return those."""
    demands = []
    if operand := _partial_operand(definition):
        position, allowed = operand
        item = definition.args[position]
        if not _declared(item).meets(allowed):
            return [definition]
        if not _declared(item) <= allowed:
            demands.append(definition._replace(name="set_in", args=[item, allowed]))
        if not background.domain(item) <= allowed:
            args = list(definition.args)
            args[position] = _stand_in(item, allowed, background)
            definition = definition._replace(args=args)
    background.constraints.append(definition)
    if not isinstance(result, BoolVariable):
        image = partial(_IMAGES[definition.name], result, *definition.args)
        if cuts := not image(_declared) <= result.domain:
            demands.append(definition._replace(name="set_in", args=[result, result.domain]))
        if cuts or any(background.domain(x) is not x.domain for x in inputs(result, definition)):
            background.variables[result.number - 1] = widened = copy(result)
            widened.domain = Domain.union([*result.domain.ranges, *image(background.domain).ranges])
    return demands


def _partial_operand(definition: Constraint) -> tuple[int, Domain] | None:
    """The position of an operand that must lie in a domain for the function to have a value."""
    if definition.name in ("int_div", "int_mod"):
        return 1, Domain.span(0, 0).complement()
    return (0, Domain.span(1, len(definition.args[1]))) if definition.name.endswith("_element") else None


def _stand_in(item: Variable, allowed: Domain, background: Background) -> Variable:
    """A variable that is always allowed, and equals `item` whenever that is."""
    stand_in, is_allowed = background.new_variable(background.domain(item) & allowed), background.new_flag()
    background.add("set_in_reif", item, allowed, is_allowed)
    background.imply(is_allowed, "int_eq", item, stand_in)
    return stand_in


def _declared(operand: Operand) -> Domain:
    return operand.domain if isinstance(operand, Variable) else Domain.span(int(operand), int(operand))


def _sum(weights: list[int], items: list[Operand], constant: int, of: DomainOf) -> Domain:
    terms = [(weight, of(item)) for weight, item in zip(weights, items) if weight]
    ends = [sorted((weight * domain.lo, weight * domain.hi)) for weight, domain in terms]
    return Domain.estimate(constant + sum(lo for lo, _ in ends), constant + sum(hi for _, hi in ends))


def _solved(result: Variable, weights: list[int], items: list[Operand], total: int, of: DomainOf) -> Domain:
    sign = weights[items.index(result)]
    others = [0 if item is result else -sign * weight for weight, item in zip(weights, items)]
    return _sum(others, items, sign * total, of)


def _extremum(pick: Callable[[list[int]], int], items: list[Operand], of: DomainOf) -> Domain:
    return Domain.span(pick([of(item).lo for item in items]), pick([of(item).hi for item in items]))


def _element(_: Variable, index: Operand, items: list[Operand], __: Variable, of: DomainOf) -> Domain:
    return Domain.union({span for i in of(index).clip(1, len(items)) for span in of(items[i - 1]).ranges})


def _arithmetic(operation: str, _: Variable, x: Operand, y: Operand, __: Variable, of: DomainOf) -> Domain:
    return arithmetic.image(operation, of(x), of(y))


# At least the values of each integer function. They take the result, the arguments and their domains.
_IMAGES: dict[str, Callable[..., Domain]] = {
    "bool2int": lambda *_: BOOLEAN,
    "int_eq": lambda _, x, __, of: of(x),
    "int_lin_eq": _solved,
    "bool_lin_eq": lambda _, weights, items, __, of: _sum(weights, items, 0, of),
    "linenc_among": lambda _, items, *__: Domain.span(0, len(items)),
    "int_plus": lambda _, x, y, __, of: _sum([1, 1], [x, y], 0, of),
    "int_abs": lambda _, x, __, of: Domain.span(max(of(x).lo, -of(x).hi, 0), of(x).magnitude),
    "int_min": lambda _, x, y, __, of: _extremum(min, [x, y], of),
    "int_max": lambda _, x, y, __, of: _extremum(max, [x, y], of),
    "array_int_minimum": lambda _, __, items, of: _extremum(min, items, of),
    "array_int_maximum": lambda _, __, items, of: _extremum(max, items, of),
    "array_int_element": _element,
    "array_var_int_element": _element,
    **{f"int_{operation}": partial(_arithmetic, operation) for operation in ("times", "div", "mod")},
}
