"""Continuous variables that lose nothing on a grid: if there is a solution, a best one lies on it.

These stay with the integers. Only a list of all solutions would miss the values between the points.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import ceil, floor, inf

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc.continuous import GuardedRow, Terms
from fzn_linenc.flatzinc.decimals.cases import literal
from fzn_linenc.flatzinc.decimals.linearise import Lineariser
from fzn_linenc.flatzinc.decimals.polarity import Polarity
from fzn_linenc.flatzinc.decimals.spacing import Spacing
from fzn_linenc.flatzinc.decimals.sums import Statement, common_unit
from fzn_linenc.flatzinc.model import FloatVariable, Model, Variable
from fzn_linenc.thresholds import LIMITS

Span = tuple[Fraction | float, Fraction | float]  # only an infinite end is a float


def sample_optional(model: Model, statements: list[Statement], spacing: Spacing, polarity: Polarity) -> None:
    """An optional float: equations define it wherever it occurs, and elsewhere nothing reads it."""
    uses = defaultdict[Variable, list[Statement]](list)
    for statement in statements:
        for variable in statement.variables():
            uses[variable].append(statement)
    for variable in spacing.rest():
        cases = spacing.cases(variable)
        if not cases or spacing.has_unit(variable) or variable is model.objective:
            continue
        domains = [each.source.args[1] for each in uses[variable] if each.source.name == "float_dom"]
        flags = [each.linear.flag for each in uses[variable] if each.linear]
        if len(domains) != 1 or len(domains[0]) != 2 or len(flags) + 1 < len(uses[variable]):
            continue
        own = {literal(flag) for flag in flags}
        if all(isinstance(flag, Variable) for flag in flags) and all(map(polarity.is_only_in_clauses, own)):
            clauses = [clause for flag in own - cases.keys() for clause in polarity.clauses.get(flag, ())]
            if cases.keys() <= own and all(
                spacing.logic.is_complete({*clause} - own | {*cases}) for clause in clauses
            ):
                spacing.put_on_grid(variable, common_unit([*cases.values(), domains[0][0]]))


def sample_differences(model: Model, linear: Lineariser, spacing: Spacing) -> None:
    """Peaks, slacks and start times: each row bounds one continuous variable, or the difference of two.

    Such a matrix is totally unimodular. So whatever the integers are, the vertices lie on any grid that holds
    the rows' other terms, and a linear objective is best at a vertex.
    """
    variables = [*model.variables, *linear.variables]
    columns = {x.number for x in linear.continuous}
    spans = _spans(linear.rows, columns, variables)
    rows, cost = _without_objective(model, linear.rows, columns, spans)
    parts, reach = list[Fraction](), Fraction(0)
    for row in rows:
        weights = [weight for x, weight in row.terms.items() if x in columns]
        if row.relation == "lt" or len(weights) > 2 or (len(weights) == 2 and weights[0] != -weights[1]):
            return
        if weights:
            others = {x: weight for x, weight in row.terms.items() if x not in columns}
            if not all(variables[x - 1].domain.bounded for x in others):
                return
            parts += [Fraction(part, weights[0]) for part in (*others.values(), row.bound)]
            most = sum([abs(weight) * variables[x - 1].domain.magnitude for x, weight in others.items()])
            reach = max(reach, Fraction(most + abs(row.bound), abs(weights[0])))
    if any(abs(spans(x)[weight < 0]) == inf for x, weight in cost.items() if x in columns):
        return  # the objective may be unbounded
    unit, far = common_unit(parts), reach * len(columns)  # a vertex is a sum along a path of rows
    sampled = [x for x in spacing.rest() if x.number in cost or x is not model.objective]
    ends = [(max(spans(x.number)[0], -far), min(spans(x.number)[1], far)) for x in sampled]
    domains = [Domain.span(ceil(lo / unit), floor(hi / unit)) for lo, hi in ends]
    is_small = all(not d.size or d.magnitude.bit_length() <= LIMITS.counted_float_bits for d in domains)
    if is_small and not any(isinstance(x, FloatVariable) for x in linear.variables):
        spacing.put_all_on_grid(unit, dict(zip(sampled, domains)))


def _spans(rows: list[GuardedRow], columns: set[int], variables: list[Variable]) -> Callable[[int], Span]:
    """Of each variable, by its domain or by the rows that mention nothing else."""
    spans: dict[int, Span] = dict.fromkeys(columns, (-inf, inf))
    for row in rows:
        if len(row.terms) == 1 and not row.guard:
            [(x, weight)] = row.terms.items()
            if x in columns and row.relation != "eq":
                (lo, hi), end = spans[x], Fraction(row.bound, weight)
                spans[x] = (lo, end if end < hi else hi) if weight > 0 else (end if end > lo else lo, hi)

    def span(x: int) -> Span:
        domain = variables[x - 1].domain
        return spans.get(x) or ((Fraction(domain.lo), Fraction(domain.hi)) if domain.bounded else (-inf, inf))

    return span


def _without_objective(
    model: Model, rows: list[GuardedRow], columns: set[int], spans: Callable[[int], Span]
) -> tuple[list[GuardedRow], Terms]:
    """The rows without an equation that only names the objective, and the direction in which cost rises."""
    objective = model.objective.number if isinstance(model.objective, Variable) else 0
    if objective not in columns:
        return rows, {}
    sense = 1 if model.goal == "minimize" else -1
    own = [row for row in rows if objective in row.terms]
    match [row for row in own if len(row.terms) > 1 or row.guard or row.relation != "le"]:
        case [GuardedRow(terms, "eq", bound, 0)]:
            scale = -sense * terms[objective]  # of the cost, which is `(sum of the others - bound) / scale`
            cost = {x: weight if scale > 0 else -weight for x, weight in terms.items() if x != objective}
            least = sum(_least_terms(cost, spans)) - (bound if scale > 0 else -bound)
            # A bound on the good side would cut vertices off. One on the bad side keeps the best.
            if least >= sense * spans(objective)[sense < 0] * abs(scale):
                return [row for row in rows if objective not in row.terms], cost
    return rows, {objective: sense}


def _least_terms(terms: Terms, spans: Callable[[int], Span]) -> Iterator[Fraction | float]:
    for x, weight in terms.items():
        end = spans(x)[weight < 0]
        yield -inf if isinstance(end, float) else weight * end
