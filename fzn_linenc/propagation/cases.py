"""Bounds for variables that have none, where every case of a disjunction gives one."""

from collections.abc import Sequence
from contextlib import suppress

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Clause, Constraint, Reified
from fzn_linenc.problem.problem import Infeasible
from fzn_linenc.propagation.network import Network
from fzn_linenc.thresholds import LIMITS


def bound_by_cases(network: Network, constraints: Sequence[Constraint]) -> None:
    """The network must be at a fixpoint."""
    store = network.store
    unbounded = {x for x, domain in enumerate(store.domains) if not domain.bounded}
    if not unbounded:
        return
    disjunctions = [c.literals for c in constraints if isinstance(c, Clause)]
    reified = [c for c in constraints if isinstance(c, Reified)]
    disjunctions += [
        c.body.literals for c in reified if isinstance(c.body, Clause) and store.truth(c.literal)
    ]
    disjunctions += [[c.literal, -c.literal] for c in reified if not unbounded.isdisjoint(c.inputs())]
    limit = store.work + LIMITS.case_work + network.size
    before = None
    while before != (before := len(store.trail)):
        for literals in disjunctions:
            if store.work > limit:
                return
            if True not in map(store.truth, literals):
                for variable, domain in _in_every_case(network, literals, unbounded, limit).items():
                    store.keep(variable, domain)
                if not network.run(limit - store.work):
                    return
                unbounded -= {x for x, _, domain in store.trail[before:] if domain.bounded}
            if not unbounded:
                return


def _in_every_case(
    network: Network, literals: Sequence[int], wanted: set[int], limit: int
) -> dict[int, Domain]:
    store, mark = network.store, len(network.store.trail)
    cases = []
    for literal in literals:
        with suppress(Infeasible):
            store.assign(literal)
            network.run(min(limit - store.work, LIMITS.case_work // 16))
            cases.append({x: domain for x, _, domain in store.trail[mark:] if x in wanted})
        network.undo(mark)
    if not cases:
        raise Infeasible
    narrowed = [x for x in cases[0] if all(x in case for case in cases)]
    return {x: Domain.union([span for case in cases for span in case[x].ranges]) for x in narrowed}
