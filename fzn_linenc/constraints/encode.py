"""Builds the formula of a problem, for a search, an export or an explanation."""

from collections.abc import Callable, Container, Iterable

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.forms import Forms
from fzn_linenc.constraints.table import KINDS, note_uses
from fzn_linenc.errors import InputError, TooLargeError
from fzn_linenc.flatzinc.model import plain_text
from fzn_linenc.integers import REPRESENTATIONS
from fzn_linenc.linear.encoders import ENCODERS
from fzn_linenc.linear.linearizer import Bound, Linearizer
from fzn_linenc.linear.settings import Settings
from fzn_linenc.options import Options
from fzn_linenc.problem.kinds import Constraint, Function, annotated_encoder
from fzn_linenc.problem.problem import Problem
from fzn_linenc.sat.formula import Formula
from fzn_linenc.thresholds import LIMITS


def build(
    problem: Problem,
    formula: Formula,
    options: Options,
    *,
    lazy: bool = False,
    deferred: Container[Constraint] = (),
    adapted: Callable[[Linearizer], Linearizer] | None = None,
) -> Encoding:
    """Encode every constraint but the `deferred`. The objective waits for a bound.

    `lazy` permits sums that only a propagator enforces. `adapted` may put another linearizer in place.
    """
    _check_names("linenc_int_encoding", problem.forced_forms.values(), REPRESENTATIONS, 0)
    forced = ENCODERS.get(options.encoder)
    of_long_sums = "" if forced is None else "log" if forced.on_bits else "order"
    forms = Forms(problem, options.int_encoding, of_long_sums, note_uses)
    linear = Linearizer(formula, Settings.of(options), options.encoder, options.memory_limit or 8192, lazy)
    least, most = LIMITS.least_sum_allowance, LIMITS.most_sum_allowance
    share = min(max(LIMITS.sums_budget // max(forms.long_sums, 1), least), most)
    mostly_sums = 2 * forms.long_sums > len(problem.definitions) + len(problem.constraints)
    linear.allowance = linear.allowance._replace(clauses=share, mostly_sums=mostly_sums)
    to = Encoding(problem, forms, adapted(linear) if adapted else linear, options)
    for constraint in (*problem.definitions, *problem.constraints):
        if constraint not in deferred and (not isinstance(constraint, Function) or constraint.needs):
            encode_one(to, constraint)
            if to.report:
                to.report.charge(constraint.origin)
    return to


def encode_one(to: Encoding, constraint: Constraint) -> None:
    origin = constraint.origin
    to.encoder = annotated_encoder(constraint)
    if origin and to.encoder:
        _check_names("linenc_encoder", [to.encoder], ["auto", *ENCODERS], origin.line)
    try:
        KINDS[type(constraint)].encode(to, constraint)
    except TooLargeError as error:
        raise TooLargeError(
            f"cannot encode {origin.describe() if origin else 'the model'}: {error}"
        ) from None
    to.encoder = ""


def encode_objective(to: Encoding, limit: int) -> Bound:
    """Require a cost of at most `limit`, and return the function that requires less."""
    objective = to.problem.objective
    assert objective
    try:
        at_most = to.linear.moving_bound(
            to.terms(objective.terms), limit - objective.constant, to.cost_encoder
        )
    except TooLargeError as error:
        raise TooLargeError(f"cannot encode the objective: {error}") from None
    return lambda cost, unless: at_most(cost - objective.constant, unless)


def enforce_ceiling(to: Encoding) -> None:
    """For a formula whose cost will not be minimised, but must be one that the problem allows."""
    objective = to.problem.objective
    if objective and objective.ceiling < to.problem.span(objective.terms, objective.constant)[1]:
        encode_objective(to, objective.ceiling)


def _check_names(annotation: str, names: Iterable[str], known: Iterable[str], line: int) -> None:
    for name in names:
        if name not in known:
            raise InputError(f'{annotation}("{plain_text(name)}") must name one of {", ".join(known)}', line)
