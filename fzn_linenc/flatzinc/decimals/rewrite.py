"""The whole stage: literals, units, integer constraints, rows for the rest, and what is printed."""

from collections import defaultdict
from contextlib import suppress
from fractions import Fraction
from typing import Any

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc.decimals import equations
from fzn_linenc.flatzinc.decimals.check import FloatChecker
from fzn_linenc.flatzinc.decimals.formulas import Formulas
from fzn_linenc.flatzinc.decimals.functions import inputs_and_result
from fzn_linenc.flatzinc.decimals.linearise import Lineariser, NotLinear
from fzn_linenc.flatzinc.decimals.literals import Literals
from fzn_linenc.flatzinc.decimals.mixed import attach
from fzn_linenc.flatzinc.decimals.polarity import Polarity
from fzn_linenc.flatzinc.decimals.roots import without_roots
from fzn_linenc.flatzinc.decimals.sampling import sample_differences, sample_optional
from fzn_linenc.flatzinc.decimals.scaling import Scaler, fits
from fzn_linenc.flatzinc.decimals.spacing import SCALED_BITS, Spacing, too_fine
from fzn_linenc.flatzinc.decimals.sums import Statement, as_sum
from fzn_linenc.flatzinc.model import Constraint, FloatVariable, Goal, Model, Operand, Variable
from fzn_linenc.flatzinc.output import cells
from fzn_linenc.flatzinc.signatures import FLOAT_SIGNATURES
from fzn_linenc.flatzinc.units import FINEST, Unit, parse_step
from fzn_linenc.thresholds import LIMITS


def scale_floats(model: Model, step: str) -> None:
    """Leave integers only in `model.constraints`. Each float then counts its unit, or has a formula."""
    _Rewriter(model).run(step)


class _Rewriter:
    _spacing: Spacing

    def __init__(self, model: Model) -> None:
        self._model, self._formulas = model, Formulas()
        self._written = {i: c for i, c in enumerate(model.constraints) if c.name in FLOAT_SIGNATURES}
        self._literals = Literals(list(self._written.values()))
        exact = {position: self._literals.constraint(c) for position, c in self._written.items()}
        statements = [Statement(position, c, as_sum(c)) for position, c in exact.items()]
        self._original = self._statements = without_roots(model, statements, self._formulas)

    def run(self, step: str) -> None:
        model = self._model
        self._space(SCALED_BITS, solves_systems=not step)
        if step:
            self._grid_the_rest(Fraction(*parse_step(step)))
        elif self._spacing.rest() and not self._sample():
            self._leave_continuous()
        self._scale()
        for variable in self._formulas.keys() - model.sampled:
            variable.domain = Domain.span(0, 0)  # nothing reads its entry
        model.float_fault = FloatChecker(list(self._written.values()), self._formulas)
        model.objective, model.objective_unit = self._counted(model.objective)
        model.goals = [Goal(goal.sense, *self._counted(goal.operand)) for goal in model.goals]
        self._scale_outputs()

    def _space(self, bits: int, solves_systems: bool = True) -> None:
        """Start again, and give a unit to every float that has one of so many bits."""
        self._statements = list(self._original)
        self._spacing = spacing = Spacing(self._model, self._floats(), self._original, bits)
        while solves_systems and (rest := spacing.rest()) and not spacing.too_fine:
            solved = equations.settled(self._statements, set(rest))
            for variable, (formula, origin) in solved.items():
                if not spacing.has_unit(variable):
                    spacing.define(variable, equation := equations.definition(variable, formula))
                    self._statements += [origin._replace(linear=equation)] * spacing.has_unit(variable)
            if not solved:
                break

    def _grid_the_rest(self, step: Fraction) -> None:
        """A variable that follows from those on the grid stays off it, so the modeller's own go first."""
        spacing, chosen = self._spacing, []
        functions = [source for _, source, linear in self._statements if not linear]
        results = {inputs_and_result(c)[1] for c in functions if c.name != "float_dom"}
        for x in sorted(spacing.rest(), key=lambda x: (x.is_defined or x in results, x.identity() is None)):
            if not spacing.has_unit(x) and not spacing.too_fine:
                spacing.put_on_grid(x, step)
                chosen.append(x)
        for x in spacing.too_fine[:1]:
            raise too_fine(x.describe(), x.line)
        self._model.on_grid = list(dict.fromkeys([x.describe() for x in chosen]))

    def _sample(self) -> bool:
        """Whether a grid can stand for all the values of the floats that have no unit."""
        model, spacing, rest = self._model, self._spacing, self._spacing.rest()
        if spacing.too_fine or model.goals:
            return False
        sample_optional(model, self._statements, spacing, self._polarity()[0])
        with suppress(NotLinear):
            if spacing.rest():
                sample_differences(model, self._linearised()[0], spacing)
        model.sampled.update([] if spacing.rest() else rest)
        return not spacing.rest()

    def _leave_continuous(self) -> None:
        """Long counts would only burden the rows, so they are kept only where a function needs them."""
        for bits in LIMITS.counted_float_bits, SCALED_BITS:
            self._space(bits)
            if self._substitute():
                return
            try:
                linear, polarity = self._linearised()
            except NotLinear:
                if bits == SCALED_BITS:
                    raise
            else:
                self._statements = self._split()[1]
                attach(self._model, linear, polarity, self._formulas)
                return

    def _substitute(self) -> bool:
        """Whether equations settle the rest, as in a long recurrence, and formulas can stand for it.

        The floats that have units go too where they can, or the formulas would be over the chain's middle.
        """
        model, rest = self._model, set[Variable](self._spacing.rest())
        functions = [c for _, c, linear in self._statements if not linear and c.name != "float_dom"]
        kept = {
            model.objective,
            *[goal.operand for goal in model.goals],
            *[x for c in functions for x in c.variables()],
        }
        if not rest.isdisjoint(kept) or len(rest) > len([*filter(equations.as_equation, self._statements)]):
            return False
        for unknown in {x for x in self._floats() if x not in kept}, rest:
            solved = equations.settled(self._statements, unknown)
            statements = (
                equations.without_settled(self._statements, solved) if rest <= solved.keys() else None
            )
            if statements is not None and all(
                fits(linear, self._spacing) for *_, linear in statements if linear
            ):
                self._statements = statements
                self._formulas.update({variable: formula for variable, (formula, _) in solved.items()})
                return True
        return False

    def _floats(self) -> list[FloatVariable]:
        return [x for x in self._model.variables if isinstance(x, FloatVariable) and x not in self._formulas]

    def _split(self) -> tuple[list[Statement], list[Statement]]:
        """The statements that mention a float without a unit, and the others."""
        rest, parts = set(self._spacing.rest()), (list[Statement](), list[Statement]())
        for statement in self._statements:
            parts[rest.isdisjoint(statement.variables())].append(statement)
        return parts

    def _polarity(self) -> tuple[Polarity, list[Statement]]:
        continuous, scaled = self._split()
        return Polarity(self._model, continuous, scaled), continuous

    def _linearised(self) -> tuple[Lineariser, Polarity]:
        polarity, statements = self._polarity()
        linear = Lineariser(len(self._model.variables), self._spacing.rest(), polarity.needs)
        for statement in statements:
            linear.add(statement)
        return linear, polarity

    def _scale(self) -> None:
        model, restated = self._model, defaultdict[int, list[Constraint]](list)
        scaler = Scaler(model.variables, self._spacing)
        for position, source, linear in self._statements:
            restated[position] += scaler.restate(source, linear)
        model.constraints = [
            part
            for position, constraint in enumerate(model.constraints)
            for part in (restated[position] if position in self._written else [constraint])
        ]

    def _counted(self, item: Any) -> tuple[Operand, Unit | None]:
        if isinstance(item, FloatVariable):
            return (self._formulas.view(item), FINEST) if item in self._formulas else (item, item.unit)
        if isinstance(item, float):
            value = self._literals.value(item)
            return value.numerator, (1, value.denominator)
        return item, None

    def _scale_outputs(self) -> None:
        model = self._model
        counted = [self._counted(item) for item in model.output_operands]
        model.output_operands = [operand for operand, _ in counted]
        model.output_shapes = [
            shape
            if shape.units is None
            else shape._replace(units=tuple([counted[i][1] or (1, 1) for i in places]))
            for shape, places in cells(model.output_shapes, range(len(counted)))
        ]
