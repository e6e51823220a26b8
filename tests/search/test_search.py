"""The parts of the search that only start on hard models, made to start on small ones."""

from collections import Counter
from itertools import product
from random import Random

import pytest

from fzn_linenc.problem.problem import Infeasible
from fzn_linenc.propagation import overload
from fzn_linenc.search import first_solution, optimisation, prover
from fzn_linenc.thresholds import LIMITS
from tests.fuzzing.random_models import LayeredModel, RandomModel
from tests.fuzzing.test_random_models import SCALE, check, check_optimum
from tests.support import Run


@pytest.fixture
def spy(monkeypatch):
    """Counts the calls of a function that return something, or that find a conflict."""
    counts = Counter()

    def watch(owner, name):
        original = getattr(owner, name)

        def counted(*args, **named):
            try:
                result = original(*args, **named)
            except Infeasible:
                counts[name] += 1
                raise
            counts[name] += bool(result)
            return result

        monkeypatch.setattr(owner, name, counted)
        return counts

    return watch


class Project:
    """Tasks on two resources under a loose horizon, with the least makespan by trying every start."""

    def __init__(self, seed):
        random = Random(seed)
        self.lengths = [random.randint(1, 3) for _ in range(4)]
        self.demands = [[random.randint(0, 3) for _ in self.lengths] for _ in range(2)]
        self.horizon = random.choice((5, 7, 40, 90))

    def text(self):
        starts = [f"s{i}" for i in range(len(self.lengths))]
        lines = [f"var 0..{self.horizon}: {name};" for name in [*starts, "end"]]
        lines += [f"constraint int_lin_le([1,-1],[{s},end],{-d});" for s, d in zip(starts, self.lengths)]
        lines += [
            f"constraint linenc_cumulative([{','.join(starts)}],{self.lengths},{row},3);"
            for row in self.demands
        ]
        return "\n".join([*lines, "solve minimize end;\n"])

    def optimum(self):
        for end in range(max(self.lengths), self.horizon + 1):
            if any(map(self._fits, product(*[range(end - length + 1) for length in self.lengths]))):
                return end, None
        return None

    def _fits(self, starts):
        return all(
            sum(r for s, d, r in zip(starts, self.lengths, row) if s <= time < s + d) <= 3
            for row in self.demands
            for time in starts
        )


def check_projects(seeds, **options):
    for project in map(Project, range(seeds * SCALE)):
        check_optimum(project.text(), project.optimum(), **options)


def test_kissat_takes_over_the_first_solution(monkeypatch, spy):
    counts = spy(first_solution, "_by_kissat")
    monkeypatch.setattr(LIMITS, "calls_before_kissat", 0)
    monkeypatch.setattr(LIMITS, "kissat_conflicts", 1)
    check(RandomModel, 60, without="kernel,relaxation")
    check(LayeredModel, 60, without="kernel,relaxation")
    assert counts["_by_kissat"] > 50


@pytest.mark.parametrize("without", ["", "kernel", "kernel,core", "kernel,descent", "kernel,core,descent"])
def test_short_turns_with_narrowing(without, monkeypatch, spy):
    counts = spy(optimisation, "renarrowed")
    monkeypatch.setattr(LIMITS, "first_turn", 1)
    monkeypatch.setattr(LIMITS, "narrowing_patience", 0)
    monkeypatch.setattr(LIMITS, "kernel_head_start", 0)
    for seed in range(60 * SCALE):
        model = (RandomModel, LayeredModel)[seed % 2](seed, optimise=True)
        check_optimum(model.text(), model.optimum(), without=without, seed=seed)
    check_projects(20, without=without)
    assert counts["renarrowed"]


@pytest.mark.parametrize("without", ["", "kernel"])
def test_neighbourhoods_lose_no_optimum(without, monkeypatch):
    monkeypatch.setattr(LIMITS, "fewest_decisions", 1)
    for seed in range(60 * SCALE):
        model = (RandomModel, LayeredModel)[seed % 2](seed, optimise=True)
        check_optimum(model.text(), model.optimum(), strategy="lns", without=without, seed=seed)


def test_tasks_that_clash_across_resources_bound_the_makespan():
    """Each pair shares one of three machines, so only their clique shows that 29 is too short."""
    lines = [f"var 0..19: s{i};" for i in range(3)]
    lines += [f"constraint linenc_cumulative([s{i},s{(i + 1) % 3}],[10,10],[1,1],1);" for i in range(3)]
    run = Run("\n".join([*lines, "solve satisfy;\n"]), statistics=True)
    assert run.verdict == "unsatisfiable" and not run.events


def test_overloads_rule_out_no_schedule(spy):
    counts = spy(overload, "_check")
    check_projects(60)
    assert counts["_check"] > 5


def test_encoding_again_needs_a_better_solution(monkeypatch, spy):
    counts = spy(prover, "Prover")
    monkeypatch.setattr(LIMITS, "narrowing_patience", 0)
    monkeypatch.setattr(LIMITS, "shrinkage", 0)
    for seed in range(30 * SCALE):
        model = RandomModel(seed, optimise=True)
        counts.clear()
        improvements = len(Run(model.text(), without="kernel").costs)
        assert counts["Prover"] <= improvements + 2  # the first, and one to encode the floor
        check_optimum(model.text(), model.optimum(), without="kernel")


@pytest.mark.parametrize("without", ["", "kernel"])
def test_the_seed_changes_even_a_short_solve(without):
    text = "var 1..50: x :: output_var; var 1..50: y :: output_var; constraint int_ne(x,y); solve satisfy;"
    assert len({Run(text, seed=seed, without=without).rows[0] for seed in range(8)}) > 4
