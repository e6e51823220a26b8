"""The sizes of violations, against their definitions, as values change and moves are made and undone."""

from itertools import combinations, product
from random import Random

import pytest

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.kernel.local.builder import Declined
from fzn_linenc.kernel.local.load import LoadedProblem
from fzn_linenc.problem import kinds
from fzn_linenc.problem.problem import Objective, Problem

X = [1, 2, 3, 4, 5, 6]
FLAGS = [7, 8, 9]
EDGES = [(q, v, (q + v) % 3) for q in range(3) for v in range(6) if (q + 2 * v) % 3 == 0]


def problem_of(constraints, definitions=(), domain=Domain.span(0, 5), objective=None):  # noqa: B008
    domains = [Domain.span(0, 0), *[domain] * len(X), *[BOOLEAN] * len(FLAGS)]
    return Problem(domains, range(len(domains)), constraints, definitions, objective, set(), {})


def repeats(x):
    counted = [value for value in x if value != 2]
    return len(counted) - len(set(counted))


def repeats_and_cycles(x):
    def orbit(node):
        seen = [node]
        for _ in x:
            seen.append(x[seen[-1]])
        return frozenset(seen) if node in seen[1:] else ()

    cycles = {nodes for nodes in map(orbit, range(len(x))) if len(nodes) > 1}
    return len(x) - len(set(x)) + max(len(cycles) - 1, 0)


def changes_to_a_word(x):
    paths = [path for path in product(EDGES, repeat=3) if [e[0] for e in path] == [0, path[0][2], path[1][2]]]
    return min(sum(edge[1] != value for edge, value in zip(path, x)) for path in paths)


def overloads(x):
    tasks = [(x[0], x[1], x[2]), (x[3], x[4], x[2]), (x[1], x[0], x[4])]
    return sum(max(sum(r for s, d, r in tasks if s <= time < s + d) - x[5], 0) for time, _, _ in tasks)


def overlaps(x):
    tasks = [task for task in zip(x[::2], x[1::2]) if task[1]]
    return sum(max(min(s + d - t, t + e - s), 0) for (s, d), (t, e) in combinations(tasks, 2))


def nearest_case(x):
    return min(max(x[0] + x[1] + x[2] - 3, 0), abs(x[3] + x[4] + x[5] - 12))


CASES = {
    "all different": ([kinds.AllDifferent(X, Domain.of([2]))], [], repeats),
    "cycle": ([kinds.SingleCycle(X, 0)], [], repeats_and_cycles),
    "diagram": ([kinds.Diagram(X[:3], 0, [EDGES] * 3)], [], changes_to_a_word),
    "cumulative": ([kinds.Cumulative([(1, 2, 3), (4, 5, 3), (2, 1, 5)], 6)], [], overloads),
    "no overlap": ([kinds.NoOverlap([((1, 2),), ((3, 4),), ((5, 6),)], False)], [], overlaps),
    "disjunction": (
        [kinds.Clause([7, 8])],
        [
            kinds.Reified(7, kinds.Linear({1: 1, 2: 1, 3: 1}, "<=", 3)),
            kinds.Reified(8, kinds.Linear({4: 1, 5: 1, 6: 1}, "=", 12)),
        ],
        nearest_case,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_violation_has_its_size(name):
    constraints, definitions, size = CASES[name]
    objective = Objective({x: x % 3 - 1 or 2 for x in X}, 0)
    loaded, random = LoadedProblem(problem_of(constraints, definitions, objective=objective), 1), Random(1)
    sizes = set()
    for step in range(120):
        if step % 3:
            loaded.annealer.move_to({x: random.randrange(6) for x in random.sample(X, 3)})
        else:
            loaded.search(100, 1000)
        sizes.add(expected := size(loaded.graph.values()[1:7]))
        assert sum(loaded.graph.violations().values()) == expected
    assert 0 in sizes and len(sizes) > 2


@pytest.mark.parametrize(
    "constraint", [kinds.Linear({1: 1 << 30, 2: 1}, "<=", 0), kinds.Arithmetic(3, "times", 1, 2)]
)
def test_what_could_overflow_is_declined(constraint):
    with pytest.raises(Declined, match="overflow"):
        LoadedProblem(problem_of([constraint], domain=Domain.span(0, 1 << 34)), 1)


def test_a_cost_below_the_floor_is_no_solution():
    loaded = LoadedProblem(problem_of([], objective=Objective(dict.fromkeys(X, 2), 0, floor=7)), 1)
    costs = [2 * sum(values[1:7]) for _ in range(3) if (values := loaded.search(5000, 1000))]
    assert min(costs) == 8


def test_a_move_costs_the_same_in_a_larger_model():
    def work_per_move(n):
        domains = [Domain.span(0, 0), *[Domain.span(0, 3)] * n]
        chain = [kinds.Linear({x: 1, x + 1: -1}, "!=", 0) for x in range(1, n)]
        objective = Objective(dict.fromkeys(range(1, n + 1), 1), 0)
        loaded = LoadedProblem(Problem(domains, range(n + 1), chain, (), objective, set(), {}), 1)
        before = loaded.annealer.work
        while loaded.annealer.work < before + 100_000:
            loaded.search(100_000, 4 * n)
        return (loaded.annealer.work - before) / loaded.annealer.move_count

    assert work_per_move(5000) < 2 * work_per_move(50)
