"""Narrows a whole problem's domains, as far as a bounded amount of work allows."""

from collections.abc import Sequence

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem.kinds import Constraint
from fzn_linenc.problem.problem import Objective
from fzn_linenc.propagation.cases import bound_by_cases
from fzn_linenc.propagation.network import Network
from fzn_linenc.propagation.overload import check_overloads
from fzn_linenc.propagation.precedences import sweep
from fzn_linenc.thresholds import LIMITS


def narrowed(
    domains: Sequence[Domain], constraints: Sequence[Constraint], objective: Objective | None = None
) -> list[Domain]:
    """Domains that hold every solution up to the objective's ceiling. They need not be a fixpoint."""
    network = Network(domains)
    for constraint in constraints:
        network.add(constraint)
    if objective and objective.ceiling < INFINITY:
        network.add(objective.at_most(objective.ceiling))
    sweep(network.store, constraints)
    if network.run(LIMITS.propagation_rounds * network.size + LIMITS.propagation_spare_work):
        bound_by_cases(network, constraints)
    check_overloads(network.store.domains, constraints)
    return network.store.domains
