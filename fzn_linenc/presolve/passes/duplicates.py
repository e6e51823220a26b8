"""Keeps one copy of each constraint. A repeated condition's literal becomes a view of the first."""

from collections.abc import Hashable

from fzn_linenc.problem.kinds import (
    Clause,
    Constraint,
    Linear,
    Parity,
    Reified,
    annotated_encoder,
    body_of,
    inherit,
)
from fzn_linenc.problem.problem import Draft


def merge_duplicates(problem: Draft) -> None:
    required: dict[Hashable, int] = {}  # where each is kept
    named: dict[Hashable, int] = {}
    kept: list[Constraint] = []
    for constraint in problem.constraints:
        body = body_of(constraint)
        if not isinstance(body, Clause | Parity | Linear) or annotated_encoder(constraint):
            kept.append(constraint)
        elif isinstance(constraint, Reified):
            key, sign = _reified_key(body)
            if key in named:
                kept.append(inherit(Reified(constraint.literal, Clause([sign * named[key]])), constraint))
            else:
                named[key] = sign * constraint.literal
                kept.append(constraint)
        elif (position := required.setdefault(_required_key(body), len(kept))) == len(kept):
            kept.append(body)
        elif isinstance(first := kept[position], Linear) and isinstance(body, Linear):
            kept[position] = first.but(bound=min(first.bound, body.bound))
    problem.constraints = kept


def _required_key(body: Clause | Parity | Linear) -> Hashable:
    """Inequalities that differ only in their bound share a key."""
    if isinstance(body, Linear):
        return body.relation, None if body.relation == "<=" else body.bound, *sorted(body.terms.items())
    return type(body).__name__, *sorted(body.literals)


def _reified_key(body: Clause | Parity | Linear) -> tuple[Hashable, int]:
    """A key that a condition shares with its negation, and -1 if it stands for the negation."""
    if not isinstance(body, Linear):
        return _required_key(body), 1
    terms = sorted(body.terms.items())
    sign, bound = (-1 if body.relation == "!=" else 1), body.bound
    if terms and terms[0][1] < 0:
        terms, bound = [(variable, -coefficient) for variable, coefficient in terms], -bound
        if body.relation == "<=":
            sign, bound = -1, bound - 1
    return ("<=" if body.relation == "<=" else "=", bound, *terms), sign
