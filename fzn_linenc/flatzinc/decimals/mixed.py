"""Gives a model its continuous part."""

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.continuous import Continuous, Quotient
from fzn_linenc.flatzinc.decimals.formulas import Formulas, Share
from fzn_linenc.flatzinc.decimals.linearise import Lineariser
from fzn_linenc.flatzinc.decimals.polarity import Polarity
from fzn_linenc.flatzinc.model import INTRODUCED, Model, Variable, listed


def attach(model: Model, linear: Lineariser, polarity: Polarity, formulas: Formulas) -> None:
    """The model's objective must still be the variable that it names. Each continuous one gets a formula."""
    own = sorted(linear.continuous, key=lambda x: (not x.identity(), x.number))
    names = list(dict.fromkeys([x.describe() for x in own if x.identity() or x is own[0]]))
    if model.goals or any(model.on_restart):
        feature = "several goals" if model.goals else "on_restart"
        raise InputError(
            f"{listed(names)} {'are' if names[1:] else 'is'} continuous, which linenc cannot combine with"
            f" {feature}. To search on a grid, give its step, as in --float-step 0.01"
        )
    model.variables += linear.variables
    model.constraints += linear.constraints
    number = len(model.variables) + 1
    denominator = Variable(number, "X_INTRODUCED_denominator_", Domain.span(1, INFINITY), INTRODUCED)
    model.variables.append(denominator)
    formulas.update(dict.fromkeys(own, Share(denominator)))
    model.sampled.update([*own, denominator])
    columns = frozenset([x.number for x in own])
    cost, restorer = _cost(model, linear, columns), polarity.restorer(formulas, linear.comparisons)
    model.continuous = Continuous(columns, number, linear.rows, linear.choices, cost, restorer, names)


def _cost(model: Model, linear: Lineariser, columns: frozenset[int]) -> Quotient:
    """An objective that one equation defines gives way to its terms, whose reduced costs say more."""
    if not isinstance(model.objective, Variable):
        return Quotient({}, 0, 1)
    x, sense = model.objective.number, 1 if model.goal == "minimize" else -1
    equations = [row for row in linear.rows if row.relation == "eq" and not row.guard and x in row.terms]
    if x not in columns or len(equations) != 1:
        return Quotient({x: sense}, 0, 1)
    [(terms, _, bound, _)] = equations
    sign = sense if terms[x] > 0 else -sense
    return Quotient({y: -sign * weight for y, weight in terms.items() if y != x}, sign * bound, abs(terms[x]))
