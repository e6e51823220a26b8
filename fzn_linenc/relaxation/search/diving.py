"""Rounds the relaxation to a solution. It is only a candidate until the checker has taken it."""

from collections.abc import Iterator

import numpy as np

from fzn_linenc.relaxation.highs import Answer
from fzn_linenc.relaxation.lp import Lp, Region
from fzn_linenc.relaxation.search.link import Link
from fzn_linenc.thresholds import LIMITS


def dive(lp: Lp, link: Link, region: Region) -> Iterator[None]:
    """Round columns up and solve again, until the point is whole.

    Many columns are rounded at once while that works. If one alone fails, it is rounded down.
    """
    is_late = lp.is_wide()
    is_late[list(lp.program.minor)] = True
    answer = lp.solve_with_cycles(region)
    share = most = LIMITS.dive_percent / 100

    def is_hopeful(answer: Answer) -> bool:
        return answer.status == "optimal" and answer.value < link.limit + 0.5

    for _ in range(LIMITS.dive_steps):
        if not is_hopeful(answer):
            return
        point, columns = answer.point, lp.fractional(answer.point)
        if not len(columns):
            link.offer(point)
            return
        columns = columns if is_late[columns].all() else columns[~is_late[columns]]
        columns = columns[np.argsort(-(point[columns] % 1), kind="stable")][: 1 + int(share * len(columns))]
        before, below = region.lo[columns], np.floor(point[columns])
        region.lo[columns] = below + 1
        trial = lp.solve_with_cycles(region)
        if is_hopeful(trial):
            answer, share = trial, min(2 * share, most)
        elif len(columns) > 1:
            region.lo[columns], share = before, share / 4
        else:
            region.lo[columns], region.hi[columns] = before, below
            answer = lp.solve_with_cycles(region)
        yield
        if not region.meet(lp.root):
            return
