"""Adds up what the FlatZinc constraints cost, for each of the modeller's constraints."""

from collections import Counter

from fzn_linenc.constraints.report import Cost, Report
from fzn_linenc.explain.helpers import reached
from fzn_linenc.explain.sizes import MOST_ROWS, Kind, Row, Sizes
from fzn_linenc.explain.statements import Origin, Statements, gathered
from fzn_linenc.flatzinc.model import Constraint, Model, Variable
from fzn_linenc.flatzinc.places import Span

_OTHER = "output variables, and what presolve added"
_HOW_TO_GET_LINES = 'For source lines, give minizinc --keep-paths. For names, write constraint :: "name" ...'
_REFUTED = "Presolve found that there is no solution, so the formula is a bare contradiction."


def measure(model: Model, report: Report | None, clauses: int, variables: int) -> Sizes:
    """For a formula of this size. There is no `report` if presolve refuted the model."""
    statements, costs = Statements(model), report.costs if report else []
    goals = [x for x in (model.objective, *[goal.operand for goal in model.goals]) if isinstance(x, Variable)]
    for_goals = set(reached(goals, statements.definitions, set()))
    defining = {id(statements.definitions[x]): x for x in for_goals if x in statements.definitions}
    objective = [cost for cost in costs if cost.payer == "objective"]
    paid: dict[int, tuple[Origin, Cost]] = {}
    for cost in costs:
        if isinstance(cost.payer, Constraint):
            origin = statements.origin(cost.payer)
            if _is_for_objective(origin, defining.get(id(cost.payer)) in goals, id(origin.root) in defining):
                objective.append(cost)
            else:
                paid[id(origin)] = origin, cost
    rows = []
    for group in gathered([origin for origin, _ in paid.values()], MOST_ROWS - 2):
        label, first = statements.label(group, in_detail=False), group[0]
        name = next(filter(None, [origin.name for origin in group]), "")
        span = first.place.span if first.place else None
        rows.append(_row(label, "constraint", span, name, [paid[id(origin)][1] for origin in group]))
    if model.goal != "satisfy" or model.goals:
        places = [statements.origin(statements.definitions[x]).place for x in goals if x in defining.values()]
        span = next((place.span for place in places if place), None)
        rows.append(_row(f"objective ({span})" if span else "objective", "objective", span, "", objective))
    rest = clauses - sum(row.clauses for row in rows), variables - sum(row.variables for row in rows)
    rows.append(Row("the contradiction" if report is None else _OTHER, "other", None, "", *rest, {}))
    rows.sort(key=lambda row: -row.clauses)
    files = dict.fromkeys(row.span.file for row in rows if row.span)
    notes = [_REFUTED] if report is None else [_HOW_TO_GET_LINES] if paid and not files else []
    return Sizes(rows, notes, {file: text for file in files if (text := statements.sources.text(file))})


def _is_for_objective(origin: Origin, defines_it: bool, only_it_reads: bool) -> bool:
    return defines_it or (origin.place.declares == "_objective" if origin.place else only_it_reads)


def _row(label: str, kind: Kind, span: Span | None, name: str, costs: list[Cost]) -> Row:
    encoders = Counter[str]()
    for cost in costs:
        encoders.update(cost.encoders)
    sizes = sum(cost.clauses for cost in costs), sum(cost.variables for cost in costs)
    return Row(label, kind, span, name, *sizes, dict(encoders.most_common()))
