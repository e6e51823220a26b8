"""Splits a problem into decision variables, definitions and constraints.

A move cannot keep a function true by luck, so local search wants more definitions than the formula does.
Equations, tables, `inverse`, at-most-one constraints, implications and slack variables all give some.
"""

from collections.abc import Sequence
from typing import NamedTuple

from fzn_linenc.domain import BOOLEAN, EMPTY, Domain
from fzn_linenc.kernel.local.conditionals import find_conditionals
from fzn_linenc.kernel.local.functions import Conditional, Definition, Slack, positions, table_function
from fzn_linenc.kernel.local.selectors import Selector, add_one_ofs, add_options
from fzn_linenc.kernel.local.slacks import find_slacks
from fzn_linenc.presolve.passes.definitions import in_order
from fzn_linenc.presolve.passes.inline import solved_for
from fzn_linenc.problem.kinds import AllDifferent, C, Constraint, Function, Inverse, Linear, Sum, Table
from fzn_linenc.problem.problem import Draft, Problem


class Oriented(NamedTuple):
    domains: Sequence[Domain]  # the problem's, and then the selectors'
    selectors: Sequence[Selector]
    definitions: Sequence[Definition]  # in order
    constraints: Sequence[Constraint | Definition]  # with the functions that define nothing


def orient(problem: Problem) -> Oriented:
    draft = Draft(list(problem.domains), [], problem.relations(), objective=problem.objective)
    orientation = _Orientation(draft)
    orientation.take_functions()
    selectors = orientation.select(add_one_ofs(draft, orientation.defining.keys()))
    orientation.take_globals()
    orientation.take_equations(among_booleans=True)
    orientation.defining |= {c.result: c for c in find_conditionals(draft, orientation.defining)}
    selectors += orientation.select(add_options(draft, orientation.defining))
    orientation.take_equations(among_booleans=False)
    definitions = orientation.ordered()
    if slacks := find_slacks(orientation.with_spares(), definitions):
        orientation.defining |= {slack.result: slack for slack in slacks}
        definitions = orientation.ordered()
        met = {row.source for slack in definitions if isinstance(slack, Slack) for row in slack.rows}
        draft.constraints = [c for c in draft.constraints if c not in met]
    return Oriented(draft.domains, selectors, definitions, [*draft.constraints, *orientation.spares])


class _Orientation:
    def __init__(self, problem: Draft) -> None:
        self._problem = problem
        self.defining: dict[int, Definition] = {}
        self.spares: list[Definition] = []  # their results are fixed, defined already, or on a cycle

    def take_functions(self) -> None:
        for constraint in self._take(Function):
            self._define(constraint)

    def select(self, selectors: Sequence[Selector]) -> list[Selector]:
        self.defining |= {d.result: d for selector in selectors for d in selector.definitions()}
        return list(selectors)

    def take_globals(self) -> None:
        problem = self._problem
        for table in sorted(self._take(Table), key=lambda table: not table.affine):
            if function := table_function(problem.domains, table, self.defining.keys()):
                self._define(function)
            else:
                problem.constraints.append(table)
        for inverse in self._take(Inverse):
            functions = list(positions(inverse, self.defining.keys()))
            problem.constraints += [
                AllDifferent([*function.items.values()], EMPTY) for function in functions[:1]
            ]
            for position in functions:
                self._define(position)

    def take_equations(self, among_booleans: bool) -> None:
        """Those with the fewest possible subjects choose first, so that a count is defined by its terms."""
        problem = self._problem
        equations = [c for c in problem.constraints if isinstance(c, Linear) and c.relation == "="]
        if among_booleans:
            equations = [c for c in equations if all(problem.domains[x] == BOOLEAN for x in c.terms)]
        solved = set[Constraint]()
        for equation in sorted(equations, key=lambda equation: len(self._subjects(equation))):
            if subjects := self._subjects(equation):
                result = max(subjects, key=lambda x: (x == equation.names, problem.domains[x].size, x))
                self._define(Sum(result, *solved_for(result, equation)))
                solved.add(equation)
        problem.constraints = [c for c in problem.constraints if c not in solved]

    def ordered(self) -> list[Definition]:
        """A slack or a conditional that would close a cycle is forgotten: its constraints remain."""
        definitions = in_order(self.defining)
        kept = {definition.result: definition for definition in definitions}
        self.spares += [
            d for x, d in self.defining.items() if x not in kept and not isinstance(d, Slack | Conditional)
        ]
        self.defining = kept
        return definitions

    def with_spares(self) -> Draft:
        """The problem, in which the variables of the spare functions must tell their true values."""
        self._problem.exact = {x for spare in self.spares for x in (spare.result, *spare.inputs())}
        return self._problem

    def _take(self, kind: type[C]) -> list[C]:
        constraints = self._problem.constraints
        self._problem.constraints = [c for c in constraints if not isinstance(c, kind)]
        return [c for c in constraints if isinstance(c, kind)]

    def _define(self, function: Definition) -> None:
        if function.result in self.defining or self._problem.domains[function.result].size == 1:
            self.spares.append(function)
        else:
            self.defining[function.result] = function

    def _subjects(self, equation: Linear) -> list[int]:
        """A Boolean among other free variables is a decision like them."""
        domains = self._problem.domains
        free = [x for x in equation.terms if x not in self.defining and domains[x].size > 1]
        least = 2 if len(free) == 1 or len(equation.terms) == 2 else 3
        return [
            x
            for x in free
            if abs(equation.terms[x]) == 1 and (domains[x].size >= least or x == equation.names)
        ]
