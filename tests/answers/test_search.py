"""Repairs and different solutions, against brute force."""

import json
from contextlib import suppress
from itertools import combinations, product
from operator import mul, ne
from random import Random

import pytest

from fzn_linenc.options import Options
from fzn_linenc.run.earlier import saved_answer
from fzn_linenc.run.jobs import perform
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.progress import Progress
from fzn_linenc.run.protocol import Job
from fzn_linenc.search.events import Shortlist

NAMES = "abcd"
ENGINES = ({}, {"without": "kernel"}, {"encoder": "mdd"})


class Program:
    """Four integers, two rows and a cost."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        self.sense = random.choice((1, -1, 0))
        self.prices, *self.rows = [[random.randint(-3, 4) for _ in NAMES] for _ in range(3)]
        self.bound = random.randint(-2, 6)
        self.solutions = [
            point
            for point in product(range(3), repeat=len(NAMES))
            if all(sum(map(mul, row, point)) <= self.bound for row in self.rows)
        ]

    def cost(self, point):
        return self.sense * sum(map(mul, self.prices, point))

    def text(self, notes=""):
        goal = ("satisfy", "minimize cost", "maximize cost")[self.sense]
        return "\n".join(
            [
                *[f"var 0..2: {name} :: output_var;" for name in NAMES],
                "var -99..99: cost :: output_var :: is_defined_var;",
                *[f"constraint int_lin_le({row},[a,b,c,d],{self.bound});" for row in self.rows],
                f"constraint int_lin_eq({[*self.prices, -1]},[a,b,c,d,cost],0);",
                f"solve {notes} {goal};",
            ]
        )


class Solved(Progress):
    """A worker and its supervisor's `Outcome`, in this process."""

    def __init__(self, text, **options):
        super().__init__()
        self.points, options = [], Options(**options)
        self.outcome = Outcome(options, self, 0)
        start = saved_answer(options.start) if options.start else None
        with suppress(KeyboardInterrupt):
            perform(Job("model.fzn", text.encode(), options, start=start), self)
        self.outcome.close()

    def send(self, event):
        self.outcome.take(event)

    def receive(self):
        return []

    def solution(self, outcome, solution):
        self.points.append(tuple(solution.row[: len(NAMES)]))


def hamming(a, b):
    return sum(map(ne, a, b))


def manhattan(a, b):
    return sum([abs(x - y) for x, y in zip(a, b)])


@pytest.mark.parametrize("changes", ["none", "first", "last"])
def test_a_start_is_repaired_with_the_fewest_changes(changes):
    for seed in range(45):
        program = Program(seed)
        old = {name: program.random.randint(0, 3) for name in program.random.sample(NAMES, 3 + seed % 2)}

        def count(point, old=old):
            return sum([old.get(name, value) != value for name, value in zip(NAMES, point)])

        def rank(point, program=program):
            pair = count(point), program.cost(point)
            return {"none": pair[1], "first": pair, "last": pair[::-1]}[changes]

        start = json.dumps(old | {"cost": 50})
        run = Solved(program.text(), start=start, changes=changes, intermediate=True, **ENGINES[seed % 3])
        if not program.solutions:
            assert run.outcome.verdict == "unsatisfiable"
            continue
        assert set(run.points) <= set(program.solutions)
        assert rank(run.points[-1]) == min(map(rank, program.solutions))
        assert run.outcome.statistics()["changes"] == count(run.points[-1])
        objective = program.sense * program.cost(run.points[-1]) if program.sense else None
        assert run.outcome.objective_of(run.outcome.best) == objective
        if changes != "first" or not min(map(count, program.solutions)):
            assert count(run.points[0]) == min(map(count, program.solutions))


def test_the_front_of_changes_against_cost():
    for program in filter(lambda program: program.sense and program.solutions, map(Program, range(15))):
        run = Solved(program.text(), start=json.dumps(dict.fromkeys(NAMES, 1)), changes="first", pareto=True)
        pairs = {point: (hamming(point, [1] * 4), program.cost(point)) for point in program.solutions}
        front = {
            p
            for p in pairs.values()
            if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in pairs.values())
        }
        assert [pairs[point] for point in run.points] == sorted(front)


def test_a_repair_that_is_cut_short_is_still_shown():
    class Interrupted(Solved):
        def send(self, event):
            super().send(event)
            if isinstance(event, Shortlist):
                raise KeyboardInterrupt

    program = next(program for program in map(Program, range(9)) if program.sense and program.solutions)
    run = Interrupted(program.text(), start='{"a": 7}')
    assert len(run.points) == 1 and run.points[0] in program.solutions and run.outcome.verdict is None


@pytest.mark.parametrize(
    ("notes", "distance", "aggregate", "least"),
    [
        ("", hamming, min, 1),
        (
            ':: diverse_pairwise([a,b,c,d],"manhattan_distance") :: diversity_aggregator("sum")',
            manhattan,
            sum,
            1,
        ),
        (':: diverse_pairwise([a,b,c,d],"hamming_distance",3,4,2)', hamming, min, 3),
    ],
)
def test_no_solution_could_be_further_from_the_others(notes, distance, aggregate, least):
    for seed in range(24):
        program, size, within = Program(seed), 2 + seed % 3, seed % 5
        options = {"diverse": size, "within": str(within), "time_limit": 10**9, **ENGINES[seed // 3 % 3]}
        run = Solved(program.text(notes), **options)
        if not program.solutions:
            assert run.outcome.verdict == "unsatisfiable"
            continue
        best = min(map(program.cost, program.solutions))
        good = [point for point in program.solutions if program.cost(point) <= best + within]
        assert set(run.points) <= set(good) and program.cost(run.points[-1]) == best
        assert all(distance(*pair) >= least for pair in combinations(run.points, 2))
        assert (run.outcome.verdict == "complete") == bool(program.sense)

        def scores(others, good=good):
            apart = [point for point in good if all(distance(point, other) >= least for other in others)]
            return {point: aggregate([distance(point, other) for other in others]) for point in apart}

        assert len(run.points) == size or not scores(run.points)
        for point in run.points[: len(run.points) - abs(program.sense)] if run.points[1:] else ():
            rivals = scores([other for other in run.points if other != point])
            assert rivals[point] == max(rivals.values())


def test_measures_are_weighted_and_combined():
    text = """var 0..9: a :: output_var; var 0..9: b :: output_var; var 0..1: cost;
    constraint int_lin_le([1,1],[a,b],9); constraint int_lin_le([1,1,-9],[a,b,cost],0);
    solve :: diversity_incremental(2,0.0) :: diversity_combinator("{}")
    :: diverse_pairwise([a],"manhattan_distance",0,8,1) :: diverse_pairwise([b],"manhattan_distance",0,7,2)
    minimize cost;"""
    for how, furthest in ("sum", (2, 7)), ("min", (6, 3)):
        assert Solved(text.format(how), within="1").points == [furthest, (0, 0)]
