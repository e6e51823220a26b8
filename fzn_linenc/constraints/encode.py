"""Encodes a problem, one constraint at a time."""

from collections.abc import Callable, Container, Iterable
from typing import Any

from fzn_linenc.constraints import arithmetic, extensional, functions, logic, permutations, scheduling
from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.report import Report
from fzn_linenc.errors import InputError, TooLargeError
from fzn_linenc.flatzinc.model import plain_text
from fzn_linenc.integers import REPRESENTATIONS
from fzn_linenc.linear.encoders import ENCODERS
from fzn_linenc.linear.linearizer import Bound
from fzn_linenc.problem import kinds
from fzn_linenc.problem.kinds import Constraint, Function, annotated_encoder
from fzn_linenc.thresholds import LIMITS

RULES: dict[type[Constraint], Callable[[Encoding, Any], None]] = {
    kinds.Clause: logic.clause,
    kinds.Parity: logic.parity,
    kinds.Member: logic.member,
    kinds.Linear: logic.linear,
    kinds.Reified: logic.reified,
    kinds.Sum: functions.linear_sum,
    kinds.Extremum: functions.extremum,
    kinds.Element: functions.element,
    kinds.Lookup: functions.lookup,
    kinds.Choice: functions.choice,
    kinds.Arithmetic: arithmetic.arithmetic,
    kinds.AllDifferent: permutations.all_different,
    kinds.Inverse: permutations.inverse,
    kinds.SingleCycle: permutations.single_cycle,
    kinds.Table: extensional.table,
    kinds.Diagram: extensional.diagram,
    kinds.Cumulative: scheduling.cumulative,
    kinds.NoOverlap: scheduling.no_overlap,
}


def encode(to: Encoding, report: Report | None = None, deferred: Container[Constraint] = ()) -> None:
    problem = to.problem
    _check_names("linenc_int_encoding", problem.forced_forms.values(), REPRESENTATIONS, 0)
    least, most = LIMITS.least_sum_allowance, LIMITS.most_sum_allowance
    share = min(max(LIMITS.sums_budget // max(to.forms.long_sums, 1), least), most)
    mostly_sums = 2 * to.forms.long_sums > len(problem.definitions) + len(problem.constraints)
    to.linear.allowance = to.linear.allowance._replace(clauses=share, mostly_sums=mostly_sums)
    for constraint in (*problem.definitions, *problem.constraints):
        if constraint not in deferred and (not isinstance(constraint, Function) or constraint.needs):
            encode_one(to, constraint)
            if report:
                report.charge(constraint.origin)


def encode_one(to: Encoding, constraint: Constraint) -> None:
    origin = constraint.origin
    to.encoder = annotated_encoder(constraint)
    if origin and to.encoder:
        _check_names("linenc_encoder", [to.encoder], ["auto", *ENCODERS], origin.line)
    try:
        RULES[type(constraint)](to, constraint)
    except TooLargeError as error:
        raise TooLargeError(
            f"cannot encode {origin.describe() if origin else 'the model'}: {error}"
        ) from None
    to.encoder = ""


def encode_objective(to: Encoding, limit: int, encoder: str) -> Bound:
    """Require a cost of at most `limit`, and return the function that requires less."""
    objective = to.problem.objective
    assert objective
    try:
        at_most = to.linear.moving_bound(to.terms(objective.terms), limit - objective.constant, encoder)
    except TooLargeError as error:
        raise TooLargeError(f"cannot encode the objective: {error}") from None
    return lambda cost, unless: at_most(cost - objective.constant, unless)


def enforce_ceiling(to: Encoding, encoder: str) -> None:
    """For a formula whose cost will not be minimised, but must be one that the problem allows."""
    objective = to.problem.objective
    if objective and objective.ceiling < to.problem.span(objective.terms, objective.constant)[1]:
        encode_objective(to, objective.ceiling, encoder)


def _check_names(annotation: str, names: Iterable[str], known: Iterable[str], line: int) -> None:
    for name in names:
        if name not in known:
            raise InputError(f'{annotation}("{plain_text(name)}") must name one of {", ".join(known)}', line)
