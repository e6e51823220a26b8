"""Two things that modellers state in pieces, and that bind far more in fractions when put together."""

from collections import defaultdict
from collections.abc import Sequence

from fzn_linenc.domain import EMPTY
from fzn_linenc.problem.kinds import AllDifferent, Constraint, Linear
from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.relaxation.rows.program import Program
from fzn_linenc.thresholds import LIMITS


def with_cliques(constraints: Sequence[Constraint]) -> list[Constraint]:
    """Variables that differ pair by pair are all different."""
    pairs = {c: frozenset(c.terms) for c in constraints if isinstance(c, Linear) and _is_difference(c)}
    rivals = defaultdict[int, set[int]](set)
    for x, y in pairs.values():
        rivals[x].add(y)
        rivals[y].add(x)
    left = {x: set(others) for x, others in rivals.items()}  # the pairs that are in no clique
    cliques: list[Constraint] = []
    for first in sorted(rivals):
        while len(left[first]) >= LIMITS.smallest_clique - 1:
            clique, candidates = [first], rivals[first]
            while candidates:
                clique.append(min(candidates & left[first] or candidates))
                candidates = candidates & rivals[clique[-1]]
            if len(clique) < LIMITS.smallest_clique:
                break
            cliques.append(AllDifferent(clique, EMPTY))
            for x in clique:
                left[x].difference_update(clique)
    return [*[c for c in constraints if c not in pairs or max(pairs[c]) in left[min(pairs[c])]], *cliques]


def _is_difference(linear: Linear) -> bool:
    return (
        linear.relation == "!="
        and len(linear.terms) == 2
        and not linear.bound
        and not sum(linear.terms.values())
    )


def switch_capacities(program: Program) -> None:
    """If one switch at 0 holds every user of a capacity to 0, the capacity is that switch times its size."""
    lo, hi = program.lo, program.hi
    switches = defaultdict[int, set[int]](set)
    capacities = []
    for row in program.rows:
        for sign in (1, -1) if row.is_equation else (1,):
            users = {j: sign * a for j, a in row.terms.items() if sign * a > 0 and lo[j] == 0}
            others = {j: sign * a for j, a in row.terms.items() if j not in users}
            if len(others) > 1:
                continue
            size = sign * row.bound - sum([min(a * lo[j], a * hi[j]) for j, a in others.items()])
            switch = next((j for j, a in others.items() if a < 0 and (lo[j], hi[j]) == (0, 1)), None)
            if switch and row.bound == 0:
                for user in users:
                    switches[user].add(switch)
            elif len(users) > 1 and 0 < size < sum([a * hi[j] for j, a in users.items()]):
                capacities.append((users, size))
    for users, size in capacities:
        if shared := set.intersection(*[switches[user] for user in users]) - users.keys():
            program.rows.append(Row({**users, min(shared): -size}, 0))
