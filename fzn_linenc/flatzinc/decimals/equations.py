"""Floats that linear equations settle together, by Gauss-Jordan elimination in fractions."""

from collections import defaultdict
from collections.abc import Set
from fractions import Fraction

from fzn_linenc.flatzinc.decimals.formulas import Affine
from fzn_linenc.flatzinc.decimals.literals import FAR, given_way
from fzn_linenc.flatzinc.decimals.sums import Number, Statement, Sum, collect
from fzn_linenc.flatzinc.model import Variable
from fzn_linenc.thresholds import LIMITS

Settled = dict[Variable, tuple[Affine, Statement]]  # each with the equation that was solved for it


def settled(statements: list[Statement], unknown: Set[Variable]) -> Settled:
    """Those of the unknowns that are affine functions of the other variables. None if that takes too long."""
    solved: Settled = {}
    readers = defaultdict[Variable, dict[Variable, None]](dict)  # the solved that mention each unknown
    work = 0
    for statement in statements:
        if not (linear := as_equation(statement)):
            continue
        weights, _, constant, _ = substituted(linear, solved)
        if not (candidates := [x for x in weights if x in unknown]):
            continue
        pivot = min(candidates, key=lambda x: len(readers[x]))
        scale = Fraction(weights.pop(pivot))
        solved[pivot] = Affine({x: -w / scale for x, w in weights.items()}, constant / scale), statement
        changed = list(readers.pop(pivot))
        for other in changed:
            formula, origin = solved[other]
            new = substituted(Sum(formula.weights, "eq", -formula.constant), {pivot: solved[pivot]})
            solved[other] = Affine(new.weights, -new.constant), origin
            work += len(new.weights)
        for x in candidates:
            readers[x].update(dict.fromkeys([pivot, *changed] if x is not pivot else ()))
        if (work := work + len(weights) + len(linear.weights)) > LIMITS.elimination_work:
            return {}
    return {x: entry for x, entry in solved.items() if unknown.isdisjoint(entry[0].weights)}


def as_equation(statement: Statement) -> Sum | None:
    _, source, linear = statement
    if linear:
        return linear if linear.relation == "eq" and linear.flag is True else None
    is_fixed = source.name == "float_dom" and len(set(source.args[1])) == 1
    return collect([(1, source.args[0])], "eq", source.args[1][0]) if is_fixed else None


def definition(variable: Variable, formula: Affine) -> Sum:
    return Sum({variable: -1, **formula.weights}, "eq", -formula.constant)


def substituted(linear: Sum, solved: Settled) -> Sum:
    terms: list[tuple[Number, Variable | Number]] = []
    for x, weight in linear.weights.items():
        weights, constant = solved[x][0] if x in solved else ({x: 1}, 0)
        terms += [*[(weight * inner, y) for y, inner in weights.items()], (weight, constant)]
    return collect(terms, linear.relation, linear.constant, linear.flag)


def without_settled(statements: list[Statement], solved: Settled) -> list[Statement] | None:
    """Each settled variable gives way to its formula. None if one is in a constraint that is not linear."""
    result = []
    for statement in statements:
        _, source, linear = statement
        if solved.keys().isdisjoint(statement.variables()):
            result.append(statement)
        elif linear:
            result.append(statement._replace(linear=substituted(linear, solved)))
        elif source.name == "float_dom" and len(source.args[1]) == 2:
            x, (lo, hi), _ = source.args
            for sign, end in (-1, -lo), (1, hi):
                bound = Sum({x: sign}, "le", given_way(end) if x.is_defined else end)
                result += [statement._replace(linear=substituted(bound, solved))] if end < FAR else []
        else:
            return None
    return result
