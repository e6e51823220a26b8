"""Drops each precedence `x + d <= y` that two others imply, by way of a third variable."""

from collections import defaultdict

from fzn_linenc.problem.kinds import Constraint, Linear, annotated_encoder
from fzn_linenc.problem.problem import Draft
from fzn_linenc.thresholds import LIMITS


def drop_implied_precedences(problem: Draft) -> None:
    after, before = defaultdict[int, dict[int, int]](dict), defaultdict[int, set[int]](set)
    arcs: dict[tuple[int, int], Constraint] = {}
    for constraint in problem.constraints:
        if isinstance(constraint, Linear) and constraint.relation == "<=" and len(constraint.terms) == 2:
            (a, early), (b, late) = sorted([(a, x) for x, a in constraint.terms.items()], reverse=True)
            if (a, b) == (1, -1) and (early, late) not in arcs and not annotated_encoder(constraint):
                arcs[early, late], after[early][late] = constraint, -constraint.bound
                before[late].add(early)
    if sum([min(len(after[x]), len(before[y])) for x, y in arcs]) > LIMITS.precedence_work:
        return
    detours = {(x, y): len(before[y].intersection(after[x])) for x, y in arcs}
    dropped = set()
    # The longest go first, while the arcs that imply them are still there.
    for x, y in sorted(filter(detours.__getitem__, arcs), key=detours.__getitem__, reverse=True):
        gaps = after[x]
        if any(gaps[z] + after[z][y] >= gaps[y] for z in before[y].intersection(gaps)):
            dropped.add(arcs[x, y])
            before[y].remove(x)
            del gaps[y]
    if dropped:
        problem.constraints = [constraint for constraint in problem.constraints if constraint not in dropped]
