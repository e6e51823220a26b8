"""The constraints that an encoding has left out so far."""

from collections.abc import Mapping

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.encode import encode_one
from fzn_linenc.constraints.on_demand import REFINERS
from fzn_linenc.problem.kinds import Constraint, Function


class Deferral:
    """A constraint whose parts have cost as much as the whole would is encoded whole after all."""

    def __init__(self, to: Encoding, sizes: Mapping[Constraint, int]) -> None:
        self._to = to
        self._credit = dict(sizes)  # in clauses
        for constraint in sizes:
            to.integers(constraint.variables())
        self._refiners = {constraint: REFINERS[type(constraint)](to, constraint) for constraint in sizes}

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
