"""Sorters that merge sorted runs, always the two shortest first.

A merge is direct (Bailleux and Boufkhad: O(k^2) clauses, no inner variables) or recursive
(Batcher's odd-even merge: O(k log k) clauses). A simplified merge stops at `limit` outputs
(Abío, Nieuwenhuis, Oliveras and Rodríguez-Carbonell).

Propagation: all are domain consistent on Booleans. On integers only direct merges are: comparators
detect every conflict, but rule out a value only when it is one step away.
In the paper: Sections 3.2.1, 3.2.2 and 5.4.6.
"""

from abc import abstractmethod
from collections import Counter
from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import repeat

from fzn_linenc.linear.sorters.base import DOWN, EXACT, UP, Run, Sorter, larger, smaller
from fzn_linenc.sat.formula import Formula

# Clauses and variables.
Cost = tuple[int, int]


class MergingSorter(Sorter):
    def __init__(self) -> None:
        self._plans: dict[tuple[int, int, int], tuple[bool, Cost]] = {}

    @abstractmethod
    def prefers_direct(self, direct: Cost, recursive: Cost) -> bool: ...

    def add(self, formula: Formula, runs: Sequence[Run], limit: int, flow: int = UP) -> Run:
        merged = self._merge_until(1, formula, runs, limit, flow)
        return merged[0] if merged else []

    def add_partly(self, formula: Formula, runs: Sequence[Run], limit: int, flow: int = UP) -> list[Run]:
        return self._merge_until(2, formula, runs, limit, flow)

    def size(self, lengths: Sequence[int], limit: int) -> int:
        return self._size_until(1, lengths, limit)[0]

    def partial_size(self, lengths: Sequence[int], limit: int) -> tuple[int, list[int]]:
        return self._size_until(2, lengths, limit)

    def _merge_until(
        self, count: int, formula: Formula, runs: Sequence[Run], limit: int, flow: int
    ) -> list[Run]:
        # Among equal lengths the oldest goes first, which keeps the tree shallow.
        heap = [(min(len(run), limit), age, run[:limit]) for age, run in enumerate(runs) if run]
        heapify(heap)
        for age in range(len(runs), len(runs) + len(heap) - count):
            a, b = heappop(heap)[2], heappop(heap)[2]
            key = ("merge", limit, flow, len(a), *a, *b)
            if key not in formula.built:
                formula.built[key] = self._merge(formula, a, b, limit, flow)
            heappush(heap, (len(formula.built[key]), age, formula.built[key]))
        return [run for _, _, run in heap]

    def _size_until(self, count: int, lengths: Sequence[int], limit: int) -> tuple[int, list[int]]:
        """Follows `_merge_until`, taking all merges of one length in one stride."""
        stock = Counter([min(length, limit) for length in lengths if length])
        merges, clauses = stock.total() - count, 0
        while merges > 0:
            a = min(stock)
            times = min(stock[a] // 2, merges) or 1
            b = a if stock[a] > 1 else min(length for length in stock if length > a)
            for used in a, b:
                stock[used] -= times
                if not stock[used]:
                    del stock[used]
            stock[min(a + b, limit)] += times
            clauses += times * self._plan(a, b, limit)[1][0]
            merges -= times
        return clauses, list(stock.elements())

    def _plan(self, a: int, b: int, limit: int) -> tuple[bool, Cost]:
        """Whether to merge runs of these lengths directly, and the cost."""
        key = a, b, limit = min(a, limit), min(b, limit), min(a + b, limit)
        if not a or not b:
            return True, (0, 0)
        if key not in self._plans:
            beyond = a + b - limit
            direct = (a + b + a * b - beyond * (beyond + 1) // 2, limit)
            self._plans[key] = True, direct
            if a + b > 2:
                _, odd = self._plan((a + 1) // 2, (b + 1) // 2, limit // 2 + 1)
                _, even = self._plan(a // 2, b // 2, limit // 2)
                pairs = min((a + 1) // 2 + (b + 1) // 2 - 1, a // 2 + b // 2, limit // 2)
                lows = min(pairs, (limit - 1) // 2)
                recursive = (odd[0] + even[0] + 2 * pairs + lows, odd[1] + even[1] + pairs + lows)
                if not self.prefers_direct(direct, recursive):
                    self._plans[key] = False, recursive
        return self._plans[key]

    def _merge(self, formula: Formula, a: Run, b: Run, limit: int, flow: int) -> Run:
        a, b, limit = a[:limit], b[:limit], min(len(a) + len(b), limit)
        if not a or not b:
            return a or b
        if self._plan(len(a), len(b), limit)[0]:
            return _direct_merge(formula, a, b, limit, flow)
        first, *odd = self._merge(formula, a[::2], b[::2], limit // 2 + 1, flow)
        even = self._merge(formula, a[1::2], b[1::2], limit // 2, flow)
        highs = larger(formula, odd, even, flow)
        lows = smaller(formula, odd[: (limit - 1) // 2], even, flow)
        middle = highs + lows
        middle[::2], middle[1::2] = highs, lows
        return [first, *middle, *odd[len(highs) :], *even[len(highs) :]][:limit]


def _direct_merge(formula: Formula, a: Run, b: Run, limit: int, flow: int) -> Run:
    outputs = formula.new_literals(limit)
    if flow & UP:
        not_b = [-literal for literal in b]
        clauses: list[tuple[int, ...]] = list(zip(not_b, outputs))
        for i, literal in enumerate(a):
            clauses.append((-literal, outputs[i]))
            clauses += zip(repeat(-literal), not_b, outputs[i + 1 :])
        formula.extend(clauses)
    if flow & DOWN:
        not_outputs = [-literal for literal in outputs]
        clauses = [*zip(b, not_outputs[len(a) :]), *zip(a, not_outputs[len(b) :])]
        for i, literal in enumerate(a):
            clauses += zip(repeat(literal), b, not_outputs[i:])
        formula.extend(clauses)
    return outputs


class Totalizer(MergingSorter):
    """Direct merges only."""

    def prefers_direct(self, direct: Cost, recursive: Cost) -> bool:
        return True


class Cardinality(MergingSorter):
    """Recursive simplified merges, in the direction that is needed."""

    def prefers_direct(self, direct: Cost, recursive: Cost) -> bool:
        return False


class Mixed(MergingSorter):
    """Direct or recursive for each merge, whichever has fewer clauses and variables."""

    def prefers_direct(self, direct: Cost, recursive: Cost) -> bool:
        return sum(direct) <= sum(recursive)


class OddEven(Cardinality):
    """Batcher's full sorter: every output, in both directions."""

    def add(self, formula: Formula, runs: Sequence[Run], limit: int, flow: int = UP) -> Run:
        return super().add(formula, runs, sum(map(len, runs)), EXACT)[:limit]

    def size(self, lengths: Sequence[int], limit: int) -> int:
        return 2 * super().size(lengths, sum(lengths))

    add_partly = Sorter.add_partly
    partial_size = Sorter.partial_size
