"""A formula whose clauses reach the caller's target in the caller's numbering."""

from collections.abc import Iterable
from typing import Any

from fzn_linenc.api import checks
from fzn_linenc.errors import LinencError
from fzn_linenc.integers import Integer
from fzn_linenc.sat.formula import TRUE, Clause, Formula


class Bridge:
    def __init__(self, target: Any, pool: Any) -> None:
        add_clause = getattr(target, "add_clause", None) or getattr(target, "append", None)
        if not callable(add_clause) or isinstance(target, type):
            raise LinencError(f"the target must be a python-sat solver, a CNF or a list, not {target!r}")
        if not hasattr(pool, "top") or not callable(getattr(pool, "id", None)):
            raise LinencError(f"the pool must be an IDPool, not {pool!r}")
        self._add_clause = add_clause
        self._theirs = _Numbering(pool)
        self._ours: dict[int, int] = {}  # the caller's literals in the formula's own numbering
        self.formula = Formula(self._deliver)
        self.formula.flush()

    def ours(self, theirs: Any) -> int:
        theirs = checks.literal(theirs)
        if theirs not in self._ours:
            ours = self.formula.new_literal()
            self._ours.update({theirs: ours, -theirs: -ours})
            self._theirs.reserve(ours, theirs)
        return self._ours[theirs]

    def theirs(self, ours: int) -> int:
        self.formula.flush()
        if abs(ours) == TRUE and TRUE not in self._theirs:
            self._add_clause([self._theirs[TRUE]])
        self._ours.update({self._theirs[ours]: ours, -self._theirs[ours]: -ours})
        return self._theirs[ours]

    def total(self, terms: Iterable[tuple[int, Integer]], model: Any) -> int:
        """The value of a sum in one of the caller's models."""
        true, theirs = checks.true_literals(model), self._theirs

        def holds(literal: int) -> bool:  # a variable that the solver never saw is false
            if abs(literal) == TRUE:
                return literal == TRUE
            return theirs[literal] in true or (theirs[literal] < 0 and -theirs[literal] not in true)

        def value(integer: Integer) -> int:
            offset, pairs = integer.weighted_literals()
            return offset + sum([weight for weight, literal in pairs if holds(literal)])

        return sum([coefficient * value(integer) for coefficient, integer in terms])

    def _deliver(self, clauses: list[Clause]) -> None:
        """The constant true gets a variable of the caller's only if some clause needs it."""
        had_constant, theirs = TRUE in self._theirs, self._theirs.__getitem__
        for clause in clauses:
            if clause != (TRUE,):
                self._add_clause([*map(theirs, clause)])
        if TRUE in self._theirs and not had_constant:
            self._add_clause([self._theirs[TRUE]])


class _Numbering(dict[int, int]):
    """From the formula's literals to the caller's, taking each new variable from the pool."""

    def __init__(self, pool: Any) -> None:
        self._pool = pool

    def reserve(self, ours: int, theirs: int) -> None:
        self[ours], self[-ours] = theirs, -theirs
        self._pool.top = max(self._pool.top, abs(theirs))

    def __missing__(self, ours: int) -> int:
        variable = self._pool.id()
        self[abs(ours)], self[-abs(ours)] = variable, -variable
        return self[ours]
