"""Chooses the column to branch on, by pseudo-costs that begin as trials (Achterberg, Koch and Martin)."""

from math import floor
from typing import NamedTuple

import numpy as np

from fzn_linenc.relaxation.highs import Answer, Floats, Integers
from fzn_linenc.relaxation.lp import TOLERANCE, Lp, Region
from fzn_linenc.thresholds import LIMITS


class Branch(NamedTuple):
    column: int
    is_up: bool
    distance: float  # from the parent's point
    parent_value: float


class Brancher:
    def __init__(self, lp: Lp) -> None:
        self._lp = lp
        self._gains = np.zeros((2, len(lp.root.lo)))  # the mean rise in cost for each unit, down and up
        self._counts = np.zeros((2, len(lp.root.lo)))
        self._mean, self._observations = lp.cost_unit, 0
        self._rank = lp.is_wide().astype(int)
        self._rank[list(lp.program.minor)] = 2

    def learn(self, branch: Branch, value: float) -> None:
        if branch.distance > TOLERANCE:
            cell, gain = (
                (int(branch.is_up), branch.column),
                max(value - branch.parent_value, 0) / branch.distance,
            )
            self._counts[cell] += 1
            self._gains[cell] += (gain - self._gains[cell]) / self._counts[cell]
            self._observations += 1
            self._mean += (gain - self._mean) / self._observations

    def choose(self, columns: Integers, answer: Answer, region: Region, limit: int) -> int:
        ranks = self._rank[columns]
        columns = columns[ranks == ranks.min()]
        parts = answer.point[columns] % 1
        counts = self._counts[:, columns]
        rises = np.where(counts, self._gains[:, columns], self._mean) * (parts, 1 - parts)
        scores = self._scores(rises)
        unreliable = counts.min(axis=0) < LIMITS.branching_observations
        if len(columns) > 1 and unreliable.any():
            order = np.argsort(-scores, kind="stable")
            tried = order[unreliable[order]][: LIMITS.branching_trials]
            scores[unreliable] = -1
            for k in tried:
                values = [self._try(int(columns[k]), is_up, answer, region) for is_up in (False, True)]
                if max(values) > limit + TOLERANCE:
                    return int(columns[k])
                scores[k] = self._scores(np.array(values) - answer.value)
        return int(columns[np.argmax(scores)])

    def _scores(self, rises: Floats) -> Floats:
        scores: Floats = np.maximum(rises / self._lp.cost_unit, TOLERANCE).prod(axis=0)
        return scores

    def _try(self, column: int, is_up: bool, answer: Answer, region: Region) -> float:
        value = answer.point[column]
        side, edge = (region.lo, floor(value) + 1) if is_up else (region.hi, floor(value))
        before, side[column] = side[column], edge
        trial = self._lp.solve(region, LIMITS.branching_iterations)
        side[column] = before
        if trial.status == "infeasible":
            return np.inf
        self.learn(Branch(column, is_up, abs(edge - value), answer.value), trial.value)
        return trial.value
