"""The relaxation on its own, with no formula to fall back on, against brute force."""

from contextlib import nullcontext
from functools import cache
from itertools import islice, permutations, product
from random import Random

import numpy as np
import pytest

from fzn_linenc import thresholds
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.options import Options
from fzn_linenc.presolve.pipeline import Request, presolve
from fzn_linenc.relaxation.search.solver import solver_for
from fzn_linenc.search.bounds import Bounds
from fzn_linenc.search.record import Record
from fzn_linenc.search.task import Task
from tests.relaxation.liar import lying


class Audited(Bounds):
    """Holds each claim against all the solutions: rows of the cost, then the first variables' values."""

    def __init__(self, text, solutions):
        task = Task(read_model(text.encode()), Options(), self)
        self.solutions, self.record, self.claims = solutions, Record(task), set()
        super().__init__(task, self.record, presolve(task.model, Request()).problem, is_whole=True)

    def send(self, event):
        pass

    @property
    def wanted(self):
        return self.solutions[self.solutions[:, 0] <= self.upper]

    def raise_lower(self, cost):
        assert (self.wanted[:, 0] >= cost).all()
        super().raise_lower(cost)

    def narrow(self, domains):
        for x in domains.keys() & range(1, self.solutions.shape[1]):
            self.claims.add("narrow")
            assert all(value in domains[x] for value in set(self.wanted[:, x].tolist()))
        super().narrow(domains)

    def require(self, implied):
        if max(implied.terms) < self.solutions.shape[1]:
            self.claims.add("require")
            assert (self.wanted[:, list(implied.terms)] @ list(implied.terms.values()) <= implied.bound).all()

    def relax(self, steps=None):
        solver = solver_for(self, is_complete=True, is_patient=True)
        for _ in islice(solver.steps(), steps):
            pass
        return self


@cache
def program(seed):
    """Knapsacks, coverings, equations and fixed charges, some of them infeasible."""
    random = Random(seed)
    tops = [1] * 12 if seed % 2 else [1, 1, 1, *[random.randint(2, 6) for _ in range(4)]]
    shift = [random.choice((0, 0, 0, -2, 5)) for _ in tops]
    points = np.array(list(product(*[range(low, low + top + 1) for low, top in zip(shift, tops)])))
    names = "[" + ",".join(f"x{j}" for j in range(len(tops))) + "]"
    lines = [f"var {low}..{low + top}: x{j};" for j, (low, top) in enumerate(zip(shift, tops))]
    lines.append("var int: cost;")
    rows = []
    for _ in range(random.randint(2, 4)):
        signs = random.choice(((1,), (-1,), (1, 1, -1)))
        weights = [random.randint(1, 30) * random.choice(signs) * (random.random() < 0.85) for _ in tops]
        rows.append((weights, int(np.quantile(points @ weights, random.uniform(0.2, 0.6)))))
    for switch in range(3 * (1 - seed % 2)):
        weights = [(j == switch + 3) - 9 * (j == switch) for j in range(len(tops))]
        rows.append((weights, int(np.dot(weights, shift))))
    is_met = np.full(len(points), True)
    for number, (weights, bound) in enumerate(rows):
        is_equation = number == 0 and seed % 5 == 0
        is_met &= points @ weights == bound if is_equation else points @ weights <= bound
        lines.append(f"constraint int_lin_{'eq' if is_equation else 'le'}({weights},{names},{bound});")
    costs = [random.choice((1, 1, 3)) * (random.randint(-5, 5) - weight) for weight in rows[0][0]]
    lines.append(f"constraint int_lin_eq({[*costs, -1]},{names[:-1]},cost],0);")
    return "\n".join([*lines, "solve minimize cost;"]), np.column_stack([points @ costs, points])[is_met]


@cache
def tour(seed):
    """A circuit, or a subcircuit on which it costs to leave a town out."""
    random, n, has_loops = Random(seed), 7, seed % 2
    spots = [(random.randrange(9) + 25 * (i % 2), random.randrange(20)) for i in range(n)]
    legs = [[abs(a - c) + abs(b - d) + random.randrange(3) for c, d in spots] for a, b in spots]
    for i in range(n):
        legs[i][i] = random.randint(5, 40)
    solutions = []
    for after in permutations(range(n)):
        movers = [i for i in range(n) if after[i] != i]
        path = movers[:1]
        while path and after[path[-1]] != path[0]:
            path.append(after[path[-1]])
        if len(path) == (len(movers) if has_loops else n):
            solutions.append([sum(legs[i][j] for i, j in enumerate(after)), *[j + 1 for j in after]])
    xs, cs = ",".join(f"x{i}" for i in range(n)), ",".join(f"c{i}" for i in range(n))
    lines = [
        *[f"var 1..{n}: x{i};" for i in range(n)],
        *[f"var int: c{i};" for i in range(n)],
        "var int: cost;",
    ]
    lines += [f"constraint array_int_element(x{i},{legs[i]},c{i});" for i in range(n)]
    lines.append(f"constraint linenc_{'sub' * has_loops}circuit([{xs}],1);")
    lines.append(f"constraint int_lin_eq({[1] * n + [-1]},[{cs},cost],0);")
    return "\n".join([*lines, "solve minimize cost;"]), np.array(solutions)


def cases(family, count):
    for seed in range(count):
        text, solutions = family(seed)
        if presolve(read_model(text.encode()), Request()).problem:
            yield seed, Audited(text, solutions)
        else:
            assert not len(solutions)


def assert_optimal(space):
    assert space.closed
    assert ([space.record.cost] if space.best else []) == sorted(space.solutions[:, 0].tolist())[:1]


@pytest.mark.parametrize(
    "limits", [{}, {"cut_rounds": 0, "dive_steps": 0}, {"certificate_bound": 2}], ids=str
)
@pytest.mark.parametrize(("family", "count"), [(program, 80), (tour, 24)])
def test_the_relaxation_alone_proves_the_optimum(family, count, limits):
    claims = set()
    with thresholds.overridden(**limits):
        for _, space in cases(family, count):
            assert_optimal(space.relax())
            claims |= space.claims
    assert "narrow" in claims and (family is tour or "certificate_bound" not in limits or "require" in claims)


@pytest.mark.parametrize(("family", "count"), [(program, 80), (tour, 24)])
def test_a_lying_solver_proves_nothing_false(family, count):
    closed = 0
    for seed, space in cases(family, count):
        with lying(seed) if seed else nullcontext():
            space.relax(steps=200)
        if space.closed:
            assert_optimal(space)
            closed += 1
    assert closed > count // 5
