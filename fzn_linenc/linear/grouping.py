"""Coefficient grouping: terms that rise in equal steps are added in unary first.

It shrinks the encoding and loses no propagation (section 5.2 of the paper).
"""

from collections import defaultdict
from typing import NamedTuple

from fzn_linenc.linear.sorters import DOWN, EXACT, UP, Run, Sorter
from fzn_linenc.linear.staircase import Heights, Staircase, even_heights, is_even, total
from fzn_linenc.sat.formula import Formula


class _Group(NamedTuple):
    step: int
    runs: list[Run]
    limit: int  # counting further changes nothing
    from_top: bool  # count the false literals, as fewer of them matter


class Grouping:
    """A plan, whose size and results are known before anything is built."""

    def __init__(
        self, terms: list[Staircase], bound: int, sorter: Sorter, *, exact: bool, moving: bool
    ) -> None:
        """`exact` sums serve both directions of an equality. `moving` ones serve any lower bound too."""
        self._sorter, self._exact = sorter, exact
        self._others = [term for term in terms if not is_even(term.heights)]
        by_step = defaultdict[int, list[Run]](list)
        for term in terms:
            if is_even(term.heights):
                by_step[term.heights[0]].append(term.literals)
        # The last merge of a lone group is cheaper as a constraint on its two halves.
        self._partly = len(by_step) == 1 and not self._others and not moving
        self._groups: list[_Group] = []
        self.bound = bound
        self.size = 0
        self.shapes: list[Heights] = [term.heights for term in self._others]
        excess = total(terms) - bound
        for step, runs in by_step.items():
            from_below, from_top = bound // step + 1, -(-excess // step)
            if exact or moving or len(runs) == 1 or from_below <= from_top:
                self._plan(_Group(step, runs, from_below, False))
            else:
                self._plan(_Group(step, runs, from_top, True))

    def _plan(self, group: _Group) -> None:
        lengths = [len(run) for run in group.runs]
        if len(lengths) == 1:
            clauses, results = 0, [min(lengths[0], group.limit)]
        elif self._partly:
            clauses, results = self._sorter.partial_size(lengths, group.limit)
        else:
            clauses, results = self._sorter.size(lengths, group.limit), [min(sum(lengths), group.limit)]
        self._groups.append(group)
        self.size += clauses * (2 if self._exact else 1)
        self.shapes += [even_heights(group.step, length) for length in results]
        if group.from_top:
            self.bound -= group.step * (sum(lengths) - sum(results))

    def build(self, formula: Formula) -> list[Staircase]:
        """Terms to compare with `self.bound`."""
        terms = list(self._others)
        for step, runs, limit, from_top in self._groups:
            if from_top:
                sums = [_negated(run) for run in self._add(formula, list(map(_negated, runs)), limit, DOWN)]
            else:
                sums = self._add(formula, runs, limit, EXACT if self._exact else UP)
            terms += [Staircase(even_heights(step, len(run)), run) for run in sums]
        return terms

    def _add(self, formula: Formula, runs: list[Run], limit: int, flow: int) -> list[Run]:
        if len(runs) == 1:
            return [runs[0][:limit]]
        if self._partly:
            return self._sorter.add_partly(formula, runs, limit, flow)
        return [self._sorter.add(formula, runs, limit, flow)]


def _negated(run: Run) -> Run:
    return [-literal for literal in reversed(run)]
