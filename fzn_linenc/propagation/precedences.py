"""Precedences in topological order, so that a chain of n takes two sweeps and not n."""

from collections import defaultdict
from collections.abc import Sequence

from fzn_linenc.problem.kinds import Constraint, Extremum, Linear
from fzn_linenc.propagation.rules import RULES
from fzn_linenc.propagation.store import Store
from fzn_linenc.thresholds import LIMITS


def sweep(store: Store, constraints: Sequence[Constraint]) -> None:
    """Push the least values forwards, and then the greatest back."""
    domains = store.domains
    later = defaultdict[int, list[int]](list)
    links: list[tuple[Constraint, list[int]]] = []
    for constraint in constraints:
        early, late = _sides(constraint)
        if len(late) == 1 and early and domains[late[0]].size > LIMITS.always_narrow:
            links.append((constraint, early))
            for variable in early:
                later[variable] += late
                if isinstance(constraint, Linear) and constraint.relation == "=":
                    later[late[0]].append(variable)
    pushed = {variable for successors in later.values() for variable in successors}
    if pushed.isdisjoint(later):  # there is no chain
        return
    rank = _ranks(later)
    links.sort(key=lambda link: (max(map(rank.__getitem__, link[1])), not _is_equation(link[0])))
    for constraint, _ in (*links, *reversed(links)):
        RULES[type(constraint)](store, constraint)


def _sides(constraint: Constraint) -> tuple[list[int], list[int]]:
    """The variables that push, and those that are pushed."""
    if isinstance(constraint, Linear) and constraint.relation != "!=" and len(constraint.terms) <= 3:
        positive = [x for x, a in constraint.terms.items() if a > 0]
        negative = [x for x, a in constraint.terms.items() if a < 0]
        return (
            (negative, positive) if _is_equation(constraint) and len(negative) > 1 else (positive, negative)
        )
    if isinstance(constraint, Extremum) and constraint.sign > 0:
        return list(constraint.items), [constraint.result]
    return [], []


def _is_equation(constraint: Constraint) -> bool:
    return not isinstance(constraint, Linear) or constraint.relation == "="


def _ranks(later: dict[int, list[int]]) -> dict[int, int]:
    """The reverse of the order in which a depth-first search leaves the variables. Cycles do no harm."""
    rank: dict[int, int] = {}
    left = 0
    stack = [(0, iter(list(later)))]
    while stack:
        for successor in stack[-1][1]:
            if successor not in rank:
                rank[successor] = 0
                stack.append((successor, iter(later.get(successor, ()))))
                break
        else:
            rank[stack.pop()[0]] = left = left - 1
    return rank
