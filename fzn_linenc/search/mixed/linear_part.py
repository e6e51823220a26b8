"""The rows of a mixed model that always hold, on integers and continuous variables alike."""

from collections import Counter

from fzn_linenc.domain import INFINITY
from fzn_linenc.flatzinc.continuous import is_true
from fzn_linenc.flatzinc.model import Constraint, Variable
from fzn_linenc.relaxation.mixed.exact import solve_exactly
from fzn_linenc.relaxation.mixed.ranges import Ranges, Side
from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.search.mixed.state import State
from fzn_linenc.thresholds import LIMITS


def ranges_of(state: State) -> Ranges:
    """For the solutions that are still wanted."""
    rows = [Row(row.terms, row.bound, row.relation == "eq") for row in state.part.rows if not row.guard]
    rows += filter(None, map(_as_row, state.task.model.constraints))
    rows += [Row(state.cost.terms, state.cost.bound + state.limit)] if state.best else []
    known = {
        side: most for side, most in _declared(state).items() if abs(most) <= LIMITS.largest_relaxed_number
    }
    return Ranges(rows, state.part.choices, known)


def falls_without_end(state: State) -> bool:
    """Whether the best solution starts a ray of ever better ones, along which integers move too.

    Only integers that are in nothing but linear constraints may move. Some multiple of a rational ray keeps
    them whole.
    """
    model, declared = state.task.model, _declared(state)
    linear = list(map(_as_row, model.constraints))
    held = {x.number for c, row in zip(model.constraints, linear) if not row for x in c.variables()}
    held.update([x.number for x in model.variables if x.domain.bounded])
    if held.issuperset(state.subproblem.linking):
        return False
    active = [row for row in state.part.rows if is_true(row.guard, state.best)]
    rows = [Row(row.terms, 0, row.relation == "eq") for row in active]
    rows += [*filter(None, linear), *[Row({x: sign}, 0) for x, sign in declared]]
    *cone, cost = [
        Row({x: a for x, a in row.terms.items() if x not in held}, 0, row.is_equation)
        for row in [*rows, state.cost]
    ]
    has_holes = any(x.domain.has_holes and x.number not in held for x in model.variables)
    return (
        not has_holes
        and solve_exactly([row for row in cone if row.terms], cost.terms)[0].status == "unbounded"
    )


def _declared(state: State) -> dict[Side, int]:
    ends = {(x.number, 1): x.domain.hi for x in state.task.model.variables if x.domain.size}
    ends |= {(x.number, -1): -x.domain.lo for x in state.task.model.variables if x.domain.size}
    return {side: most for side, most in ends.items() if most != INFINITY}


def _as_row(constraint: Constraint) -> Row | None:
    match constraint.name, constraint.args:
        case "int_lin_le" | "int_lin_eq", [weights, items, bound]:
            pass
        case "int_le" | "int_eq" | "int_lt", items:
            weights, bound = [1, -1], -(constraint.name == "int_lt")
        case _:
            return None
    terms = Counter[int]()
    for weight, item in zip(weights, items):
        if isinstance(item, Variable):
            terms[item.number] += weight
        else:
            bound -= weight * item
    return Row({x: a for x, a in terms.items() if a}, bound, constraint.name.endswith("eq"))
