"""Finds which variables are functions of others, and puts their definitions in order."""

from collections.abc import Iterable, Mapping
from typing import Protocol, TypeVar

from fzn_linenc.presolve.passes.inline import solved_for
from fzn_linenc.problem.kinds import Arithmetic, Constraint, Function, Linear, Sum
from fzn_linenc.problem.problem import Draft


class Defining(Protocol):
    @property
    def result(self) -> int: ...

    def inputs(self) -> Iterable[int]: ...


F = TypeVar("F", bound=Defining)


def find_definitions(problem: Draft) -> None:
    """Move them to `definitions`. Each variable gets at most one, and none depends on itself."""
    defining: dict[int, Function] = {}
    sources: dict[int, Constraint] = {}
    equations = []
    for constraint in problem.constraints:
        if isinstance(constraint, Function):
            is_partial = isinstance(constraint, Arithmetic) and constraint.operation == "pow"
            if (
                constraint.result not in defining
                and problem.domains[constraint.result].size > 1
                and not is_partial
            ):
                defining[constraint.result] = sources[constraint.result] = constraint
        elif isinstance(constraint, Linear) and constraint.relation == "=":
            equations.append(constraint)
    for equation in sorted(equations, key=lambda equation: not equation.names):
        if result := _subject(problem, equation, defining):
            defining[result] = Sum(result, *solved_for(result, equation), origin=equation.origin)
            sources[result] = equation

    problem.definitions = in_order(defining)
    moved = {sources[function.result] for function in problem.definitions}
    problem.constraints = [constraint for constraint in problem.constraints if constraint not in moved]


def _subject(problem: Draft, equation: Linear, defined: dict[int, Function]) -> int:
    """The variable that the equation names: failing better knowledge, the one that ranges most widely."""
    domains, terms = problem.domains, equation.terms
    if abs(terms.get(equation.names, 0)) == 1 and equation.names not in defined:
        return equation.names
    widths = {x: domains[x].hi - domains[x].lo for x in terms}
    least = 1 if len(terms) == 2 else max([2, *widths.values()])
    free = [x for x, a in terms.items() if abs(a) == 1 and x not in defined and widths[x] >= least]
    return max(free, default=0)


def in_order(defining: Mapping[int, F]) -> list[F]:
    """Depth first. A definition that would close a cycle is left out."""
    ordered = []
    finished: dict[int, bool] = {}
    for root, function in defining.items():
        if root in finished:
            continue
        finished[root] = False
        stack = [(function, iter(function.inputs()))]
        while stack:
            function, inputs = stack[-1]
            for variable in inputs:
                if variable in defining and not finished.get(variable):
                    if variable in finished:
                        finished[stack.pop()[0].result] = True
                    else:
                        finished[variable] = False
                        stack.append((defining[variable], iter(defining[variable].inputs())))
                    break
            else:
                finished[stack.pop()[0].result] = True
                ordered.append(function)
    return ordered
