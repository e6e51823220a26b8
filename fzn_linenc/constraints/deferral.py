"""The constraints that an encoding has left out so far."""

from collections.abc import Mapping

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.encode import encode_one
from fzn_linenc.constraints.table import KINDS
from fzn_linenc.problem.kinds import Constraint, Function, annotated_encoder
from fzn_linenc.problem.problem import Problem
from fzn_linenc.thresholds import LIMITS


def worth_deferring(problem: Problem) -> dict[Constraint, int]:
    """The largest constraints that can wait, with their sizes, until the others of those kinds are small."""
    needed = [function for function in problem.definitions if function.needs]
    sizes = {
        c: KINDS[type(c)].size(problem, c)
        for c in (*needed, *problem.constraints)
        if KINDS[type(c)].on_demand and not annotated_encoder(c)
    }
    deferred, eager = {}, sum(sizes.values())
    for constraint in sorted(sizes, key=sizes.__getitem__, reverse=True):
        if eager <= LIMITS.eager_budget or sizes[constraint] < LIMITS.smallest_deferred:
            break
        deferred[constraint], eager = sizes[constraint], eager - sizes[constraint]
    return deferred


class Deferral:
    """A constraint whose parts have cost as much as the whole would is encoded whole after all."""

    def __init__(self, to: Encoding, sizes: Mapping[Constraint, int]) -> None:
        self._to = to
        self._credit = dict(sizes)  # in clauses
        for constraint in sizes:
            to.integers(constraint.variables())
        self._refiners = {c: start(to, c) for c in sizes if (start := KINDS[type(c)].on_demand)}

    def __bool__(self) -> bool:
        return bool(self._refiners)

    def refine(self, values: list[int], price: int) -> bool:
        """Add what the engine's values break, if anything. Getting them cost as much as `price` clauses."""
        formula = self._to.formula
        broken = {}
        for constraint, refine in self._refiners.items():
            before = formula.clauses
            if refine(values):
                broken[constraint] = formula.clauses - before
        for constraint, clauses in broken.items():
            self._credit[constraint] -= clauses + price // len(broken)
            if self._credit[constraint] < 0 and not isinstance(constraint, Function):
                encode_one(self._to, constraint)
                del self._refiners[constraint]
        return bool(broken)
