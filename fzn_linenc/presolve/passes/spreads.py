"""Makes one term of `max(x) - min(x)` in the objective: bounds alone cannot show that it is at least 0."""

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Extremum, Linear
from fzn_linenc.problem.problem import Draft


def merge_spreads(problem: Draft) -> None:
    if not (objective := problem.objective):
        return
    terms = dict(objective.terms)
    extrema = [
        c for c in problem.constraints if isinstance(c, Extremum) and c.sign * terms.get(c.result, 0) > 0
    ]
    minimum_over = {(x, -terms[c.result]): c.result for c in extrema if c.sign < 0 for x in c.items}
    for maximum in [c for c in extrema if c.sign > 0]:
        high, weight = maximum.result, terms.get(maximum.result, 0)
        lows = [minimum_over.get((x, weight), 0) for x in maximum.items]
        if low := next((low for low in lows if terms.get(low) == -weight), 0):
            lo, hi = problem.span({high: 1, low: -1})
            if lo < 0 <= hi:
                spread = problem.new_variable(Domain.span(0, hi))
                equation = Linear({high: 1, low: -1, spread: -1}, "=", 0, spread, origin=maximum.origin)
                problem.constraints.append(equation)
                terms[spread] = terms.pop(high)
                del terms[low]
    problem.objective = objective._replace(terms=terms) if terms != objective.terms else objective
