"""Replaces a variable that only names a sum by that sum, in the one place that reads it.

The equation stays. `definitions` later finds that nothing reads its result, and keeps only what the
variable's domain demands.
"""

from collections import Counter
from itertools import chain

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Constraint, Linear, Terms, annotated_encoder, body_of, with_body
from fzn_linenc.problem.problem import Draft, Objective
from fzn_linenc.thresholds import LIMITS


def inline(problem: Draft) -> None:
    inliner = _Inliner(problem)
    if objective := problem.objective:
        problem.objective = inliner.into_objective(objective)
    for position, constraint in enumerate(problem.constraints):
        body = body_of(constraint)
        if isinstance(body, Linear) and (body is not constraint or body.relation != "="):
            terms, constant = inliner.expand(body.terms, always=False)
            if terms is not body.terms:
                expanded = body.but(terms=terms, bound=body.bound - constant)
                problem.constraints[position] = with_body(constraint, expanded)
    problem.constraints = [
        c.but(names=inliner.named[c]) if c in inliner.named else c for c in problem.constraints
    ]


class _Inliner:
    def __init__(self, problem: Draft) -> None:
        self._problem = problem
        self._uses = Counter(
            chain.from_iterable([constraint.variables() for constraint in problem.constraints])
        )
        self._uses.update(problem.objective.terms.keys() if problem.objective else ())
        self.named: dict[Constraint, int] = {}  # the equations that are used up, and what each names
        self._equations: dict[int, list[Linear]] = {}
        for constraint in problem.constraints:
            if (
                isinstance(constraint, Linear)
                and constraint.relation == "="
                and not annotated_encoder(constraint)
            ):
                for variable, coefficient in constraint.terms.items():
                    if (
                        abs(coefficient) == 1
                        and self._uses[variable] == 2
                        and variable not in problem.forced_forms
                    ):
                        self._equations.setdefault(variable, []).append(constraint)

    def into_objective(self, objective: Objective) -> Objective:
        """The objective variable's bounds move to the objective, where they cost no second encoding."""
        [(variable, sign)] = objective.terms.items()
        domains, equation = self._problem.domains, self._unused_equation(variable)
        declared = domains[variable].affine(sign, 0)
        if (
            equation
            and not declared.has_holes
            and declared.size > 2
            and not self._has_rival(variable, equation)
        ):
            objective = objective._replace(floor=declared.lo, ceiling=min(objective.ceiling, declared.hi))
            domains[variable] = Domain.estimate(*self._problem.span(*solved_for(variable, equation)))
        terms, constant = self.expand(objective.terms, always=True)
        return objective._replace(terms=terms, constant=constant)

    def expand(self, terms: Terms, always: bool) -> tuple[Terms, int]:
        """Unless `always`, a variable stays if its domain would keep its equation alive."""
        if self._equations.keys().isdisjoint(terms):
            return terms, 0
        flat: dict[int, int] = {}
        constant = 0
        pending = list(terms.items())[::-1]
        while pending:
            variable, factor = pending.pop()
            equation = self._unused_equation(variable)
            if (
                equation
                and abs(factor) < LIMITS.largest_inlined_factor
                and self._only_names(variable, equation, always)
            ):
                self.named[equation] = variable
                parts, offset = solved_for(variable, equation)
                pending += [(part, factor * coefficient) for part, coefficient in parts.items()][::-1]
                constant += factor * offset
            else:
                flat[variable] = flat.get(variable, 0) + factor
        return {variable: coefficient for variable, coefficient in flat.items() if coefficient}, constant

    def _unused_equation(self, variable: int) -> Linear | None:
        return next((e for e in self._equations.get(variable, ()) if e not in self.named), None)

    def _has_rival(self, variable: int, equation: Linear) -> bool:
        """Whether the equation more likely names another, wider variable."""
        domains = self._problem.domains
        return any(
            abs(a) == 1 and domains[x].bounded and domains[x].size > domains[variable].size
            for x, a in equation.terms.items()
        )

    def _only_names(self, variable: int, equation: Linear, always: bool) -> bool:
        domains = self._problem.domains
        if domains[variable].size <= 2:
            return False
        parts, offset = solved_for(variable, equation)
        if Domain.estimate(*self._problem.span(parts, offset)) <= domains[variable]:
            return True
        return always and len(parts) > 1 and not self._has_rival(variable, equation)


def solved_for(variable: int, equation: Linear) -> tuple[Terms, int]:
    """The terms and constant that equal a variable whose coefficient is 1 or -1."""
    sign = equation.terms[variable]
    return {x: -sign * a for x, a in equation.terms.items() if x != variable}, sign * equation.bound
