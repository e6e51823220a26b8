"""Each goal as a sum, and the clauses that bound it."""

from collections import defaultdict

from fzn_linenc.errors import TooLargeError
from fzn_linenc.flatzinc.model import Constraint, Model, Operand, Variable
from fzn_linenc.linear.linearizer import Bound
from fzn_linenc.problem.problem import Objective
from fzn_linenc.problem.recover import sum_of
from fzn_linenc.search.costing import Costing
from fzn_linenc.search.session import Session

Sum = list[tuple[int, Operand]]


def goal_sums(model: Model) -> list[Sum]:
    """The cost of each goal. A variable that only names a sum gives way to it, and need not be encoded."""
    operands = {goal.operand for goal in model.goals if isinstance(goal.operand, Variable)}
    equations = defaultdict[Operand, list[Constraint]](list)
    for constraint in model.constraints:
        if constraint.name == "int_lin_eq":
            for item in filter(operands.__contains__, constraint.args[1]):
                equations[item].append(constraint)
    return [
        [(goal.sense * weight, item) for weight, item in _expanded(goal.operand, equations[goal.operand])]
        for goal in model.goals
    ]


def _expanded(operand: Operand, equations: list[Constraint]) -> Sum:
    for weights, items, total in [equation.args for equation in equations if len(equations) == 1]:
        assert isinstance(operand, Variable)
        sign = weights[items.index(operand)]
        others = [(weight, item) for weight, item in zip(weights, items) if item is not operand]
        widest = max([item.domain.size for _, item in others if isinstance(item, Variable)], default=0)
        if abs(sign) == 1 and operand.domain.size >= widest:
            return [(sign, total), *[(-sign * weight, item) for weight, item in others]]
    return [(1, operand)]


class GoalCost:
    """One goal in a session. It is encoded when it is first bounded."""

    def __init__(self, session: Session, parts: Sum, encoder: str) -> None:
        terms, constant = defaultdict[int, int](int), 0
        for weight, item in parts:
            if isinstance(item, Variable):
                terms[session.problem.representative[item.number]] += weight
            else:
                constant += weight * item
        self.objective = Objective({x: weight for x, weight in terms.items() if weight}, constant)
        self.steer = Costing(session, self.objective).steer
        self.least, self._most = session.problem.span(self.objective.terms, constant)
        self._session, self._encoder = session, encoder
        self._at_most: Bound | None = None

    def of(self, values: list[int]) -> int:
        return sum_of(self.objective.terms, values) + self.objective.constant

    def limit(self, cost: int, condition: int | None = None) -> None:
        """Require at most this cost: while `condition` is true, or for good."""
        if cost < self.least:
            self._session.formula.add(*[-condition] if condition else [])
        elif cost < self._most:
            if condition is None:
                self._most = cost  # before it is encoded, as the size depends on it
            self._encoded()(cost - self.objective.constant, (-condition,) if condition else ())

    def _encoded(self) -> Bound:
        if self._at_most is None:
            session, objective = self._session, self.objective
            session.report("search")
            terms = session.encoding.terms(objective.terms)
            try:
                self._at_most = session.encoding.linear.moving_bound(
                    terms, self._most - objective.constant, self._encoder
                )
            except TooLargeError as error:
                raise TooLargeError(f"cannot encode a goal: {error}") from None
            session.report("objective")
        return self._at_most
