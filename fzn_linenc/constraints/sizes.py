"""About how many clauses each kind of constraint takes, before any form is chosen."""

from collections.abc import Iterable
from math import prod

from fzn_linenc.constraints.forms import all_different_by_value, cumulative_by_time, task_windows
from fzn_linenc.problem import kinds
from fzn_linenc.problem.problem import Problem
from fzn_linenc.thresholds import LIMITS


def _steps(problem: Problem, variable: int) -> int:
    """For comparing it with another, by thresholds or by bits."""
    size = problem.domains[variable].size
    return min(size - 1, (12 if size <= LIMITS.never_narrow else 5) * size.bit_length())


def _sum(problem: Problem, variables: Iterable[int], directions: int) -> int:
    """Each term of a long sum goes through a network or through adders, whichever is smaller."""
    variables = list(variables)
    if len(variables) <= 2:
        return directions * (min([_steps(problem, variable) for variable in variables], default=0) + 1)
    depth, sizes = (
        3 * directions * len(variables).bit_length(),
        [problem.domains[x].size - 1 for x in variables],
    )
    return sum([min(depth * size, (30 if len(variables) > 3 else 8) * size.bit_length()) for size in sizes])


def condition(problem: Problem, body: kinds.Condition) -> int:
    if isinstance(body, kinds.Linear):
        return _sum(problem, body.terms, 2 if body.relation == "=" else 1)
    if isinstance(body, kinds.Member):
        return 1
    return 1 + len(body.literals) // 2 if isinstance(body, kinds.Clause) else 3 * len(body.literals)


def reified(problem: Problem, function: kinds.Reified) -> int:
    return condition(problem, function.body) * (2 if function.needs == kinds.BOTH else 1) + 1


def linear_sum(problem: Problem, function: kinds.Sum) -> int:
    return _sum(problem, function.variables(), 2) if len(function.terms) > 1 else 0


def choice(_: Problem, function: kinds.Choice) -> int:
    return 6 * len(function.weights)


def comparisons(problem: Problem, function: kinds.Extremum | kinds.Element) -> int:
    most = _steps(problem, function.result)
    steps = sum([min(_steps(problem, variable), most) + 1 for variable in function.inputs()])
    return steps * (2 if function.needs == kinds.BOTH else 1)


def _values(problem: Problem, variables: Iterable[int]) -> int:
    return sum([problem.domains[variable].size for variable in variables])


def _pairs(problem: Problem, variables: list[int]) -> int:
    """For putting each before each other. Against a constant, that takes one clause."""
    moving = [variable for variable in variables if problem.domains[variable].size > 1]
    return len(moving) * (sum([_steps(problem, variable) for variable in moving]) + len(variables))


def all_different(problem: Problem, constraint: kinds.AllDifferent) -> int:
    by_value = all_different_by_value(problem, constraint)
    return 5 * _values(problem, constraint.items) if by_value else _pairs(problem, list(constraint.items))


def inverse(problem: Problem, constraint: kinds.Inverse) -> int:
    return 3 * _values(problem, constraint.items)


def single_cycle(problem: Problem, constraint: kinds.SingleCycle) -> int:
    arcs, nodes = _values(problem, constraint.items), len(constraint.items)
    paths = arcs * arcs // max(3 * nodes, 1)
    return paths if paths <= LIMITS.most_elimination_clauses else 6 * arcs * nodes.bit_length()


def arithmetic(problem: Problem, function: kinds.Arithmetic) -> int:
    """By cases, or else by a multiplier."""
    x, y = problem.domains[function.x].size, problem.domains[function.y].size
    is_by_cases = x * y <= LIMITS.most_product_cases and max(x, y) <= LIMITS.never_narrow
    return x * y if is_by_cases else 17 * x.bit_length() * y.bit_length()


def lookup(problem: Problem, function: kinds.Lookup) -> int:
    """A wide index or result needs bits, and each of its values a clause for each."""
    cells, values = _values(problem, [function.index]), _values(problem, [function.result])
    tests = cells if cells <= LIMITS.largest_sorted_domain else cells * cells.bit_length()
    return tests + min(cells, values) * (5 if values <= LIMITS.never_narrow else 5 + values.bit_length())


def table(problem: Problem, table: kinds.Table) -> int:
    forbidden = prod([problem.domains[x].size for x in table.items]) - len(table.rows)
    listed = len(table.rows) * len(table.items) if len(table.items) > 2 else len(table.rows) // 2
    return max(1, min(forbidden, listed)) if forbidden <= len(table.rows) else listed


def diagram(_: Problem, diagram: kinds.Diagram) -> int:
    """Edges between the same nodes share their clauses."""
    links = sum([len({(tail, head) for tail, _, head in edges}) for edges in diagram.layers])
    return 6 * links + sum(map(len, diagram.layers)) // 4


def cumulative(problem: Problem, constraint: kinds.Cumulative) -> int:
    if cumulative_by_time(problem, constraint):
        return 8 * task_windows(problem, constraint)
    starts = [start for start, _, demand in constraint.tasks if problem.domains[demand].hi]
    return _pairs(problem, starts) + 10 * len(starts) ** 2


def no_overlap(problem: Problem, constraint: kinds.NoOverlap) -> int:
    """Boxes that lie apart in some dimension need nothing, so scale by a sample of pairs."""
    domains, boxes = problem.domains, constraint.boxes
    sample = [
        [(domains[x].lo, domains[x].hi + domains[n].hi) for x, n in box]
        for box in boxes[:: len(boxes) // 16 + 1]
    ]
    near = sum(
        [all(a < d and c < b for (a, b), (c, d) in zip(one, other)) for one in sample for other in sample]
    )
    whole = sum([_pairs(problem, [origin for origin, _ in sides]) for sides in zip(*boxes)])
    return whole * near // max(len(sample) ** 2, 1)
