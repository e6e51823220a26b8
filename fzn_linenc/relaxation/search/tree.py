"""Branch and bound. A region is dropped only when a certificate shows that it holds nothing wanted."""

from heapq import heappop, heappush
from itertools import count
from math import floor
from typing import NamedTuple

import numpy as np

from fzn_linenc.domain import INFINITY
from fzn_linenc.relaxation.highs import Answer
from fzn_linenc.relaxation.lp import Lp, Region
from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.search.branching import Branch, Brancher
from fzn_linenc.relaxation.search.link import Link

Change = tuple[int, int, int]  # a column and its bounds


class _Path(NamedTuple):
    changes: list[Change]
    parent: "_Path | None"


class _Node(NamedTuple):
    bound: int  # proved, for every wanted solution in the node
    age: int  # falls, so that the newest of equal nodes comes first
    path: _Path | None
    branch: Branch | None


class Tree:
    def __init__(self, lp: Lp, link: Link) -> None:
        self._lp, self._link, self._brancher = lp, link, Brancher(lp)
        self._ages = count(0, -1)
        self._open = [_Node(-INFINITY, next(self._ages), None, None)]
        self._plunge: tuple[_Node, Region] | None = None
        self._undecided = INFINITY  # the least bound of the regions that could be neither split nor dropped
        self.nodes = 0
        self.point = lp.root.lo.astype(float)  # of the last node

    @property
    def bound(self) -> int:
        waiting = [*self._open[:1], *([self._plunge[0]] if self._plunge else [])]
        return min([self._undecided, self._link.limit + 1, *[node.bound for node in waiting]])

    @property
    def is_exhausted(self) -> bool:
        return not self._plunge and (not self._open or self._open[0].bound > self._link.limit)

    @property
    def is_stuck(self) -> bool:
        """Whether no more branching can close the bounds."""
        return self._undecided <= self._link.limit

    @property
    def size(self) -> int:
        return len(self._open)

    def visit(self) -> None:
        if self._plunge:
            (node, region), self._plunge = self._plunge, None
        else:
            node = heappop(self._open)
            region = self._region(node.path)
        self.nodes += 1
        self._lp.spend(200 + len(region.lo) // 30)
        if node.bound <= self._link.limit and region.meet(self._lp.root):
            self._explore(node, region)
        self._link.prove(self.bound)

    def _region(self, path: _Path | None) -> Region:
        region = self._lp.root.copy()
        while path:
            region.narrow(path.changes)
            self._lp.spend(2 * len(path.changes))
            path = path.parent
        return region

    def _explore(self, node: _Node, region: Region) -> None:
        lp, link = self._lp, self._link
        answer = lp.solve_with_cycles(region)
        if answer.status == "infeasible" and lp.refutes(answer, region):
            return
        if answer.status == "optimal" and node.branch:
            self._brancher.learn(node.branch, answer.value)
        self.point, columns = answer.point, lp.fractional(answer.point)
        proof, box = lp.cost_proof(answer), region.box()
        bound = max(node.bound, proof.least_cost(box))
        if bound <= link.limit and not len(columns):
            link.offer(answer.point)
        if bound > link.limit:
            return
        row = proof.within(link.limit)
        narrowed = certificate.narrowed(row, box, certificate.room(row, box))
        changes = [
            change for change in narrowed if change[0] not in box.continuous
        ]  # those only fill the path
        region.narrow(changes)
        columns = columns[region.lo[columns] < region.hi[columns]]
        if len(columns) and answer.status == "optimal":
            column = self._brancher.choose(columns, answer, region, link.limit)
        elif len(free := np.flatnonzero((region.lo < region.hi) & lp.is_integer)):
            # The point is whole, or not to be trusted, yet the region stands. Rounding error may be why.
            column = int(free[np.argmax(np.abs(answer.point - np.rint(answer.point))[free])])
        else:
            self._settle(region, bound)
            return
        self._split(_Node(bound, 0, _Path(changes, node.path), None), region, column, answer)

    def _settle(self, region: Region, bound: int) -> None:
        """Every integer is fixed. The checker's refusal is no proof, as it saw just one completion."""
        point = region.lo.astype(float)
        if self._link.settles(point):
            return
        self._lp.forbid_subtours(point)
        no_ray = Answer("unknown", 0.0, point, np.zeros(0), 0)
        if not self._lp.refutes(no_ray, region):
            cost = self._lp.cost_proof(no_ray).least_cost(region.box())
            self._undecided = min(self._undecided, max(bound, cost))

    def _split(self, parent: _Node, region: Region, column: int, answer: Answer) -> None:
        lo, hi, value = int(region.lo[column]), int(region.hi[column]), float(answer.point[column])
        middle = min(max(floor(value), lo), hi - 1)
        down, up = [
            _Node(parent.bound, next(self._ages), _Path([change], parent.path), branch)
            for change, branch in (
                ((column, lo, middle), Branch(column, False, value - middle, answer.value)),
                ((column, middle + 1, hi), Branch(column, True, middle + 1 - value, answer.value)),
            )
        ]
        first, second = (up, down) if value - middle > 0.3 else (down, up)
        heappush(self._open, second)
        least = self.bound
        if 2 * parent.bound <= least + self._link.limit + 2:  # in the better half of the gap
            assert first.path
            region.narrow(first.path.changes)
            self._plunge = first, region
        else:
            heappush(self._open, first)
