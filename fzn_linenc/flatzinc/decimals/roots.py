"""Comparisons of square roots, by squaring.

The signed square `t * |t|` rises with `t`. So `w * sqrt(a) <= e` says the same as `w * |w| * a <= e * |e|`,
and likewise for every other relation.
"""

from collections import Counter
from collections.abc import Iterator, Set
from fractions import Fraction

from fzn_linenc.domain import UNBOUNDED
from fzn_linenc.flatzinc.decimals.formulas import Formulas, Root
from fzn_linenc.flatzinc.decimals.literals import as_printed, is_rounded
from fzn_linenc.flatzinc.decimals.spacing import SCALED_BITS, Spacing
from fzn_linenc.flatzinc.decimals.sums import Number, Real, Statement, Sum, collect, magnitude, new_float
from fzn_linenc.flatzinc.model import FloatVariable, Model, Variable


def without_roots(model: Model, statements: list[Statement], formulas: Formulas) -> list[Statement]:
    """Each root that is only compared gets a formula, and leaves the statements."""
    roots = _compared_roots(model, statements)
    formulas.update({root: Root(argument) for root, argument in roots.items()})
    return [part for each in statements for part in _squared(model, each, roots)] if roots else statements


def _compared_roots(model: Model, statements: list[Statement]) -> dict[Variable, Real]:
    calls = [each.source for each in statements if each.source.name == "float_sqrt"]
    roots = {call.args[1]: call.args[0] for call in calls if isinstance(call.args[1], Variable)}
    if not roots:
        return {}
    uses = Counter([model.objective, *[goal.operand for goal in model.goals]])
    converted = {each.source.args[1] for each in statements if each.source.name == "int2float"}
    floats = [x for x in model.variables if isinstance(x, FloatVariable)]
    continuous = set(Spacing(model, floats, statements, SCALED_BITS).rest())
    for root in roots:
        root.domain = UNBOUNDED
    for _, source, linear in statements:
        if linear and not _is_comparison(linear, roots.keys(), converted, continuous):
            uses.update(linear.weights.keys())
        elif not linear and source.name != "float_dom":
            uses.update(source.variables())
    return {root: argument for root, argument in roots.items() if uses[root] == 1}  # its own call


def _is_comparison(
    linear: Sum, roots: Set[Variable], converted: Set[Variable], continuous: Set[Variable]
) -> bool:
    """With another root, or a sum that can be squared. An equation that may define a float is none."""
    others = [x for x in linear.weights if x not in roots]
    if len(linear.weights) - len(others) > 1:
        return len(linear.weights) == 2 and not linear.constant
    return continuous.isdisjoint(others) if linear.relation in ("le", "lt") else converted >= set(others)


def _squared(model: Model, statement: Statement, roots: dict[Variable, Real]) -> Iterator[Statement]:
    position, source, linear = statement
    if source.name == "float_sqrt" and source.args[1] in roots:
        yield statement._replace(linear=collect([(-1, source.args[0])], "le"))
    elif source.name == "float_dom" and source.args[0] in roots:
        root, bounds, holes = source.args
        args = [roots[root], list(map(_square, bounds)), list(map(_square, holes))]
        yield statement._replace(source=source._replace(args=args))
    elif linear and not roots.keys().isdisjoint(linear.weights):
        weights, relation, constant, flag = linear
        terms = [(_square(weight), roots[x]) for x, weight in weights.items() if x in roots]
        rest = [(weight, x) for x, weight in weights.items() if x not in roots]
        if rest:
            side, size, square = (new_float(model, source.line) for _ in range(3))
            yield Statement(position, source, collect([*rest, (1, side)], "eq", constant))
            yield Statement(position, source._replace(name="float_abs", args=[side, size]), None)
            yield Statement(position, source._replace(name="float_times", args=[side, size, square]), None)
            terms, constant = [*terms, (-1, square)], 0
        yield statement._replace(linear=collect(terms, relation, _square(constant), flag))
    else:
        yield statement


def _square(number: Number) -> Number:
    """A rounded number is squared in doubles, so that the constant `sqrt(2)` gives 2."""
    exact = Fraction(number * magnitude(number))
    return as_printed(float(exact)) if is_rounded(number) and magnitude(exact) < 1e300 else exact
