"""A cost that is a maximum is flat: few moves change it. So each of its parts must beat the best cost so far.

Those constraints have graded violations and weights of their own, as any others.
"""

from collections.abc import Iterator, Mapping

from fzn_linenc.domain import Domain
from fzn_linenc.kernel.local.builder import Builder
from fzn_linenc.kernel.local.functions import Definition, Slack
from fzn_linenc.kernel.local.graph import Kind
from fzn_linenc.problem.kinds import Extremum, Sum, Terms
from fzn_linenc.problem.problem import Objective, span


def add_cutoff(to: Builder, defining: Mapping[int, Definition], objective: Objective) -> int:
    """The constant that limits the parts, which the annealer lowers. Or 0, if the cost is no maximum."""
    parts = list(_parts(defining, objective.terms, objective.constant))
    if len(parts) < 2:
        return 0
    least, most = span(to.domains, objective.terms, objective.constant)
    to.require_safe(4 * max(-least, most))
    cutoff = to.variable(Domain.span(most, most))
    for terms, constant in parts:
        to.node(Kind.AT_MOST, terms={**terms, cutoff: -1}, constant=constant)
    return cutoff


def _parts(defining: Mapping[int, Definition], terms: Terms, constant: int) -> Iterator[tuple[Terms, int]]:
    """Sums that are no greater than this one."""
    pending, seen = [(terms, constant)], set[int]()
    for terms, constant in pending:
        x, factor = next(iter(terms.items()), (0, 0))
        definition = defining.get(x) if len(terms) == 1 and x not in seen else None
        if isinstance(definition, Sum):
            scaled = {y: factor * a for y, a in definition.terms.items()}
            pending.append((scaled, constant + factor * definition.constant))
        elif isinstance(definition, Extremum) and definition.sign * factor > 0:
            pending += [({item: factor}, constant) for item in definition.items]
        elif isinstance(definition, Slack) and definition.sign * factor > 0:
            for row, bound, _ in [row for row in definition.rows if abs(row.terms[x]) == 1]:
                scaled = {y: abs(factor) * a for y, a in row.items() if y != x}
                pending.append((scaled, constant - abs(factor) * bound))
        else:
            yield terms, constant
        seen.update([x] if definition else ())
