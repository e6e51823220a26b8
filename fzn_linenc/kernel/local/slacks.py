"""Finds the variables that only inequalities hold up against the objective, as in `short >= need - count`.

Given the others, such a variable is best at the greatest of its lower bounds, so it is a function of them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fzn_linenc.kernel.local.functions import Definition, Inequality, Slack
from fzn_linenc.presolve.passes.polarity import Wants
from fzn_linenc.problem.kinds import (
    BOTH,
    CEILING,
    FLOOR,
    Clause,
    Constraint,
    Function,
    Linear,
    Sum,
    Terms,
    opposite_terms,
)
from fzn_linenc.problem.problem import Draft

_SIGNS = {FLOOR: 1, CEILING: -1}


def find_slacks(problem: Draft, definitions: Sequence[Definition]) -> list[Slack]:
    """The definitions are in order, and not among the problem's constraints."""
    if not problem.objective:
        return []
    defined = {definition.result for definition in definitions}
    rows = [row for part in (*problem.constraints, *definitions) for row in _inequalities(problem, part)]
    needs = _needs(
        problem, definitions, [{x: a for x, a in row.terms.items() if x in defined} for row in rows]
    )
    signs = {x: _SIGNS[need] for x, need in enumerate(needs) if need in _SIGNS and x not in defined}
    holding, shared = defaultdict[int, list[Inequality]](list), set[int]()
    for row in rows:
        pushed = [x for x, a in row.terms.items() if signs.get(x, 0) * a < 0 and problem.domains[x].size > 1]
        pushed.sort(key=lambda x: problem.domains[x].size)
        # Among equals, as in a cover or a knapsack, each is a decision.
        if pushed and (
            len(pushed) == 1 or problem.domains[pushed[-2]].size < problem.domains[pushed[-1]].size
        ):
            holding[pushed.pop()].append(row)
        shared.update(pushed)
    slacks = [x for x in holding if x not in shared and not problem.domains[x].has_holes]
    return [Slack(x, signs[x], holding[x]) for x in slacks]


def clause_row(literals: Sequence[int]) -> tuple[Terms, int]:
    terms = defaultdict[int, int](int)
    for literal in literals:
        terms[abs(literal)] += 1 if literal < 0 else -1
    return {x: a for x, a in terms.items() if a}, sum([literal < 0 for literal in literals]) - 1


def _inequalities(problem: Draft, part: Constraint | Definition) -> Iterator[Inequality]:
    if isinstance(part, Linear) and part.relation == "<=":
        yield Inequality(part.terms, part.bound, part)
    elif isinstance(part, Clause):
        yield Inequality(*clause_row(part.literals), part)
    elif isinstance(part, Sum):
        (least, most), domain = problem.span(part.terms, part.constant), problem.domains[part.result]
        if most > domain.hi:
            yield Inequality(part.terms, domain.hi - part.constant)
        if least < domain.lo:
            yield Inequality(opposite_terms(part.terms), part.constant - domain.lo)


def _needs(problem: Draft, definitions: Sequence[Definition], rows: list[Terms]) -> list[int]:
    """Which way each variable is wanted, leaving aside the inequalities that hold it directly."""
    assert problem.objective
    wants = Wants(problem)
    for terms in (problem.objective.terms, *rows):
        wants.of_sum(terms, FLOOR)
    for constraint in problem.constraints:
        if not any(_inequalities(problem, constraint)):
            wants.to_hold(constraint, CEILING)
    for definition in reversed(definitions):
        if isinstance(definition, Sum):
            need = BOTH if problem.domains[definition.result].has_holes else wants.needs[definition.result]
            wants.of_inputs(definition, need)
        elif isinstance(definition, Function):
            wants.of_inputs(definition, definition.needs | wants.needs[definition.result])
        else:
            wants.of_sum(dict.fromkeys(definition.inputs(), 1), BOTH)
    return wants.needs
