"""The passes of presolve, in order. Each revises the draft, and each may be left out."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.flatzinc.model import Model, Variable
from fzn_linenc.presolve.passes.counting import count_weights
from fzn_linenc.presolve.passes.definitions import find_definitions
from fzn_linenc.presolve.passes.distances import compare_distances
from fzn_linenc.presolve.passes.duplicates import merge_duplicates
from fzn_linenc.presolve.passes.exclusive import merge_exclusive_terms
from fzn_linenc.presolve.passes.indices import tabulate_indices
from fzn_linenc.presolve.passes.inline import inline
from fzn_linenc.presolve.passes.polarity import relax_definitions
from fzn_linenc.presolve.passes.precedences import drop_implied_precedences
from fzn_linenc.presolve.passes.propagate import propagate
from fzn_linenc.presolve.passes.simplify import simplify
from fzn_linenc.presolve.passes.spreads import merge_spreads
from fzn_linenc.presolve.passes.tighten import tighten
from fzn_linenc.problem.lower import lower
from fzn_linenc.problem.problem import Draft, Infeasible, Problem

Pass = tuple[str, Callable[[Draft], None]]

_NAMING: list[Pass] = [
    ("distances", compare_distances),
    ("inline", inline),
    ("precedences", drop_implied_precedences),
]
_NARROWING: list[Pass] = [("propagate", propagate), ("simplify", simplify)]
_COUNTING: list[Pass] = [("counting", count_weights)]
_RESHAPING: list[Pass] = [
    ("tighten", tighten),
    ("duplicates", merge_duplicates),
    ("indices", tabulate_indices),
    ("exclusive", merge_exclusive_terms),
    ("spreads", merge_spreads),
]
_ORIENTING: list[Pass] = [("definitions", find_definitions), ("polarity", relax_definitions)]

PASS_NAMES = ["aliases", *[name for name, _ in _NAMING + _NARROWING + _COUNTING + _RESHAPING + _ORIENTING]]


class Request(NamedTuple):
    exact: Iterable[Variable] = ()  # variables whose literals the search reads or blocks
    skip: Collection[str] = ()
    ceiling: int = INFINITY  # only solutions that cost at most this are wanted
    encode_floor: bool = False  # make the objective's declared lower bound a constraint
    width: int = 1 << 16  # how many values to assume for a variable that has no bounds


class Presolved(NamedTuple):
    problem: Problem | None  # None if there is no solution
    assumed: list[str]  # the names of variables with assumed bounds, outside which nothing is known
    lower_bound: int  # on the cost, whatever was assumed


def presolve(model: Model, request: Request, effective: list[str] | None = None) -> Presolved:
    """The names of the passes that change anything are added to `effective`."""
    assumed: list[str] = []
    lower_bound = -INFINITY

    def run(passes: list[Pass]) -> None:
        for name, apply in passes:
            if name not in request.skip:
                before = effective is not None and _contents(problem)
                apply(problem)
                if effective is not None and _contents(problem) != before:
                    effective.append(name)

    try:
        problem = lower(model, merge_aliases="aliases" not in request.skip)
        if effective is not None and len(set(problem.representative)) < len(problem.representative):
            effective.append("aliases")
        problem.exact = {problem.representative[variable.number] for variable in request.exact}
        run(_NAMING)
        _limit_objective(problem, request)
        if "propagate" in request.skip and not all(domain.bounded for domain in problem.domains):
            propagate(problem)  # nothing else can infer missing bounds
        run(_NARROWING)
        if not all(domain.bounded for domain in problem.domains):
            run(_NARROWING)  # what was tabulated may bound more
        run(_COUNTING)
        if objective := problem.objective:
            lower_bound = max(objective.floor, problem.span(objective.terms, objective.constant)[0])
        if _assume_bounds(problem, model, request.width, assumed):
            run(_NARROWING)
        count = len(problem.domains)
        run(_RESHAPING)
        if len(problem.domains) > count:
            run(_NARROWING)
        run(_ORIENTING)
    except Infeasible:
        return Presolved(None, assumed, lower_bound)
    return Presolved(problem.finished(), assumed, lower_bound)


def _contents(problem: Draft) -> object:
    return problem.domains[:], set(problem.constraints), set(problem.definitions), problem.objective


def _limit_objective(problem: Draft, request: Request) -> None:
    if objective := problem.objective:
        problem.objective = objective._replace(ceiling=min(objective.ceiling, request.ceiling))
        if request.encode_floor and objective.floor > problem.span(objective.terms, objective.constant)[0]:
            problem.constraints.append(objective.at_most(objective.floor - 1).negated())


def _assume_bounds(problem: Draft, model: Model, width: int, assumed: list[str]) -> bool:
    """Give every variable finite bounds, and say whether any lacked them."""
    domains = problem.domains
    unbounded = [x for x, domain in enumerate(domains) if not domain.bounded]
    if not unbounded:
        return False
    used = {variable for constraint in problem.constraints for variable in constraint.variables()}
    used.update(problem.exact, problem.objective.terms if problem.objective else ())
    for variable in unbounded:
        centre = domains[variable].nearest_zero()
        reach = width if variable in used else 0
        domains[variable] &= Domain.span(centre - reach, centre + reach)
    variables = [model.variables[x - 1] for x in unbounded if x in used and x <= len(model.variables)]
    variables.sort(key=lambda variable: not variable.identity())  # the modeller's own come first
    assumed += dict.fromkeys(map(Variable.describe, variables))
    if not variables and not used.isdisjoint(unbounded):
        assumed.append("an intermediate value")
    return True
