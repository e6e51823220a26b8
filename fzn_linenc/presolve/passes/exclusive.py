"""Makes one term of terms that cannot rise together.

Functions of the same variable, such as `x = 1`, `x = 2` and `cost[x]`, become one lookup. Booleans
under an at-most-one constraint become one choice. Either is then a single staircase, whose top is
the largest of the parts and not their sum.
"""

from collections import defaultdict

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.problem.kinds import (
    Choice,
    Constraint,
    Linear,
    Lookup,
    Member,
    Reified,
    Terms,
    body_of,
    with_body,
)
from fzn_linenc.problem.problem import Draft
from fzn_linenc.thresholds import LIMITS


def merge_exclusive_terms(problem: Draft) -> None:
    merger = _Merger(problem)
    for position, constraint in enumerate(list(problem.constraints)):
        body = body_of(constraint)
        if isinstance(body, Linear) and len(body.terms) > 2 and not _exclusive_literals(problem, constraint):
            terms, constant = merger.merge(body.terms, body.names, constraint)
            if terms != body.terms:
                merged = body.but(terms=terms, bound=body.bound - constant)
                problem.constraints[position] = with_body(constraint, merged)
    if objective := problem.objective:
        terms, constant = merger.merge(objective.terms, 0, Constraint())
        problem.objective = objective._replace(terms=terms, constant=objective.constant + constant)


def _exclusive_literals(problem: Draft, constraint: Constraint) -> list[int]:
    """The literals of a required at-most-one or exactly-one constraint."""
    if not isinstance(constraint, Linear) or constraint.relation == "!=":
        return []
    if not all(abs(a) == 1 and problem.domains[x] == BOOLEAN for x, a in constraint.terms.items()):
        return []
    literals = [a * x for x, a in constraint.terms.items()]
    allowed = constraint.bound + sum(literal < 0 for literal in literals)
    if constraint.relation == "=" and allowed == len(literals) - 1:
        return [-literal for literal in literals]
    return literals if allowed == 1 else []


class _Merger:
    def __init__(self, problem: Draft) -> None:
        self._problem = problem
        self._functions: dict[int, tuple[int, Reified | Lookup]] = {}  # result: (source, function)
        self._groups: dict[int, tuple[int, int]] = {}  # variable: (its largest group, its literal there)
        groups = []
        for constraint in problem.constraints:
            if isinstance(constraint, Reified) and isinstance(constraint.body, Member):
                self._functions.setdefault(constraint.result, (constraint.body.variable, constraint))
            elif isinstance(constraint, Lookup):
                self._functions.setdefault(constraint.result, (constraint.index, constraint))
            elif literals := _exclusive_literals(problem, constraint):
                groups.append(literals)
        for number, literals in enumerate(sorted(groups, key=len)):
            self._groups.update({abs(literal): (number, literal) for literal in literals})

    def merge(self, terms: Terms, named: int, host: Constraint) -> tuple[Terms, int]:
        by_source, by_group = defaultdict[int, dict[int, int]](dict), defaultdict[int, dict[int, int]](dict)
        for variable, coefficient in terms.items():
            if variable in self._functions and variable != named:
                by_source[self._functions[variable][0]][variable] = coefficient
        terms = dict(terms)
        for source, parts in by_source.items():
            if len(parts) > 1 and self._problem.domains[source].size <= LIMITS.most_merged_values:
                self._replace(terms, parts, *self._lookup(source, parts), host)
        for variable, coefficient in terms.items():
            if variable in self._groups and variable != named:
                by_group[self._groups[variable][0]][variable] = coefficient
        constant = 0
        for parts in by_group.values():
            if len(parts) > 1:
                literals = {self._groups[variable][1]: coefficient for variable, coefficient in parts.items()}
                constant += sum([coefficient for literal, coefficient in literals.items() if literal < 0])
                weights = {literal: a if literal > 0 else -a for literal, a in literals.items()}
                self._replace(terms, parts, Choice(0, weights), Domain.of([0, *weights.values()]), host)
        return terms, constant

    def _lookup(self, source: int, parts: Terms) -> tuple[Lookup, Domain]:
        domain = self._problem.domains[source]
        table = dict.fromkeys(domain, 0)
        for variable, coefficient in parts.items():
            _, function = self._functions[variable]
            if isinstance(function, Lookup):
                table = {value: total + coefficient * function.table[value] for value, total in table.items()}
            elif isinstance(function.body, Member):
                members = function.body.values
                for value in domain & members if function.literal > 0 else domain - members:
                    table[value] += coefficient
        return Lookup(0, source, table), Domain.of(table.values())

    def _replace(
        self, terms: dict[int, int], parts: Terms, function: Lookup | Choice, values: Domain, host: Constraint
    ) -> None:
        result = self._problem.new_variable(values)
        self._problem.constraints.append(function.but(result=result, origin=host.origin))
        for variable in parts:
            del terms[variable]
        terms[result] = 1
