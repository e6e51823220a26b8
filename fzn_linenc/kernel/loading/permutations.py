"""all_different, inverse, and the single cycle of circuit and subcircuit."""

from collections import Counter, defaultdict
from itertools import combinations

from fzn_linenc.kernel.loading.conditions import disequality, within
from fzn_linenc.kernel.loading.loader import Loader
from fzn_linenc.kernel.propagators.circuit import Circuit
from fzn_linenc.kernel.propagators.hall import HallIntervals
from fzn_linenc.problem.kinds import AllDifferent, Inverse, SingleCycle
from fzn_linenc.sat.formula import FALSE, TRUE
from fzn_linenc.thresholds import LIMITS


def all_different(to: Loader, constraint: AllDifferent) -> None:
    """At most one taker for each value, and Hall intervals among the items that cannot be exempt."""
    exempt, counts = constraint.exempt, Counter(constraint.items)
    for item, count in counts.items():
        if count > 1:
            within(to, item, to.domains[item] & exempt, TRUE)
    bound = [item for item in counts if not to.domains[item].meets(exempt)]
    sizes = [to.domains[item].size for item in counts]
    widest = max(LIMITS.most_labelled_values, len(counts))
    is_by_value = max(sizes, default=0) <= widest and sum(sizes) <= LIMITS.most_different_values
    if is_by_value:
        _by_value(to, constraint, len(bound))
    elif len(bound) < len(counts):
        _by_pairs(to, constraint)
    if len(bound) > 2 or not is_by_value:
        HallIntervals(to.solver.agenda, [2 * item for item in bound], is_by_value)


def _by_value(to: Loader, constraint: AllDifferent, needed: int) -> None:
    takers = defaultdict[int, list[int]](list)
    for item in dict.fromkeys(constraint.items):
        for value, literal in to.equalities(item).items():
            takers[value].append(literal)
    columns = [literals for value, literals in takers.items() if value not in constraint.exempt]
    for literals in columns:
        to.post.at_most_one(literals)
        if len(columns) <= needed:
            to.clause(literals if len(columns) == needed else [])


def _by_pairs(to: Loader, constraint: AllDifferent) -> None:
    to.reserve(4 * len(constraint.items) ** 2)
    counted = {item: to.variables.new_literal() for item in constraint.items}
    for item, literal in counted.items():
        within(to, item, to.domains[item] & constraint.exempt, -literal)
    for x, y in combinations(counted, 2):
        disequality(to, {x: 1, y: -1}, 0, counted[x])


def inverse(to: Loader, constraint: Inverse) -> None:
    for here, there in (constraint.forward, constraint.backward), (constraint.backward, constraint.forward):
        partners = {j: to.equalities(y) for j, y in there.items()}
        for i, x in here.items():
            for j, literal in to.equalities(x).items():
                to.implies(literal, partners[j].get(i, FALSE))


def single_cycle(to: Loader, constraint: SingleCycle) -> None:
    """An all_different on the same items comes with it."""
    nodes = range(constraint.first, constraint.first + len(constraint.items))
    to.reserve(len(nodes) ** 2)
    arcs = [[row.get(node, FALSE) for node in nodes] for row in map(to.equalities, constraint.items)]
    Circuit(to.solver.agenda, [2 * item for item in constraint.items], constraint.first, arcs)
