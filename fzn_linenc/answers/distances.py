"""States, as variables of a model, how far its solutions are from known ones."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import Any

from fzn_linenc.domain import BOOLEAN, UNBOUNDED, Domain
from fzn_linenc.flatzinc.model import Annotation, BoolVariable, Constraint, Goal, Model, Start, Variable
from fzn_linenc.flatzinc.output import cells

_DEFINED, _INTRODUCED = Annotation("is_defined_var"), Annotation("var_is_introduced")

Term = tuple[int, Variable]


def decisions(model: Model, positions: Iterable[int]) -> list[int]:
    """Those of these positions among the outputs in which a difference counts.

    An objective does not, nor an output that the model computes, unless there is nothing else.
    """
    operands = model.output_operands
    objectives = {
        x for x in (model.objective, *[goal.operand for goal in model.goals]) if isinstance(x, Variable)
    }
    computed: set[int] = set()
    for shape, places in cells(model.output_shapes, range(len(operands))):
        variables = [x for x in map(operands.__getitem__, places) if isinstance(x, Variable)]
        is_objective = shape.index_sets is None and not objectives.isdisjoint(variables)
        if is_objective or (variables and all(_DEFINED in x.annotations for x in variables)):
            computed.update(places)
    positions = list(positions)
    return [position for position in positions if position not in computed] or positions


def with_changes_as_goal(model: Model, is_first: bool) -> Model:
    """The changes from the start come before or after the model's own objective or goals."""
    assert model.start
    extension = Extension(model)
    changes, extended = Goal(1, extension.changes(model.start)), extension.model
    sense = 1 if model.goal == "minimize" else -1
    own = model.goals if model.goal == "satisfy" else [Goal(sense, model.objective, model.objective_unit)]
    extended.goals = [changes, *own] if is_first else [*own, changes]
    extended.goal, extended.objective, extended.objective_unit = "satisfy", 0, None
    return extended


class Extension:
    """A copy of a model with further variables. Each is a total function, so no solution is lost."""

    def __init__(self, model: Model) -> None:
        self.model = copy(model)
        self.model.variables, self.model.constraints = [*model.variables], [*model.constraints]
        self._size = len(model.variables) + 1
        self._functions: list[Callable[[list[int]], int]] = []

    def completed(self, solution: list[int]) -> list[int]:
        """A solution of the original, with the values of the further variables."""
        values = solution[: self._size]
        for function in self._functions:
            values.append(function(values))
        return values

    def changes(self, start: Start) -> Variable:
        terms, certain = [], 0
        for position in start.counted:
            operand, value = self.model.output_operands[position], start.values[position]
            if isinstance(operand, Variable) and value is not None and value in operand.domain:
                terms.append((1, operand, value))
            else:
                certain += operand != value
        return self.hamming(terms, certain)

    def hamming(self, cells: Iterable[tuple[int, Variable, int]], constant: int = 0) -> Variable:
        """The weights of the variables that differ from their values, from (weight, variable, value)."""
        terms = []
        for weight, x, value in cells:
            if x.domain <= BOOLEAN:
                terms.append((-weight if value else weight, x))
                constant += weight * value
            else:
                terms.append((weight, self._differs(x, value)))
        return self.total(terms, constant)

    def manhattan(self, cells: Iterable[tuple[int, Variable, int]]) -> Variable:
        return self.total(
            [(weight, self._absolute(self.total([(1, x)], -value))) for weight, x, value in cells]
        )

    def total(self, terms: Sequence[Term], constant: int = 0) -> Variable:
        domain = UNBOUNDED
        if all(x.domain.bounded for _, x in terms):
            ends = [sorted([weight * x.domain.lo, weight * x.domain.hi]) for weight, x in terms]
            domain = Domain.span(constant + sum(lo for lo, _ in ends), constant + sum(hi for _, hi in ends))
        total = self._new(domain, lambda values: constant + sum(w * values[x.number] for w, x in terms))
        self.post("int_lin_eq", [*[w for w, _ in terms], -1], [*[x for _, x in terms], total], -constant)
        return total

    def folded(self, how: str, items: Sequence[Variable]) -> Variable:
        """Their "sum", "min" or "max"."""
        if len(items) == 1:
            return items[0]
        if how == "sum":
            return self.total([(1, x) for x in items])
        pick = min if how == "min" else max
        domain = Domain.span(pick(x.domain.lo for x in items), pick(x.domain.hi for x in items))
        result = self._new(domain, lambda values: pick(values[x.number] for x in items))
        self.post(f"array_int_{how}imum", result, list(items))
        return result

    def post(self, name: str, *args: Any) -> None:
        self.model.constraints.append(Constraint(name, list(args), (), 0))

    def _differs(self, x: Variable, value: int) -> Variable:
        flag = self._new(BOOLEAN, lambda values: int(values[x.number] != value), BoolVariable)
        self.post("int_ne_reif", x, value, flag)
        return flag

    def _absolute(self, x: Variable) -> Variable:
        domain = Domain.span(0, x.domain.magnitude) if x.domain.bounded else UNBOUNDED
        result = self._new(domain, lambda values: abs(values[x.number]))
        self.post("int_abs", x, result)
        return result

    def _new(
        self, domain: Domain, function: Callable[[list[int]], int], kind: type[Variable] = Variable
    ) -> Variable:
        number = len(self.model.variables) + 1
        self.model.variables.append(kind(number, f"X_INTRODUCED_distance_{number}_", domain, (_INTRODUCED,)))
        self._functions.append(function)
        return self.model.variables[-1]
