"""Inequalities of two or three terms, straight to clauses.

Over staircases, each clause forbids one minimal combination of steps. That needs no new
variables and is domain consistent. Size: O(d) clauses for two terms and O(d^2) for three.

Over bits, `x - y <= c` is a decision diagram from the highest bit down. It has at most two
nodes for each bit, so its size is O(log d).
"""

from bisect import bisect_right
from itertools import repeat

from fzn_linenc.linear.staircase import Staircase, is_even
from fzn_linenc.sat.formula import FALSE, TRUE, Escape, Formula


def at_most(formula: Formula, terms: list[Staircase], bound: int, unless: Escape) -> None:
    terms = sorted(terms, key=lambda term: len(term.literals))
    if len(terms) == 3:
        first, a, b = terms
        _pair(formula, a, b, bound, unless)
        for height, literal in zip(*first):
            _pair(formula, a, b, bound - height, (-literal, *unless))
            if height > bound:
                break
    elif len(terms) == 2:
        _pair(formula, terms[0], terms[1], bound, unless)
    elif bound < 0:
        formula.add(*unless)
    elif terms and terms[0].heights[-1] > bound:
        formula.add(-terms[0].literals[bisect_right(terms[0].heights, bound)], *unless)


def _pair(formula: Formula, a: Staircase, b: Staircase, bound: int, unless: Escape) -> None:
    if bound < 0:
        formula.add(*unless)
        return
    # Steps of `a` before `start` leave room for all of `b`; those from `stop` on leave none.
    start, stop = bisect_right(a.heights, bound - b.heights[-1]), bisect_right(a.heights, bound)
    barred = bisect_right(b.heights, bound)  # the first step of `b` that is ruled out so far
    if barred < len(b.literals):
        formula.add(-b.literals[barred], *unless)
    if stop < len(a.literals):
        formula.add(-a.literals[stop], *unless)
    if start >= stop:
        return
    if a.heights[0] == b.heights[0] and is_even(a.heights) and is_even(b.heights):
        mine = [-literal for literal in a.literals[start:stop]]
        theirs = [-literal for literal in reversed(b.literals[barred - (stop - start) : barred])]
    else:
        mine, theirs = [], []
        for height, literal in zip(a.heights[start:stop], a.literals[start:stop]):
            if (step := bisect_right(b.heights, bound - height)) < barred:
                barred = step
                mine.append(-literal)
                theirs.append(-b.literals[step])
    formula.extend(zip(mine, theirs, *map(repeat, unless)))


def binary_sum_at_most(formula: Formula, xs: list[int], ys: list[int], bound: int, unless: Escape) -> None:
    """`xs + ys <= bound`, for binary numbers of the same width."""
    clauses: list[tuple[int, ...]] = []
    nodes = {bound: unless}  # for each bound on the remaining bits, what switches it off
    for position in reversed(range(len(xs))):
        x, y, weight = xs[position], ys[position], 1 << position
        ways, certain = _ways(x, y), ((x == TRUE) + (y == TRUE)) * weight
        below: dict[int, Escape] = {}
        for room, off in nodes.items():
            room -= certain
            for reasons in ways:
                if room < 0:
                    for reason in reasons:
                        clauses.append(reason + off or (FALSE,))
                    break
                if room < 2 * weight - 2:
                    if room not in below:
                        below[room] = (-formula.new_literal(),)
                    node = (-below[room][0],)
                    for reason in reasons:
                        clauses.append(node + reason + off)
                room -= weight
        nodes = below
    formula.extend([clause for clause in clauses if TRUE not in clause] if TRUE in unless else clauses)


def _ways(x: int, y: int) -> tuple[tuple[Escape, ...], ...]:
    """For none, one and two of the unknown bits being set, the negation of each way to get that."""
    if abs(x) != TRUE and abs(y) != TRUE:
        return ((),), ((-x,), (-y,)), ((-x, -y),)
    return ((),), *[((-bit,),) for bit in (x, y) if abs(bit) != TRUE]
