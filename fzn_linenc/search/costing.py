"""A session's objective: the literals that bound it, and the phases that lean towards a lower cost."""

from fzn_linenc.linear.linearizer import Bound
from fzn_linenc.problem.problem import Objective
from fzn_linenc.search.session import Found, Session


class Costing:
    """The objective is encoded only when it is first bounded, as its size depends on the bound."""

    def __init__(self, session: Session, objective: Objective) -> None:
        self._session = session
        self._terms = session.encoding.terms(objective.terms)
        self._required = session.encoding.problem.span(objective.terms, objective.constant)[1]
        self._limit: Bound | None = None
        self._conditions: dict[int, int] = {}

    def require(self, cost: int) -> None:
        """Rule out higher costs for good."""
        if cost < self._required:
            self._required = cost
            self._bound_function()(cost, ())
            for bound in [bound for bound in self._conditions if bound >= cost]:
                self._session.formula.add(self._conditions.pop(bound))

    def at_most(self, cost: int) -> list[int]:
        """Assumptions that ask for this cost or less."""
        if cost >= self._required:
            return []
        if cost not in self._conditions:
            self._conditions[cost] = self._session.formula.new_literal()
            self._bound_function()(cost, (-self._conditions[cost],))
        return [self._conditions[cost]]

    def steer(self, found: Found) -> None:
        """Search near a solution, but with each term of the objective at its cheap end."""
        cheap = [
            -literal if coefficient * weight > 0 else literal
            for coefficient, integer in self._terms
            if not integer.direct
            for weight, literal in integer.weighted_literals()[1]
        ]
        self._session.engine.prefer([*found.model[1 : self._session.encoded_variables + 1], *cheap])

    def _bound_function(self) -> Bound:
        if self._limit is None:
            self._limit = self._session.encode_objective(self._required)
        return self._limit
